"""Measuring pages, columns and text, which every writer must do in the same way."""
