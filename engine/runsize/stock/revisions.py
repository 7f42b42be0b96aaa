"""The counts that differ between two editions of one stock's data."""

from dataclasses import dataclass

import numpy as np

from runsize.arrays import Floats, Mask
from runsize.facts.fact import Fact
from runsize.facts.kinds.data_notes import AGE_IN_YEARS
from runsize.facts.wording import TOTAL
from runsize.stock.age import Age
from runsize.stock.stock import Stock


@dataclass(frozen=True)
class RevisedCount:
    year: int
    age: Age
    old: float
    new: float
    """NaN where it is no longer known."""

    @property
    def place(self) -> Fact | int:
        return (
            self.year
            if self.age.label == TOTAL
            else AGE_IN_YEARS(age=self.age.label, years=[self.year])
        )


def aligned(grid: Floats, of: Stock, like: Stock) -> Floats:
    """One stock's grid on the other's years and ages, with NaN where it has no cell."""
    placed = np.full(like.counts.shape, np.nan)
    _, rows, own_rows = np.intersect1d(like.years, of.years, return_indices=True)
    for age in set(like.ages) & set(of.ages):
        placed[rows, like.column(age)] = grid[own_rows, of.column(age)]
    return placed


def differs(old: Floats, new: Floats) -> Mask:
    """Where a value was known, and is now another or unknown."""
    return np.isfinite(old) & ~np.isclose(old, new, rtol=1e-9, atol=0)


def revised_counts(old: Stock, new: Stock) -> list[RevisedCount]:
    """In the years and ages that both have, the latest first."""
    now = aligned(new.counts, new, old)
    is_shared = np.isfinite(aligned(np.zeros(new.counts.shape), new, old))
    is_shared &= (old.years < new.year)[:, None]
    return [
        RevisedCount(
            int(old.years[row]),
            old.ages[column],
            float(old.counts[row, column]),
            float(now[row, column]),
        )
        for row, column in np.argwhere(differs(old.counts, now) & is_shared)[::-1]
    ]
