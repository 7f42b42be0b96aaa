"""Cells that stand alone beyond the last real year, and would move the year to forecast."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from runsize.facts.kinds.reading_notes import CELL_OF_AGE, STRAY_CELLS
from runsize.reading.counts.entries import Entry
from runsize.reading.counts.grid import MINOR_SHARE, Grid
from runsize.reading.findings import Findings


def without_stray_cells(grid: Grid, entries: Sequence[Entry], findings: Findings) -> Grid:
    """Last years that have a count only for rare ages have not been counted yet."""
    sizes = np.nansum(grid.counts, axis=0)
    is_counted = np.isfinite(grid.counts)
    real = np.flatnonzero(is_counted @ sizes > MINOR_SHARE * sizes.sum())
    if not len(real) or not is_counted[real[-1] + 1 :].any():
        return grid
    year = grid.first_year + int(real[-1]) + 1
    ages = {age: column for column, age in enumerate(grid.ages)}
    strays = [
        CELL_OF_AGE(count=e.number, age=e.age.label, lines=findings.lines_named([e.line]))
        for e in entries
        if e.year >= year and e.age in ages and is_counted[e.year - grid.first_year, ages[e.age]]
    ]
    findings.warn(STRAY_CELLS(cells=strays, year=year))
    counts = grid.counts.copy()
    counts[real[-1] + 1 :] = np.nan
    return replace(grid, counts=counts)
