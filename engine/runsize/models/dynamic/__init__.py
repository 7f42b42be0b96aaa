"""A regression on logs whose level drifts: the ensemble's main member."""
