"""The reader's language: its messages, plurals, lists, numbers and dates."""
