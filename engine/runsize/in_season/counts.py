"""A run's daily counts, on a grid of seasons by days."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from runsize.arrays import Floats
from runsize.stock.notes import Note
from runsize.stock.season import Season, is_leap_day
from runsize.stock.source import Source


@dataclass(frozen=True, eq=False)
class DailyCounts:
    """Each grid has a row for every season from `first_year` on, and a column for each day.

    NaN is a day that was not counted.
    """

    name: str
    species: str
    measure: str
    source: Source
    season: Season
    first_year: int
    counts: Floats
    leap_days: Mapping[int, float] = field(default_factory=dict)
    """The count on 29 February, by season. It adds to the run, and says nothing of its timing."""
    cumulative: bool = False
    """Whether they came as running totals, so that a count holds any uncounted days before it."""
    covariates: Mapping[str, Floats] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()

    @property
    def years(self) -> range:
        return range(self.first_year, self.first_year + len(self.counts))

    def of(self, year: int) -> Floats:
        return self.counts[year - self.first_year]

    def counted_dates(self, year: int) -> list[datetime.date]:
        days = np.flatnonzero(np.isfinite(self.of(year))).tolist()
        dates = [self.season.date(year, day) for day in days]
        if year in self.leap_days:
            dates.append(self.season.date(year, self._leap_eve) + datetime.timedelta(1))
        return sorted(dates)

    def leap_day_by(self, date: datetime.date) -> float:
        """The count on the season's 29 February, if that has come by this date."""
        year, day = self.season.place(date)
        return self.leap_days.get(year, 0.0) if day > self._leap_eve or is_leap_day(date) else 0.0

    @property
    def _leap_eve(self) -> int:
        return self.season.place(datetime.date(2001, 2, 28))[1]

    def until(self, date: datetime.date) -> "DailyCounts":
        """The counts as they stood at the end of a day."""
        year, day = self.season.place(date)

        def cut(grid: Floats) -> Floats:
            kept = np.full((max(year - self.first_year + 1, 0), grid.shape[1]), np.nan)
            kept[: len(grid)] = grid[: len(kept)]
            kept[-1:, day + 1 :] = np.nan
            return kept

        leap_days = {y: count for y, count in self.leap_days.items() if y < year}
        if self.leap_day_by(date):
            leap_days[year] = self.leap_days[year]
        covariates = {name: cut(grid) for name, grid in self.covariates.items()}
        return replace(self, counts=cut(self.counts), leap_days=leap_days, covariates=covariates)
