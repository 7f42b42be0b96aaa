"""Ricker spawner-recruit models, by maximum likelihood and by Bayes' rule."""
