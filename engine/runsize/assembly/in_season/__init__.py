"""Builds an in-season update, and backtests it."""
