"""The distribution of the sum of several stocks' runs, from their results alone.

Each stock keeps its own quantiles. A Gaussian copula joins them, with the correlation of the
stocks' past log errors, so stocks that missed together widen their total.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import fsum
from typing import Self

import numpy as np
import scipy

from runsize.arrays import Floats
from runsize.schema.forecast import FinalForecast, Interval
from runsize.stock.zeros import zero_offset
from runsize.uncertainty.distribution import Sample

TYPICAL_CORRELATION = 0.3
TYPICAL_YEARS = 4.0
"""The weight of the typical correlation in a group's own average."""
AVERAGE_YEARS = 10.0
"""The weight of the group's average in each pair's correlation."""
_BATCHES, _BATCH = 20, 2500
_SEED = 1


@dataclass(frozen=True, eq=False)
class Part:
    """What a total needs of one stock."""

    point: float
    quantiles: Floats
    """At evenly spaced probabilities, leaving out 0 and 1."""
    years: tuple[int, ...]
    errors: Floats
    """The log of run over hindcast in each of `years`."""

    @classmethod
    def of(cls, total: FinalForecast) -> Self:
        past = np.array([total.hindcasts.actual, total.hindcasts.forecast], dtype=float)
        known = np.isfinite(past[0])
        past = past[:, known] + zero_offset(past[:, known])
        years = np.array(total.hindcasts.years, dtype=int)[known]
        quantiles = np.array(total.quantiles or [total.point])
        return cls(total.point, quantiles, tuple(years.tolist()), np.log(past[0] / past[1]))


@dataclass(frozen=True)
class GroupTotal:
    point: float
    """The sum of the point forecasts. With skewed ranges it is below the total's median."""
    level: float
    interval: Interval
    correlation: float
    """The mean over the pairs of stocks, as it was used."""
    shared_years: float
    """The mean over the pairs of the years in which both have a known error."""


def group_total(parts: Sequence[Part], level: float = 80) -> GroupTotal:
    """Of two or more parts. The same parts give the same total, in any order."""
    ordered = sorted(parts, key=lambda p: (p.point, p.quantiles.tolist(), p.errors.tolist()))
    correlation, shared = error_correlation(ordered)
    pairs = np.triu_indices(len(parts), 1)
    return GroupTotal(
        point=fsum(part.point for part in parts),
        level=level,
        interval=joined(ordered, correlation).interval(level),
        correlation=float(correlation[pairs].mean()),
        shared_years=float(shared[pairs].mean()),
    )


def error_correlation(parts: Sequence[Part]) -> tuple[Floats, Floats]:
    """For each pair, the correlation of its errors and the number of years that it shares.

    Errors are taken about zero, as in each stock's own range, so a shared bias counts. A pair
    with few years leans on the group's average, and that on a typical value. Shrinking towards
    zero would make every total look surer than it is.
    """
    years = np.array(sorted({year for part in parts for year in part.years}))
    errors, known = np.zeros((2, len(parts), len(years)))
    for row, part in enumerate(parts):
        columns = np.searchsorted(years, part.years)
        errors[row, columns], known[row, columns] = part.errors, 1
    shared = known @ known.T
    squares = errors**2 @ known.T
    sizes = np.sqrt(squares * squares.T)
    seen = errors @ errors.T / np.where(sizes > 0, sizes, 1)
    # One year gives plus or minus one whatever the truth, so the first year counts for nothing.
    evidence = np.where(sizes > 0, shared - 1, 0)
    pairs = np.triu_indices(len(parts), 1)
    average = ((evidence * seen)[pairs].mean() + TYPICAL_YEARS * TYPICAL_CORRELATION) / (
        evidence[pairs].mean() + TYPICAL_YEARS
    )
    correlation = (evidence * seen + AVERAGE_YEARS * average) / (evidence + AVERAGE_YEARS)
    np.fill_diagonal(correlation, 1)
    return correlation, shared


def joined(parts: Sequence[Part], correlation: Floats) -> Sample:
    """The distribution of the parts' sum. Drawing in batches keeps memory flat."""
    root, rng = _root(correlation), np.random.default_rng(_SEED)
    knots = [_normal_scores(len(part.quantiles)) for part in parts]
    sums = np.zeros((_BATCHES, 2 * _BATCH))
    for batch in sums:
        scores = root @ rng.standard_normal((len(parts), _BATCH))
        for part, at, own in zip(parts, knots, scores, strict=True):
            batch += np.interp(np.concatenate([own, -own]), at, part.quantiles)
    return Sample(sums.ravel())


def _normal_scores(count: int) -> Floats:
    return scipy.special.ndtri(np.arange(1, count + 1) / (count + 1))


def _root(correlation: Floats) -> Floats:
    """Pairs that rest on different years need not fit together, so negative variances are cut.

    The symmetric root is the same whatever signs a processor gives the eigenvectors.
    """
    variances, directions = np.linalg.eigh(correlation)
    root = directions * np.sqrt(np.maximum(variances, 0)) @ directions.T
    return root / np.linalg.norm(root, axis=1, keepdims=True)
