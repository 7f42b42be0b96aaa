"""How far some stocks' errors are shared, as the record of their total shows it.

Pairs of stocks say how errors have moved together over all the years. But a total hangs on its few
largest stocks, and what they share comes and goes. So each past year's ranges are joined under
each of several correlations, and scored on the total that came.
"""

from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from runsize.arrays import Floats
from runsize.schema.performance import Calibration
from runsize.uncertainty.following import Shift

TYPICAL_CORRELATION = 0.3
ODDS_OF_CHANGE = 0.03
"""For each year in which the correlation might have left that of the pairs."""
LONGEST_CHANGE = 40
CHANGE_SPREAD = 0.7
"""The standard deviation of a new correlation, where that of the pairs is zero."""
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
        sums = {year: np.array(by_year[year]).sum(axis=0) for year in self._scores}
        self._errors = {
            y: np.log(run / point) for y, (point, _, _, run) in sums.items() if run * point
        }

    def correlation(self, of_pairs: float, leverage: float, before: float = np.inf) -> float:
        """From the years before `before`. The total's variance goes as 1 + leverage × correlation.

        If the total's errors have shifted for good, as in a decline, its stocks move as one.
        """
        scores = [score for year, score in self._scores.items() if year < before]
        if not scores:
            return of_pairs
        odds = self._odds_of_trials(np.array(scores[::-1][:LONGEST_CHANGE]), of_pairs)
        variances = np.maximum(1 + leverage * np.append(self._trials, of_pairs), _LEAST_SHARE)
        usual = np.expm1(np.average(np.log(variances), weights=np.append(odds, 1))) / leverage
        shift = Shift.of(np.array([e for year, e in self._errors.items() if year < before]))
        return float(usual + (1 - usual) * shift.chance)

    def _odds_of_trials(self, latest_first: Floats, of_pairs: float) -> Floats:
        """That each has held since some past year, against the pairs' having held throughout."""
        unchanged = [[np.interp(of_pairs, self._trials, year)] for year in latest_first]
        evidence = np.minimum(np.cumsum(latest_first - unchanged, axis=0), 300)
        away = self._trials - max(of_pairs, TYPICAL_CORRELATION)
        prior = self._widths * np.exp(-((away / CHANGE_SPREAD / max(1 - of_pairs, 0.1)) ** 2) / 2)
        odds: Floats = ODDS_OF_CHANGE * prior / prior.sum() * np.exp(evidence).sum(axis=0)
        return odds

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
