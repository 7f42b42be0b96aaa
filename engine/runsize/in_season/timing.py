"""The ways in which this year's run might be spread over the days: past runs, moved in time."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.in_season.past import Past, days_to_reach

MEMORY = 0.93
"""The weight of a season's shape, against that of the season after it."""
TIMING_MEMORIES = (0.5, 0.7, 0.85, 0.95, 1.0)
OTHER_LINE = 0.15
"""The weight of odd years in an even year, and the reverse, if the two differ in timing."""
OTHER_LINE_ODDS = 0.15
CAUTION = 0.3
"""The power to which a rule's likelihood is raised, so that a few seasons do not settle it."""
OWN_TIMING = 0.8
"""The part of its own earliness that a past run keeps. The rest is tried both early and late."""
TYPICAL_SHIFT = 0.35
TYPICAL_SEASONS = 2.0
"""Timing varies by about this many spreads, which counts for this many seasons of evidence."""

_MILESTONES = [0.16, 0.3, 0.5, 0.7, 0.84]
# Three points with these weights have a standard normal's first five moments.
_NODES, _NODE_WEIGHTS = np.sqrt(3) * np.array([-1, 0, 1]), np.array([1, 4, 1]) / 6
COPIES = len(_NODES)


@dataclass(frozen=True, eq=False)
class Curves:
    """`COPIES` rows for each past season, of the share passed by the start of each day."""

    passed: Floats
    weights: Floats
    seasons: float
    """The number of seasons of equal weight that they are worth."""

    @classmethod
    def of(cls, past: Past, year: int) -> Self:
        weights = MEMORY ** np.arange(len(past.years))[::-1]
        weights /= weights.sum()
        seasons = float(1 / (weights @ weights))
        timing = np.array([days_to_reach(_MILESTONES, row).mean() for row in past.passed])
        expected = expected_timing(np.append(past.years, year), timing)
        surprises = timing - expected[:-1]
        surprises -= weights @ surprises
        own, typical = weights @ surprises**2, (TYPICAL_SHIFT * past.spread) ** 2
        variance = (seasons * own + TYPICAL_SEASONS * typical) / (seasons + TYPICAL_SEASONS)
        scatter = np.sqrt(max(variance - OWN_TIMING**2 * own, 0))
        shifts = (expected[-1] - timing + OWN_TIMING * surprises)[:, None] + scatter * _NODES
        return cls(_moved(past, shifts), np.outer(weights, _NODE_WEIGHTS).ravel(), seasons)


def expected_timing(years: Integers, timing: Floats) -> Floats:
    """The timing to expect in each of `years`, from the timing of those before it.

    It is a blend of weighted means, from a short memory, which follows a drift, to a long one.
    Those that forecast the past seasons best count for most.
    """
    order = np.arange(len(years))
    lags = order[:, None] - order[:-1]
    same_line = (years[:, None] - years[:-1]) % 2 == 0
    forecasts, odds = [], []
    for memory in TIMING_MEMORIES:
        for other_line, prior_odds in ((1.0, 1.0), (OTHER_LINE, OTHER_LINE_ODDS)):
            weights = (lags > 0) * memory ** np.abs(lags) * np.where(same_line, 1, other_line)
            # Nothing comes before the first season, so it is set against the first few.
            weights[0, :5] = 1
            forecasts.append(weights @ timing / weights.sum(axis=1))
            odds.append(prior_odds)
    errors = np.array(forecasts)[:, 2:-1] - timing[2:]
    fit = -CAUTION * errors.shape[1] / 2 * np.log((errors**2).mean(axis=1) + 1e-6)
    trust = np.array(odds) * np.exp(fit - fit.max())
    return trust @ np.array(forecasts) / trust.sum()


def _moved(past: Past, shifts: Floats) -> Floats:
    """Each curve later by so many days. The ends stay put, since counting has fixed dates."""
    times = np.arange(past.passed.shape[1])
    to_an_end = np.minimum(times - past.pattern.first, past.pattern.last + 1 - times)
    moved = []
    for curve, own_shifts in zip(past.passed, shifts, strict=True):
        reach = np.maximum(2 * past.spread, 1.5 * np.abs(own_shifts))[:, None]
        taper = np.clip(to_an_end / reach, 0, 1)
        moved.append(np.interp(times - own_shifts[:, None] * taper, times, curve))
    return np.vstack(moved)
