"""The Result: saving it, loading it, and its numbers as tidy tables."""
