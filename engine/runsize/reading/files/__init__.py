"""From the bytes of a file, or from a DataFrame, to tables of cells."""
