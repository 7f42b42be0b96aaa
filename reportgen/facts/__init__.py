"""What a template can say about a result. The sentences themselves are in the templates."""
