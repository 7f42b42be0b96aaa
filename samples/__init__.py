"""Published and simulated data to try the product on. The README gives their sources."""
