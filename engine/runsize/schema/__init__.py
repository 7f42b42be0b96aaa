"""The records that a Result is made of."""
