"""Runs of several stocks drawn together, from their results alone.

Each stock keeps its own quantiles. A Gaussian copula joins them, with the correlation of the
stocks' past log errors, so stocks that missed together widen their total. The record of the total
itself then raises or lowers all the correlations together.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Self

import numpy as np
import scipy

from runsize.arrays import Floats
from runsize.schema.forecast import Final
from runsize.schema.performance import Hindcasts
from runsize.stock.zeros import zero_offset
from runsize.uncertainty.distribution import Sample
from runsize.uncertainty.saved import normal_scores
from runsize.uncertainty.shared_error import TYPICAL_CORRELATION, PastRanges, SharedError

TYPICAL_YEARS = 4.0
"""The weight of the typical correlation in a group's own average."""
AVERAGE_YEARS = 10.0
"""The weight of the group's average in each pair's correlation."""
BATCH = 5000
BATCHES = 20
_SEED = 1

Overall = Callable[[float, float], float]


@dataclass(frozen=True, eq=False)
class Part:
    """What a total needs of one stock."""

    point: float
    quantiles: Floats
    """At evenly spaced probabilities, leaving out 0 and 1."""
    years: tuple[int, ...] = ()
    errors: Floats = field(default_factory=lambda: np.empty(0))
    """The log of run over hindcast in each of `years`."""
    ranges: PastRanges | None = None

    @classmethod
    def of_result(cls, final: Final, level: float) -> Self:
        total, ranges = final.total, (final.calibration, level) if final.calibration else None
        return replace(cls.of(total.point, total.quantiles, total.hindcasts), ranges=ranges)

    @classmethod
    def of(
        cls, point: float, quantiles: Iterable[float], past: Hindcasts, before: float = np.inf
    ) -> Self:
        """With the errors of the years before `before`."""
        pairs = np.array([past.actual, past.forecast], dtype=float)
        years = np.array(past.years, dtype=int)
        known = np.isfinite(pairs[0]) & (years < before)
        actual, forecast = pairs[:, known] + zero_offset(pairs[:, known])
        saved = np.array([*quantiles] or [point])
        return cls(point, saved, tuple(years[known].tolist()), np.log(actual / forecast))


class Copula:
    """Equally likely outcomes for some stocks. The same parts give the same, in any order."""

    def __init__(
        self,
        parts: Sequence[Part],
        edition: int,
        batches: int = BATCHES,
        correlation: Floats | None = None,
        overall: Overall | None = None,
    ) -> None:
        """`correlation` is for parts whose errors are known to be related so.

        `overall` stands in for the `correlation` of the parts' own `SharedError`.
        """
        ordered = sorted(parts, key=lambda p: (p.point, p.quantiles.tolist(), p.errors.tolist()))
        self._rows = {part: row for row, part in enumerate(ordered)}
        self._correlation, self._shared = error_correlation(ordered, edition)
        if correlation is not None:
            given = [parts.index(part) for part in ordered]
            self._correlation = correlation[np.ix_(given, given)]
        elif edition > 1:
            overall = overall or SharedError([p.ranges for p in ordered if p.ranges]).correlation
            self._correlation = _shifted(self._correlation, ordered, overall)
        root, rng = _root(self._correlation), np.random.default_rng(_SEED)
        self._scores = np.empty((len(parts), batches * BATCH // 2))
        for batch in np.hsplit(self._scores, batches):
            batch[:] = root @ rng.standard_normal(batch.shape)
        self._age_scores = self._scores[:, :BATCH].copy()
        for scores in (*self._scores, *self._age_scores) if edition > 1 else ():
            _even_out(scores)

    def runs(self, part: Part) -> Floats:
        return self._drawn(part.quantiles, self._scores[self._rows[part]])

    def age_runs(self, part: Part, quantiles: Floats) -> Floats:
        """An age is as high in its own range as its stock is. Two batches are enough for it."""
        return self._drawn(quantiles, self._age_scores[self._rows[part]])

    def total(self, parts: Iterable[Part]) -> Sample:
        return Sample(sum(map(self.runs, parts), np.zeros(1)))

    def mean_correlation(self, parts: Sequence[Part]) -> float | None:
        return self._mean_of_pairs(self._correlation, parts)

    def mean_shared_years(self, parts: Sequence[Part]) -> float | None:
        return self._mean_of_pairs(self._shared, parts)

    def _mean_of_pairs(self, matrix: Floats, parts: Sequence[Part]) -> float | None:
        rows = [self._rows[part] for part in parts]
        pairs = matrix[np.ix_(rows, rows)][np.triu_indices(len(rows), 1)]
        return float(pairs.mean()) if len(pairs) else None

    @staticmethod
    def _drawn(quantiles: Floats, scores: Floats) -> Floats:
        """Each score is used with both signs, which steadies the total."""
        both = np.concatenate([scores, -scores])
        return np.interp(both, normal_scores(len(quantiles)), quantiles)


def error_correlation(parts: Sequence[Part], edition: int) -> tuple[Floats, Floats]:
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
    # Pairs overlap, so k stocks tell about as much as k - 1 separate pairs: k / 2 of them count
    # as one. Edition 1 counted them all as one pair.
    tested = sum(len(part.years) > 1 for part in parts)
    overlap = max(len(pairs[0]) if edition == 1 else tested / 2, 1)
    average = ((evidence * seen)[pairs].sum() / overlap + TYPICAL_YEARS * TYPICAL_CORRELATION) / (
        evidence[pairs].sum() / overlap + TYPICAL_YEARS
    )
    correlation = (evidence * seen + AVERAGE_YEARS * average) / (evidence + AVERAGE_YEARS)
    np.fill_diagonal(correlation, 1)
    return correlation, shared


def _shifted(pairs: Floats, parts: Sequence[Part], overall: Overall) -> Floats:
    """Moved together until their mean, weighted as it bears on the total, is the overall one.

    A stock without a record takes that too, but is never counted on to offset the others.
    """
    tested = np.array([part.ranges is not None for part in parts])
    widths = tested * [np.subtract(*np.quantile(part.quantiles, [0.9, 0.1])) for part in parts]
    weights, both = np.triu(np.outer(widths, widths), 1), np.outer(tested, tested)
    if not weights.any():
        return pairs
    plain = float(pairs[np.triu(both, 1)].mean())
    wanted = overall(plain, float(2 * weights.sum() / (widths @ widths)))
    shifted = np.clip(pairs + wanted - np.average(pairs, weights=weights), -1, 1)
    moved: Floats = np.where(both, shifted, max(wanted, 0))
    np.fill_diagonal(moved, 1)
    return moved


def _even_out(scores: Floats) -> None:
    """Respaces them evenly, in the same order, so that their stock has exactly its own quantiles.

    By chance alone, a large stock and a tiny one might otherwise add up to less than the large one.
    """
    order = np.abs(scores).argsort()
    scores[order] = np.copysign(_upper_scores(len(scores)), scores[order])


@lru_cache(maxsize=4)
def _upper_scores(count: int) -> Floats:
    """The upper half of twice as many, at the places that `Sample` takes for its draws."""
    places = np.linspace(0, 1, 2 * count)[count:]
    return scipy.special.ndtri(np.minimum(places, 1 - 1e-9))


def _root(correlation: Floats) -> Floats:
    """Pairs that rest on different years need not fit together, so negative variances are cut.

    The symmetric root is the same whatever signs a processor gives the eigenvectors.
    """
    variances, directions = np.linalg.eigh(correlation)
    root = directions * np.sqrt(np.maximum(variances, 0)) @ directions.T
    return root / np.linalg.norm(root, axis=1, keepdims=True)
