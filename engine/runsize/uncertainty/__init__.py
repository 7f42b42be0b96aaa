"""Forecast distributions: calibrated, from the models, or by bootstrap."""
