"""One stock's record, on a grid of return years by ages."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.stock.age import TOTAL, Age
from runsize.stock.notes import Note
from runsize.stock.source import Source


@dataclass(frozen=True, eq=False)
class Stock:
    """A stock's returns, covariates and predictors.

    Every array has a row for each return year from `first_year` on, with none skipped, and a
    column for each of `ages`, youngest first. NaN is a value that is not known.
    """

    name: str
    species: str
    measure: str
    year: int
    """The year to forecast."""
    ages: tuple[Age, ...]
    first_year: int
    counts: Floats
    source: Source
    covariates: Mapping[str, Floats] = field(default_factory=dict)
    """Keyed by name, without the `Cov_` prefix."""
    predictors: Mapping[str, Floats] = field(default_factory=dict)
    """Keyed by name, without the `Pred_` prefix."""
    notes: tuple[Note, ...] = ()
    companions: tuple["Stock", ...] = ()
    """The other stocks of its file or its region, for models that fit them jointly."""
    excluded: tuple[Age, ...] = ()
    """Ages that inform the models but are neither forecast nor part of the total."""
    cycle: int | None = None
    """The years from one run of a cycle line to the next, where it is settled. 1 is no cycle."""

    left_out: tuple[tuple[int, Age], ...] = ()
    """The years and ages whose counts the analyst keeps out of the fitting."""

    @property
    def years(self) -> Integers:
        """The return year of each row."""
        return np.arange(self.first_year, self.first_year + len(self.counts))

    @property
    def has_ages(self) -> bool:
        return self.ages[0].label != TOTAL

    @cached_property
    def targets(self) -> tuple[Age, ...]:
        """The ages that are forecast, and that add up to the total."""
        return tuple(age for age in self.ages if age not in self.excluded)

    @cached_property
    def runs(self) -> Floats:
        """Each year's sum of all the ages. Unknown only in years that lack a main age."""
        runs = np.nansum(self.counts, axis=1)
        main = np.nansum(self.counts, axis=0) >= 0.1 * runs.sum()
        return np.where(np.isnan(self.counts[:, main]).any(axis=1), np.nan, runs)

    @cached_property
    def _labels(self) -> list[str]:
        return [age.label for age in self.ages]

    def column(self, age: Age) -> int:
        """Where an age is in each array."""
        return self._labels.index(age.label)

    def younger_sibling(self, age: Age) -> Age | None:
        """The same brood's age of a year before, if the stock has it."""
        return age.younger if age.younger and age.younger.label in self._labels else None

    def series(self, age: Age | str) -> Floats:
        """The counts of an age, or of its label such as "1.2", for each of `years`."""
        return self.counts[:, self.column(Age(age) if isinstance(age, str) else age)]

    @cached_property
    def to_fit(self) -> "Stock":
        """The stock with the counts that are left out made unknown."""
        cells = [(year - self.first_year, self.column(age)) for year, age in self.left_out]
        if not (cells := [(row, column) for row, column in cells if 0 <= row < len(self.counts)]):
            return self
        counts = self.counts.copy()
        counts[tuple(zip(*cells, strict=True))] = np.nan
        return replace(self, counts=counts, left_out=())

    def before(self, year: int) -> "Stock":
        """The stock as it stood when `year` was to be forecast.

        Its last row is that year: it has the covariates and predictors, and no counts.
        """
        rows = max(year - self.first_year + 1, 1)
        return replace(
            self,
            year=year,
            first_year=year - rows + 1,
            counts=_resized(self.counts[: rows - 1], rows),
            covariates={name: _resized(grid, rows) for name, grid in self.covariates.items()},
            predictors={name: _resized(grid, rows) for name, grid in self.predictors.items()},
            companions=tuple(other.before(year) for other in self.companions),
        )

    def through(self, year: int) -> "Stock":
        """The stock with empty rows added, if it needs them to reach `year`."""
        rows = max(year - self.first_year + 1, len(self.counts))
        return replace(
            self,
            counts=_resized(self.counts, rows),
            covariates={name: _resized(grid, rows) for name, grid in self.covariates.items()},
            predictors={name: _resized(grid, rows) for name, grid in self.predictors.items()},
        )

    def since(self, year: int) -> "Stock":
        """The stock without its return years before `year`."""
        skip = max(year - self.first_year, 0)
        return replace(
            self,
            first_year=self.first_year + skip,
            counts=self.counts[skip:],
            covariates={name: grid[skip:] for name, grid in self.covariates.items()},
            predictors={name: grid[skip:] for name, grid in self.predictors.items()},
            companions=tuple(other.since(year) for other in self.companions),
        )


def _resized(grid: Floats, rows: int) -> Floats:
    """The first rows, read-only, and padded with unknown values if there are too few."""
    kept = grid[:rows]
    if len(kept) < rows:
        kept = np.vstack([kept, np.full((rows - len(kept), grid.shape[1]), np.nan)])
    kept.flags.writeable = False
    return kept
