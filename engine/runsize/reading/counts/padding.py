"""Zeros that only fill out a table. A cohort that has not returned is not a zero."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from runsize.facts.kinds.reading_notes import (
    FINAL_ZEROS_KEPT,
    FINAL_ZEROS_UNKNOWN,
    NAME_FOR_YEARS,
    PADDED_PARENTS,
    PADDED_ZEROS,
)
from runsize.reading.counts.grid import Grid
from runsize.reading.findings import Findings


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
        findings.note(PADDED_ZEROS(years=padded))
    if not year and not by_brood and telling[after].any():
        # Several ages do not all vanish at once, but a lone total can be zero.
        padding |= after & (len(grid.ages) > 1)
        _warn_of_final_zeros(grid, grid.years_where(after & zeros.any(axis=1)), findings)
    return replace(grid, counts=np.where(padding[:, None], np.nan, grid.counts))


def _warn_of_final_zeros(grid: Grid, years: list[int], findings: Findings) -> None:
    if len(grid.ages) > 1:
        findings.warn(FINAL_ZEROS_UNKNOWN(years=years, year=years[-1] + 1))
    else:
        findings.warn(FINAL_ZEROS_KEPT(years=years, year=years[0]))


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
                changed.append(NAME_FOR_YEARS(name=name, years=np.unique(broods[padding])))
    if changed:
        findings.note(PADDED_PARENTS(places=changed))
    return replace(grid, extras=extras)
