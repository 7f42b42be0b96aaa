"""Joining tables of spawners, smolts and covariates to stocks that have been read."""
