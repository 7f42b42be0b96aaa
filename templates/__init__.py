"""Report wording, tutorials and styles."""
