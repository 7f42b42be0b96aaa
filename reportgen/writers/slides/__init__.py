"""A Document as PowerPoint slides."""
