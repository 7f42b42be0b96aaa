"""What the worker processes do. Nothing here knows about Shiny, or keeps anything between calls."""
