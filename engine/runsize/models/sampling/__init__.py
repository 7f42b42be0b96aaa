"""What the Bayesian models share. Only `nuts` and `gamma` import JAX."""
