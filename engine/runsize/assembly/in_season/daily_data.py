"""Daily counts as a result holds them, and back again."""

import numpy as np

from runsize.arrays import Floats
from runsize.in_season.counts import DailyCounts
from runsize.record import values
from runsize.schema.in_season import DailyData, Days
from runsize.stock.season import Season

_AS_THEY_ARE = ("name", "species", "measure", "source", "first_year", "leap_days", "cumulative")


def daily_data(daily: DailyCounts) -> DailyData:
    return DailyData(
        **{name: getattr(daily, name) for name in _AS_THEY_ARE},
        season=str(daily.season),
        counts=tuple(map(_trimmed, daily.counts)),
        covariates={name: tuple(map(_trimmed, grid)) for name, grid in daily.covariates.items()},
    )


def embedded_counts(data: DailyData) -> DailyCounts:
    season = Season.parse(data.season)
    return DailyCounts(
        **{name: getattr(data, name) for name in _AS_THEY_ARE},
        season=season,
        counts=_grid(data.counts, season),
        covariates={name: _grid(rows, season) for name, rows in data.covariates.items()},
    )


def _trimmed(row: Floats) -> Days:
    known = np.flatnonzero(np.isfinite(row))
    start, end = (int(known[0]), int(known[-1]) + 1) if len(known) else (0, 0)
    return Days(start=start, values=values(row[start:end].tolist()))


def _grid(rows: tuple[Days, ...], season: Season) -> Floats:
    grid = np.full((len(rows), season.length), np.nan)
    for row, days in zip(grid, rows, strict=True):
        row[days.start : days.start + len(days.values)] = np.array(days.values, dtype=float)
    return grid
