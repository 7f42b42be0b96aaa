"""What a template can say about many stocks together."""
