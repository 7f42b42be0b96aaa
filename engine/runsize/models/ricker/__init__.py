"""Ricker spawner-recruit models, by maximum likelihood and by Bayes' rule."""

from runsize.models.ricker.likelihood import Ricker

__all__ = ["Ricker"]
