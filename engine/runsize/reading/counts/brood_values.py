"""Spawners and smolts that a table gives once for a brood, carried to each of its returns."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.facts.kinds.reading_notes import SPAWNERS_LAGGED, SPAWNERS_NOT_LAGGED
from runsize.reading.cells.header import Column, Role, role_of
from runsize.reading.cells.parents import parent_kind
from runsize.reading.cells.table import quoted
from runsize.reading.counts.grid import Grid
from runsize.reading.findings import Findings
from runsize.reading.layout.shape import Layout


def with_brood_values(
    grid: Grid,
    columns: Sequence[Column],
    ageless: Mapping[int, Sequence[float]],
    layout: Layout,
    findings: Findings,
) -> Grid:
    """`ageless` has the extras of the rows that give only a brood year, by that year."""
    places = [
        place for place, column in enumerate(columns) if _is_of_broods(column, layout) or ageless
    ]
    if not grid.ages[0].years:
        for column in filter(_are_declared_spawners, columns):
            findings.warn(SPAWNERS_NOT_LAGGED(column=quoted(column.label)))
    if not places or not grid.ages[0].years:
        return grid
    room = ((0, 1), (0, 0))  # For the forecast year.
    counts = np.pad(grid.counts, room, constant_values=np.nan)
    extras = np.pad(grid.extras, ((0, 0), *room), constant_values=np.nan)
    years = np.broadcast_to(grid.first_year + np.arange(len(counts))[:, None], counts.shape)
    broods = years - np.array([age.years or 0 for age in grid.ages])
    for place in places:
        column, values = columns[place], extras[place]
        has_rows_of_broods = layout.by_brood or layout.has_rows_by_age
        known = _one_for_each(broods, values) if has_rows_of_broods else None
        is_lagged = known is None and not layout.by_brood and _are_declared_spawners(column)
        if is_lagged and (known := _one_for_each(years, values)) is not None:
            findings.note(SPAWNERS_LAGGED(column=quoted(column.label)))
        if known is not None:
            given = {year: row[place] for year, row in ageless.items() if np.isfinite(row[place])}
            extras[place] = np.vectorize((given | known).get, otypes=[float])(broods, np.nan)
    return replace(grid, counts=counts, extras=extras)


def _is_of_broods(column: Column, layout: Layout) -> bool:
    """In a Pred_ column, or a table as the manual lays it out, values stay where they were put."""
    is_prefixed = role_of(column.heading) == Role.PREDICTOR and not column.is_declared
    return column.role == Role.PREDICTOR and not is_prefixed and not layout.is_familiar


def _are_declared_spawners(column: Column) -> bool:
    return column.is_declared and parent_kind(column.name.rpartition("(")[2]) == "spawners"


def _one_for_each(years: Integers, values: Floats) -> dict[int, float] | None:
    """The values by year, or None if a year has more than one."""
    known = np.isfinite(values)
    pairs = set(zip(years[known].tolist(), values[known].tolist(), strict=True))
    return dict(pairs) if len(dict(pairs)) == len(pairs) else None
