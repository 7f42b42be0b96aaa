"""The finished seasons that an update learns from."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.in_season.counts import DailyCounts
from runsize.in_season.gaps import RECENT_SEASONS, Pattern

FEWEST_SEASONS = 3
MOST_SEASONS = 40
"""Older seasons would have almost no weight."""
MOST_UNSEEN = 0.2
"""A season is left out if more than this share of a usual run fell in its long gaps."""


@dataclass(frozen=True, eq=False)
class Past:
    """The seasons with fish before some year, with their uncounted days filled in."""

    pattern: Pattern
    years: Integers
    counts: Floats

    @classmethod
    def before(cls, daily: DailyCounts, year: int) -> "Past | None":
        """None if there are too few."""
        years = np.array([y for y in daily.years if y < year and np.nansum(daily.of(y)) > 0])
        if len(years) < FEWEST_SEASONS:
            return None
        years = years[-MOST_SEASONS:]
        counts = daily.counts[years - daily.first_year]
        pattern = Pattern.of(counts, daily.cumulative)
        whole = np.array([pattern.unseen_share(row) <= MOST_UNSEEN for row in counts])
        if whole.sum() < FEWEST_SEASONS:
            return None
        return cls(pattern, years[whole], np.array(list(map(pattern.completed, counts[whole]))))

    @cached_property
    def passed(self) -> Floats:
        """The share of each run that had passed by the start of each day, and by the very end."""
        running = np.cumsum(np.pad(self.counts, ((0, 0), (1, 0))), axis=1)
        return np.minimum(np.maximum.accumulate(running, axis=1) / running[:, -1:], 1)

    @cached_property
    def usual(self) -> Floats:
        """The mean of `passed` over the last ten seasons."""
        return self.passed[-RECENT_SEASONS:].mean(axis=0)

    @cached_property
    def spread(self) -> float:
        """Half the days that the middle two thirds of a recent run takes to pass."""
        ends = np.array([days_to_reach([0.16, 0.84], row) for row in self.passed[-RECENT_SEASONS:]])
        return max(float(np.diff(ends).mean() / 2), 1.0)

    @cached_property
    def one_fish(self) -> float:
        """One, or less where the counts are an index or in thousands."""
        return min(1.0, float(np.median(self.counts.sum(axis=1))) / 200)

    def rounded(self, fish: Floats) -> Floats:
        """An estimate for uncounted days is in whole fish, so that a trace of one adds nothing."""
        return np.round(fish) if self.one_fish == 1 else fish

    def total(self, daily: DailyCounts, year: int) -> float:
        """A finished season's run, or NaN if too much of it went uncounted."""
        counts = daily.of(year)
        if np.isnan(counts).all() or self.pattern.unseen_share(counts) > MOST_UNSEEN:
            return np.nan
        missed = self.rounded(self.pattern.missed(counts)[1][:, -1].sum())
        return max(float(np.nansum(counts) + missed + daily.leap_days.get(year, 0.0)), 0.0)


class Seasons:
    """A run's counts, with what lay before each of its seasons worked out once."""

    def __init__(self, daily: DailyCounts) -> None:
        self.daily = daily
        self.before = cache(lambda year: Past.before(daily, year))

    @cached_property
    def totals(self) -> dict[int, float]:
        """The run of each finished season, or NaN. No season that can be updated sees a later one.

        The first few have nothing before them, so their gaps are filled from each other.
        """
        years = self.daily.years
        pasts = [self.before(year) for year in years]
        if (past := next(filter(None, pasts), None)) is None:
            return {}
        totals = {}
        for year, own in zip(years, pasts, strict=True):
            past = own or past
            totals[year] = past.total(self.daily, year)
        counted = np.flatnonzero(np.isfinite(self.daily.counts[-1]))
        if (
            len(counted)
            and past.pattern.shares[counted[-1] + 1 : past.pattern.last + 1].sum() > 0.01
        ):
            totals[years[-1]] = np.nan
        return totals


def days_to_reach(shares: Floats | list[float], passed: Floats) -> Floats:
    """The days, with their fractions, that a rising curve takes to first reach each share."""
    after = np.clip(np.searchsorted(passed, shares), 1, len(passed) - 1)
    step = np.maximum(passed[after] - passed[after - 1], 1e-300)
    fraction: Floats = np.clip((shares - passed[after - 1]) / step, 0, 1)
    return fraction + (after - 1)
