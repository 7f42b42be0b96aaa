"""Updating a forecast during the run, from daily counts."""
