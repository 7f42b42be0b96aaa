"""The correlation under which the past totals of some stocks were likeliest.

Pairs of stocks say how errors move together, but a total hangs on its few largest stocks, and on
whether their own ranges were right. So the total's own record has the last word: each past year's
ranges are joined under each of several correlations, and scored on the total that came.
"""

from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from runsize.arrays import Floats
from runsize.schema.performance import Calibration

PRIOR_SPREAD = 0.5
"""The standard deviation of the correlation about that of the pairs, if that is zero."""
_LOWEST, _HIGHEST, _TRIALS = -0.3, 0.98, 10
_DRAWS = 1000
_FREEDOM = 12
"""Of the Student-t that is put through each past range: about that of a calibrated one."""
_WILDEST_MISS = 3.0
_LEAST_SHARE = 0.01
_SEED = 2
_TAIL_SCORE = NormalDist().inv_cdf(0.9)

PastRanges = tuple[Calibration, float]
"""A stock's, and their level."""


class SharedError:
    def __init__(self, stocks: Sequence[PastRanges]) -> None:
        # With k stocks, a correlation of -1 / (k - 1) would leave the total no spread at all.
        lowest = max(_LOWEST, -0.7 / max(len(stocks) - 1, 1))
        # A total's spread changes fastest at the low end, so the trials are closer there.
        edges = lowest + (_HIGHEST - lowest) * np.linspace(0, 1, _TRIALS + 1) ** 2
        self._trials, self._widths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
        by_year: dict[int, list[tuple[float, float, float, float]]] = {}
        for record, level in stocks:
            for year, row in zip(record.years, _log_ranges(record, level), strict=True):
                by_year.setdefault(year, []).append(row)
        half = np.random.default_rng(_SEED).standard_normal((len(stocks), _DRAWS // 2))
        noise = np.hstack([half, -half])
        self._scores = {
            year: self._scored(np.array(sorted(rows)), noise[: len(rows)])
            for year, rows in sorted(by_year.items())
            if len(rows) > 1
        }

    def correlation(self, of_pairs: float, before: float = np.inf) -> float:
        """The posterior mean from the years before `before`, with a prior about `of_pairs`."""
        scores = [score for year, score in self._scores.items() if year < before]
        if not scores:
            return of_pairs
        spread = PRIOR_SPREAD * max(1 - of_pairs, 0.1)
        logs = np.sum(scores, axis=0) - ((self._trials - of_pairs) / spread) ** 2 / 2
        weights = self._widths * np.exp(logs - logs.max())
        return float(weights @ self._trials / weights.sum())

    def _scored(self, stocks: Floats, noise: Floats) -> Floats:
        """For each trial, the log density of one year's total, as a lognormal on each side."""
        points, down, up, runs = stocks.T
        if not (runs.sum() and (points * (down + up)).any()):
            return np.zeros(_TRIALS)
        common = noise.mean(axis=0)
        totals = []
        for trial in self._trials.tolist():
            together = np.sqrt(1 + (len(stocks) - 1) * trial)
            scores = _heavier(np.sqrt(1 - trial) * (noise - common) + together * common)
            totals.append(
                points @ np.exp(scores * np.where(scores < 0, down[:, None], up[:, None]))
            )
        low, middle, high = np.log(np.quantile(totals, [0.1, 0.5, 0.9], axis=1))
        miss = np.log(runs.sum()) - middle
        scale = np.maximum(np.where(miss < 0, middle - low, high - middle) / _TAIL_SCORE, 1e-6)
        score: Floats = -np.log(scale) - np.minimum(np.abs(miss) / scale, _WILDEST_MISS) ** 2 / 2
        return score


def _heavier(scores: Floats) -> Floats:
    """Normal scores as a Student-t's, by the first term of Fisher's expansion."""
    return scores * (1 + (scores**2 + 1) / (4 * _FREEDOM))


def _log_ranges(record: Calibration, level: float) -> list[tuple[float, float, float, float]]:
    """For each year: the point, the scales of its logs below and above, and the run."""
    points = np.array(record.forecast)
    reach = _heavier(np.array(NormalDist().inv_cdf(0.5 + level / 200)))
    ratios = np.array([record.lower, record.upper]) / np.where(points > 0, points, 1)
    down, up = np.log(np.clip(ratios, _LEAST_SHARE, 1 / _LEAST_SHARE)) / reach * [[-1], [1]]
    scales = (np.maximum(side, 0).tolist() for side in (down, up))
    return list(zip(record.forecast, *scales, record.actual, strict=True))
