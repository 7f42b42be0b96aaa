"""Regressions on logs whose level drifts: the ensemble's main members."""
