"""Published data sets to try the product on. The README beside them gives their sources."""
