"""Keeping forecasts on record: verifying a saved result, and the folder of a briefing."""
