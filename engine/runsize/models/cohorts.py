"""A stock laid out by cohort: the fish of one brood, or those that went to sea together."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from runsize.arrays import Floats, Integers, Mask
from runsize.facts.fact import Fact, Kind, Words
from runsize.facts.kinds.fit_notes import (
    COVARIATE_LEFT_OUT,
    DATINGS,
    MISSING_COVARIATE,
    TAKEN_AS_AVERAGE,
)
from runsize.facts.kinds.reasons import NOT_KNOWN_FOR, PATCHY_OR_FLAT
from runsize.stock.notes import Note
from runsize.stock.stock import Stock

NEGLIGIBLE_SHARE = 0.01
SAME_VALUE = 0.01
MOST_COHORTS_LOST = 1 / 3


@dataclass(frozen=True, eq=False)
class Cohorts:
    """Its tables have a row for each cohort with a fish in the past or in the forecast year,
    and a column for each age.
    """

    past: Stock
    lags: Integers
    """For each age, the return year minus the cohort's year."""

    @classmethod
    def by_brood(cls, past: Stock) -> Self:
        return cls(past, np.array([age.years or 0 for age in past.ages]))

    @classmethod
    def by_ocean_entry(cls, past: Stock) -> Self:
        """Only European ages say when a fish went to sea. Others fall back on the brood."""
        lags = [age.winters[1] if age.winters else age.years or 0 for age in past.ages]
        return cls(past, np.array(lags))

    @property
    def dated_by(self) -> str:
        if not self.past.has_ages:
            return "return"
        return "brood" if self.lags[0] == self.past.ages[0].years else "ocean entry"

    @cached_property
    def years(self) -> Integers:
        return np.arange(
            self.past.first_year - self.lags.max(), self.past.year - self.lags.min() + 1
        )

    @cached_property
    def due(self) -> Integers:
        """For each age, the row of the cohort that returns at that age in the forecast year."""
        return self.past.year - self.lags - self.years[0]

    @cached_property
    def counts(self) -> Floats:
        return self.table(self.past.counts)

    @cached_property
    def shares(self) -> Floats:
        """Each age's part of all the fish counted."""
        sums = np.nansum(self.counts, axis=0)
        return sums / (sums.sum() or 1)

    @cached_property
    def complete(self) -> Mask:
        """Every age has had time to return, and any that went uncounted is negligible."""
        seen = np.isfinite(self.counts)
        returned = np.arange(len(self.years)) < self.due.min()
        return returned & seen.any(axis=1) & (~seen @ self.shares < NEGLIGIBLE_SHARE)

    @cached_property
    def compositions(self) -> Floats:
        """The ages' shares in each complete cohort that had any fish, oldest first."""
        counts = np.nan_to_num(self.counts[self.complete])
        counts = counts[counts.any(axis=1)]
        return counts / counts.sum(axis=1, keepdims=True)

    @cached_property
    def targets(self) -> list[int]:
        """The columns of the ages that are forecast."""
        return [self.past.column(age) for age in self.past.targets]

    @cached_property
    def leading(self) -> int:
        """The commonest of them, which carries whatever is said of the whole cohort."""
        return max(self.targets, key=lambda column: self.shares[column])

    @cached_property
    def runs(self) -> dict[int, float]:
        """The total of those ages, in each return year in which it is known."""
        counts = self.past.counts[:, self.targets]
        return {
            int(year): float(np.nansum(row))
            for year, row in zip(self.past.years, counts, strict=True)
            if np.isfinite(row).any() and self.negligible(np.array(self.targets)[np.isnan(row)])
        }

    def negligible(self, columns: Sequence[int] | Integers) -> bool:
        return bool(self.shares[list(columns)].sum() < NEGLIGIBLE_SHARE)

    def table(self, grid: Floats) -> Floats:
        table = np.full((len(self.years), len(self.lags)), np.nan)
        for column, last in enumerate(self.due):
            table[last + 1 - len(grid) : last + 1, column] = grid[:, column]
        return table

    def value(self, grid: Floats) -> Floats:
        """One value for each cohort: that on the row of the commonest age which has one."""
        table = self.table(grid)[:, np.argsort(-self.shares, kind="stable")]
        return table[np.arange(len(table)), np.isfinite(table).argmax(axis=1)]

    def values(self, grids: Sequence[Floats]) -> Floats:
        """A column for each grid."""
        return np.reshape([self.value(grid) for grid in grids], (len(grids), len(self.years))).T

    def serviceable(
        self, names: Sequence[str], rows: Integers, columns: Sequence[int]
    ) -> tuple[list[str], list[Note]]:
        """The covariates that most of those cohorts share and that the ages in those columns
        have for the forecast year, and a note on each of the others.
        """
        kept, notes = [], []
        whole = np.ones(len(rows), dtype=bool)
        for name in names:
            value = self.value(self.past.covariates[name])
            both = whole & np.isfinite(value[rows])
            if np.isnan(value[self.due[list(columns)]]).any():
                notes.append(left_out(name, NOT_KNOWN_FOR(year=self.past.year)))
            elif both.mean() < 1 - MOST_COHORTS_LOST or not varies(value[rows][both]):
                notes.append(left_out(name, PATCHY_OR_FLAT()))
            else:
                kept.append(name)
                whole = both
        return kept, notes

    def gap_notes(self, kind: Kind, name: str, rows: Integers, remedy: Fact) -> list[Note]:
        """Says what was done for the cohorts in those rows, if any, which lack a value."""
        if not len(rows):
            return []
        missing = kind(name=name, years=self.years[rows], dating=DATINGS[self.dated_by]())
        return [Note.of(missing, remedy)]

    def covariate_gap_notes(self, name: str, rows: Integers) -> list[Note]:
        missing = rows[np.isnan(self.value(self.past.covariates[name])[rows])]
        return self.gap_notes(MISSING_COVARIATE, name, missing, TAKEN_AS_AVERAGE())

    def agree_on(self, grid: Floats) -> bool:
        """Whether the rows of nearly every cohort all carry the same value."""
        value = self.value(grid)[:, None]
        differs = np.abs(self.table(grid) - value) > SAME_VALUE * np.abs(value)
        return bool(differs.any(axis=1).mean() < 0.1)


def left_out(what: Words, reason: Fact) -> Note:
    return Note.of(COVARIATE_LEFT_OUT(what=what, reason=reason))


def standardised(columns: Floats, rows: Integers | Mask) -> Floats:
    """In standard deviations from the mean, both taken over the known values of those rows."""
    return (columns - np.nanmean(columns[rows], axis=0)) / np.nanstd(columns[rows], axis=0, ddof=1)


def varies(column: Floats) -> bool:
    known = column[np.isfinite(column)]
    return len(known) > 2 and bool(np.ptp(known) > 1e-9 * np.abs(known).max())
