"""One stock's entries on a grid of return years by ages."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from runsize.arrays import Floats, Mask
from runsize.errors import InputError, Problem
from runsize.facts.kinds.reading_notes import AGES_SHOWN_AS, AGES_WERE_POOLED, POOLED_COVARIATES
from runsize.limits import MAX_AGES, MAX_YEARS
from runsize.reading.cells.table import too_many
from runsize.reading.counts.entries import ALL_AGES, Entry
from runsize.reading.findings import Findings
from runsize.stock.age import Age

NO_AGES = "no-ages"
"""The kind of the problem that a brood's fish cannot be given a year of return."""
_LONGEST_GAP = 60
"""Years. A longer gap is a mistyped year, such as 2107."""
MINOR_SHARE = 0.02


@dataclass(frozen=True)
class Grid:
    ages: tuple[Age, ...]
    first_year: int
    counts: Floats
    extras: Floats
    """Covariates and predictors: columns × years × ages."""
    main_parts: tuple[Age, ...] = ()
    """Where European ages were pooled, the most numerous part of each total age."""

    def years_where(self, rows: Mask) -> list[int]:
        return [self.first_year + int(row) for row in np.flatnonzero(rows)]

    @property
    def counted_years(self) -> list[int]:
        return self.years_where(np.isfinite(self.counts).sum(axis=1) > 0)


def grid_of(entries: Sequence[Entry], by_brood: bool) -> Grid:
    """Totals make the grid only where no age has a count."""
    counted = {entry.age for entry in entries if not math.isnan(entry.number)}
    if by_brood and counted == {ALL_AGES}:
        text = (
            "there are brood years but no ages, so the year in which the fish returned is unknown. "
            "Add an Age or Return Year column, or a column for each age, such as Age 4."
        )
        raise InputError(Problem(text, kind=NO_AGES))
    if not counted:
        raise InputError("there are no counts that have both a year and an age of return.")
    ages = sorted(counted - {ALL_AGES} or counted, key=lambda age: age.sort_key)
    if len(ages) > MAX_AGES:
        raise too_many(MAX_AGES, "ages")
    columns = {age: column for column, age in enumerate(ages)}
    placed = [entry for entry in entries if entry.age in columns]
    first, last = _span(placed)
    counts = np.full((last - first + 1, len(ages)), np.nan)
    extras = np.full((len(placed[0].extras), *counts.shape), np.nan)
    rows, places = [e.year - first for e in placed], [columns[e.age] for e in placed]
    counts[rows, places] = [entry.number for entry in placed]
    extras[:, rows, places] = np.transpose([entry.extras for entry in placed])
    grid = Grid(tuple(ages), first, counts, extras)
    totals = [e for e in entries if e.age == ALL_AGES and e.age not in columns]
    return grid if by_brood or not totals else _with_extras_of_totals(grid, totals)


def _span(entries: Sequence[Entry]) -> tuple[int, int]:
    lines = {entry.year: entry.line for entry in entries}
    years = sorted(lines)
    for position, (earlier, later) in enumerate(pairwise(years)):
        if later - earlier > _LONGEST_GAP:
            stray = earlier if 2 * position + 2 < len(years) else later
            text = f"the return years jump from {earlier} to {later}. Correct the mistyped year."
            raise InputError(Problem(text, lines[stray]))
    if years[-1] - years[0] >= MAX_YEARS:
        raise too_many(MAX_YEARS, "years")
    return years[0], years[-1]


def _with_extras_of_totals(grid: Grid, totals: Sequence[Entry]) -> Grid:
    """A covariate that is given only on the Total rows holds for every age of its year."""
    only_there = np.isnan(grid.extras).all(axis=(1, 2))
    room = ((0, 1), (0, 0))  # The forecast year may have a Total row and no others.
    counts = np.pad(grid.counts, room, constant_values=np.nan)
    extras = np.pad(grid.extras, ((0, 0), *room), constant_values=np.nan)
    for entry in totals:
        if 0 <= (row := entry.year - grid.first_year) < len(counts):
            extras[only_there, row] = np.array(entry.extras)[only_there, None]
    return replace(grid, counts=counts, extras=extras)


def trimmed(grid: Grid) -> Grid:
    """The ages that have a count, from the first count to the last value of any kind."""
    kept = np.flatnonzero(np.isfinite(grid.counts).any(axis=0))
    counts, extras = grid.counts[:, kept], grid.extras[:, :, kept]
    counted = np.isfinite(counts).any(axis=1)
    used = np.flatnonzero(counted | np.isfinite(extras).any(axis=(0, 2)))
    rows = slice(int(counted.argmax()), used[-1] + 1)
    return Grid(
        tuple(grid.ages[column] for column in kept),
        grid.first_year + rows.start,
        np.ascontiguousarray(counts[rows]),
        np.ascontiguousarray(extras[:, rows]),
        tuple(grid.main_parts[column] for column in kept if grid.main_parts),
    )


def pooled(grid: Grid, findings: Findings) -> Grid:
    """European ages added up by total age."""
    if not any(age.winters for age in grid.ages):
        return grid
    totals = sorted({age.years or 0 for age in grid.ages})
    groups = [[i for i, age in enumerate(grid.ages) if age.years == total] for total in totals]
    sizes = np.nansum(grid.counts, axis=0)
    counts = np.column_stack([_sum(grid.counts[:, group], sizes[group]) for group in groups])
    largest = [group[int(sizes[group].argmax())] for group in groups]
    parts = (
        AGES_SHOWN_AS(ages=[grid.ages[i].label for i in group], age=total)
        for total, group in zip(totals, groups, strict=True)
    )
    findings.note(AGES_WERE_POOLED(pools=parts), *[POOLED_COVARIATES()] * bool(len(grid.extras)))
    ages = tuple(Age(str(total)) for total in totals)
    main_parts = tuple(grid.ages[column] for column in largest)
    return Grid(ages, grid.first_year, counts, grid.extras[:, :, largest], main_parts)


def _sum(parts: Floats, sizes: Floats) -> Floats:
    """Unknown where a part that matters is unknown."""
    unknown = np.isnan(parts)
    lost = unknown.all(axis=1) | (unknown @ sizes > MINOR_SHARE * sizes.sum())
    return np.where(lost, np.nan, np.nansum(parts, axis=1))
