"""From results to documents and their files."""
