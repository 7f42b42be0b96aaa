"""Draws of a run about a forecast, where the spread itself was estimated from few years."""

import numpy as np

from runsize.arrays import Floats
from runsize.models.scale import Scale

LARGEST_LOG = 40.0
"""The log of far more fish than there are. Beyond it a fit has broken down."""


def student_draws(
    rng: np.random.Generator, draws: int, scale: Scale, centre: float, spread: float, freedom: int
) -> Floats:
    """In fish, from a centre and a spread on the scale. Such long tails could overflow logs."""
    scaled = centre + spread * rng.standard_t(freedom, draws)
    return scale.invert(np.minimum(scaled, LARGEST_LOG) if scale.log else scaled)
