"""What the sibling, log-power and generalised linear models share."""
