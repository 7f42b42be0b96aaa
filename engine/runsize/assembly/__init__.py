"""Writing a finished study down as the records of a Result."""
