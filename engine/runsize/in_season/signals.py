"""What is known on each day of a season: the count so far, the latest days' counts, covariates."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.in_season.counts import DailyCounts
from runsize.in_season.past import Past

WINDOWS = (0.1, 0.3, 0.6, 1.2)
"""The lengths of the latest stretches of days, in spreads. They show a rise, a peak or a fall."""
COVARIATE_WINDOW = 2.0


def window_starts(past: Past, days: Integers) -> Integers:
    """For each day, the first day of the whole season and then of each of the `WINDOWS`."""
    lengths = [max(n, round(size * past.spread)) for n, size in enumerate(WINDOWS, start=1)]
    return np.maximum(days[:, None] + 1 - np.array([past.counts.shape[1], *lengths]), 0)


@dataclass(frozen=True, eq=False)
class Passage:
    """The fish in each window of `window_starts`, as they were known on the window's last day."""

    counted: Floats
    missed: Floats
    """The estimate for the days that were not counted."""

    @classmethod
    def of(cls, counts: Floats, past: Past, days: Integers) -> Self:
        starts, pattern = window_starts(past, days), past.pattern
        running = np.append(0, np.nancumsum(pattern.known(counts)))
        counted = running[days + 1, None] - running[starts]
        gaps, estimates = pattern.missed(counts)
        gap_days = np.flatnonzero(gaps)[:, None, None]
        within = (gap_days >= starts) & (gap_days <= days[:, None])
        return cls(counted, np.einsum("gd,gdw->dw", estimates[:, days], within))


def covariate_anomalies(
    daily: DailyCounts, past: Past, year: int, days: Integers
) -> tuple[Floats, Floats]:
    """Each covariate's recent mean, in standard deviations from its mean in the past seasons.

    The first array is days by past seasons by covariates, with zero for what is not known.
    The second is this year's, days by covariates, with NaN for what is not known.
    """
    rows = np.append(past.years, year) - daily.first_year
    starts = np.maximum(days + 1 - max(7, round(COVARIATE_WINDOW * past.spread)), 0)
    anomalies = np.full((len(days), len(rows), len(daily.covariates)), np.nan)
    for index, grid in enumerate(daily.covariates.values()):
        padded = np.pad(grid[rows], ((0, 0), (1, 0)), constant_values=np.nan)
        sums, known = np.nancumsum(padded, axis=1), np.cumsum(np.isfinite(padded), axis=1)
        means = np.ma.divide(*(x[:, days + 1] - x[:, starts] for x in (sums, known)))
        centre, deviation = means[:-1].mean(axis=0), means[:-1].std(axis=0)
        varies = deviation > 1e-9 * np.ma.abs(centre)
        anomalies[:, :, index] = ((means - centre) / (deviation * varies)).filled(np.nan).T
    # A reading far outside all past ones says little more than one at their edge.
    return np.nan_to_num(anomalies[:, :-1]), np.clip(anomalies[:, -1], -3, 3)
