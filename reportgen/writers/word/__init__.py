"""A Document as a native Word file. The XML is written directly, which is far quicker."""
