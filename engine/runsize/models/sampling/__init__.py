"""What the Bayesian models share. Only `nuts` imports JAX, and it is imported late."""
