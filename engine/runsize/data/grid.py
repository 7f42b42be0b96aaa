"""One stock's entries on a grid of return years by ages."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from runsize.arrays import Floats, Mask
from runsize.data.age import Age
from runsize.data.entries import ALL_AGES, Entry
from runsize.data.findings import Findings, some
from runsize.data.table import too_many
from runsize.errors import InputError, Problem
from runsize.limits import MAX_AGES, MAX_YEARS
from runsize.wording import listing, year_spans

_LONGEST_GAP = 60
"""Years. A longer gap is a mistyped year, such as 2107."""
_MINOR_SHARE = 0.02


@dataclass(frozen=True)
class Grid:
    ages: tuple[Age, ...]
    first_year: int
    counts: Floats
    extras: Floats
    """Covariates and predictors: columns × years × ages."""

    def years_where(self, rows: Mask) -> list[int]:
        return [self.first_year + int(row) for row in np.flatnonzero(rows)]

    @property
    def counted_years(self) -> list[int]:
        return self.years_where(np.isfinite(self.counts).sum(axis=1) > 0)


def grid_of(entries: Sequence[Entry], by_brood: bool) -> Grid:
    """Totals make the grid only where no age has a count."""
    counted = {entry.age for entry in entries if not math.isnan(entry.number)}
    if not counted or (by_brood and counted == {ALL_AGES}):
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
        f"{listing(grid.ages[i].label for i in group)} as {total}"
        for total, group in zip(totals, groups, strict=True)
    )
    text = f"European ages were pooled by total age: {'; '.join(parts)}."
    if len(grid.extras):
        text += " Each takes the covariates and predictors of its most numerous part."
    findings.note("pooled-ages", text)
    ages = tuple(Age(str(total)) for total in totals)
    return Grid(ages, grid.first_year, counts, grid.extras[:, :, largest])


def _sum(parts: Floats, sizes: Floats) -> Floats:
    """Unknown where a part that matters is unknown."""
    unknown = np.isnan(parts)
    lost = unknown.all(axis=1) | (unknown @ sizes > _MINOR_SHARE * sizes.sum())
    return np.where(lost, np.nan, np.nansum(parts, axis=1))


def without_padding(grid: Grid, year: int | None, by_brood: bool, findings: Findings) -> Grid:
    """Zeros that only fill out the table, for years before or after the record, become unknown."""
    with_fish = np.flatnonzero((grid.counts > 0).any(axis=1))
    if not len(with_fish):
        return grid
    rows = np.arange(len(grid.counts))
    before, after = rows < with_fish[0], rows > with_fish[-1]
    zeros = grid.counts == 0
    # A zero is believable in an age that often has one.
    telling = (zeros & (zeros[~before & ~after].mean(axis=0) < 0.25)).any(axis=1)
    padding = before & (by_brood and telling[before].any())
    if year:
        padding |= after & (rows >= year - grid.first_year)
    if by_brood:
        padding |= after & telling[after].any()
    if padded := grid.years_where(padding & zeros.any(axis=1)):
        findings.note(
            "padded-zeros",
            f"The zeros for the return years {year_spans(padded)} were read as unknown, because "
            "those years fall before the first fish were counted or after the last.",
        )
    if not year and not by_brood and telling[after].any():
        # Several ages do not all vanish at once, but a lone total can be zero.
        padding |= after & (len(grid.ages) > 1)
        _warn_of_final_zeros(grid, grid.years_where(after & zeros.any(axis=1)), findings)
    return replace(grid, counts=np.where(padding[:, None], np.nan, grid.counts))


def _warn_of_final_zeros(grid: Grid, years: list[int], findings: Findings) -> None:
    if len(grid.ages) > 1:
        reading, otherwise, year = "fish yet to return", "no fish returned", years[-1] + 1
    else:
        reading, otherwise, year = "no fish", "the fish have yet to return", years[0]
    findings.warn(
        "final-zeros",
        f"Every count for {year_spans(years)} is 0, which was read as {reading}. "
        f"If {otherwise}, use --year {year}.",
    )


def without_padded_parents(grid: Grid, names: Sequence[str | None], findings: Findings) -> Grid:
    """A brood table's zero spawners or smolts, before or after all the real ones, are unknown.

    `names` has each extra's name if it is a predictor.
    """
    lags = np.array([age.years or 0 for age in grid.ages])
    broods = grid.first_year + np.arange(len(grid.counts))[:, None] - lags
    extras, changed = grid.extras.copy(), []
    for name, values in zip(names, extras, strict=True):
        real = broods[values > 0]
        if name and len(real) and not (values < 0).any():
            padding = (values == 0) & ((broods < real.min()) | (broods > real.max()))
            values[padding] = np.nan
            if padding.any():
                changed.append(f"{name} for {year_spans(set(broods[padding].tolist()))}")
    if changed:
        findings.note(
            "padded-zeros",
            f"Zeros outside the recorded brood years were read as unknown: {some(changed)}.",
        )
    return replace(grid, extras=extras)
