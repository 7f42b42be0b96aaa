"""The forecasting models: one file for each family, and one line in `registry`."""
