"""Buhle, Zabel and Scheuerell's hierarchical model of smolts' fates."""
