"""The Result: its schema, and saving and loading it."""
