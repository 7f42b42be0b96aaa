"""Hindcasts, measures, ranks, and the choice or blend of models."""
