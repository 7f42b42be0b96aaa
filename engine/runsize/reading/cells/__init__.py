"""A table's cells, and what one cell or heading says: a number, a year, an age or a role."""
