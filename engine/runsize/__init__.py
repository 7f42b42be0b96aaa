"""Forecast the size of a salmon run."""
