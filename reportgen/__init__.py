"""Turn a forecast result into reports."""
