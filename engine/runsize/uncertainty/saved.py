"""A distribution from the little that is kept of it: saved quantiles, or a point and a range."""

from functools import cache
from statistics import NormalDist

import numpy as np

from runsize.arrays import Floats

SAVED_QUANTILES = 199
SAVED_PROBABILITIES = np.arange(1, SAVED_QUANTILES + 1) / (SAVED_QUANTILES + 1)
_STEPS = 2000
_FARTHEST_SCORE = 3.6


@cache
def normal_scores(count: int) -> Floats:
    """Of evenly spaced probabilities, leaving out 0 and 1."""
    return np.array([NormalDist().inv_cdf(i / (count + 1)) for i in range(1, count + 1)])


def even_outcomes(quantiles: Floats) -> Floats:
    """Equally likely runs, rising, among which each saved quantile stands at its own place."""
    if len(quantiles) < 2:
        return np.repeat(quantiles, 2)
    knots = normal_scores(len(quantiles))
    reach = (_FARTHEST_SCORE - knots[-1]) / (knots[-1] - knots[-2])
    least, most = (_beyond(quantiles[a], quantiles[b], reach) for a, b in ((0, 1), (-1, -2)))
    return np.interp(
        [-_FARTHEST_SCORE, *normal_scores(_STEPS - 1), _FARTHEST_SCORE],
        [-_FARTHEST_SCORE, *knots, _FARTHEST_SCORE],
        [least, *quantiles, most],
    )


def _beyond(last: float, before: float, steps: float) -> float:
    """A tail carried on, so many times its last step in logs."""
    return float(last * (last / before) ** steps) if before else last


def quantiles_through(median: float, lower: float, upper: float, level: float) -> Floats:
    """A lognormal on each side of the median, which passes through that end of a central range.

    A side that touches zero has no logarithm, and is normal instead.
    """
    places = normal_scores(SAVED_QUANTILES) / NormalDist().inv_cdf(0.5 + level / 200)

    def side(end: float, reach: Floats) -> Floats:
        if end > 0 and median > 0:
            return median * np.exp(np.minimum(reach * np.log(end / median), 50))
        return np.maximum(median + reach * (end - median), 0)

    low, high = min(lower, median), max(upper, median)
    return np.concatenate([side(low, -places[places < 0]), side(high, places[places >= 0])])
