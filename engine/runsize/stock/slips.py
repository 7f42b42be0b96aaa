"""Values so far from all the others that they are more likely slips than facts."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from runsize.arrays import Floats
from runsize.stock.stock import Stock

FEWEST_OTHERS = 5
DEVIATIONS = 6.0
"""Of a count's log from the median, in robust standard deviations."""
LEAST_DEVIATION = 0.15
LEAST_TIMES = 4.0
"""The next largest count. A record run is seldom even twice the one before it."""
SURE_TIMES = 60.0
LOW_TIMES = 50.0
RUN_TIMES = 1.5
"""A slip that matters lifts its year's run this far above the others."""
FEWEST_INPUTS = 8
GAP_IN_RANGES = 1.25
"""How far beyond the others an input must lie, in widths of their range."""
PREDICTOR_TIMES = 10.0
UNITS_TIMES = 100.0


@dataclass(frozen=True)
class Slip:
    row: int
    columns: tuple[int, ...]
    value: float
    low: float
    high: float
    """`low` and `high` bound the other values."""
    name: str | None = None
    """Of the covariate or predictor, if it is not a count."""


def count_slips(past: Stock) -> Iterator[Slip]:
    """On a cyclic stock, each count is held against those of its own line, if there are enough."""
    step, counts = past.cycle or 1, past.counts
    step = step if len(counts) > step * (FEWEST_OTHERS + 1) else 1
    runs = np.nansum(counts, axis=1)
    for column, line in np.ndindex(counts.shape[1], step):
        rows = np.arange(line, len(counts), step)
        rows = rows[counts[rows, column] > 0]
        if len(rows) <= FEWEST_OTHERS:
            continue
        rows = rows[np.argsort(counts[rows, column], kind="stable")]
        fish = counts[rows, column]
        logs = np.log(fish)
        away = logs - np.median(logs)
        far = np.abs(away) > DEVIATIONS * max(1.4826 * np.median(np.abs(away)), LEAST_DEVIATION)
        # Two slips must not hide each other, so the gap is sought below each of the largest few.
        for first in range(len(rows) - max(len(rows) // 10, 1), len(rows)):
            times = fish[first] / fish[first - 1]
            if times > SURE_TIMES or (times > LEAST_TIMES and far[first]):
                for row in rows[first:].tolist():
                    if runs[row] > RUN_TIMES * runs[rows[:first]].max():
                        yield Slip(row, (column,), counts[row, column], fish[0], fish[first - 1])
                break
        is_main = np.median(fish) > 0.1 * np.median(runs[rows])
        if is_main and far[0] and fish[1] > LOW_TIMES * fish[0]:
            yield Slip(int(rows[0]), (column,), fish[0], fish[1], fish[-1])


def input_slips(past: Stock) -> Iterator[Slip]:
    """A value that a file repeats for several ages, or along a brood, is one slip."""
    for grids, of_fish in ((past.predictors, True), (past.covariates, False)):
        for name, grid in grids.items():
            values = np.unique(grid[np.isfinite(grid)])
            for value in dict.fromkeys([*values[:1], *values[-1:]]):
                others = values[values != value]
                if _astray(np.array(value), others, of_fish):
                    rows, columns = np.nonzero(grid == value)
                    ages = tuple(columns[rows == rows[-1]].tolist())
                    yield Slip(int(rows[-1]), ages, value, others[0], others[-1], name)


def without_latest_slips(past: Stock) -> Stock:
    """With each such input of the forecast year made unknown. Counts are never changed."""
    covariates, predictors = _cleared(past.covariates, False), _cleared(past.predictors, True)
    if not covariates and not predictors:
        return past
    return replace(
        past,
        covariates={**past.covariates, **covariates},
        predictors={**past.predictors, **predictors},
    )


def _cleared(grids: Mapping[str, Floats], of_fish: bool) -> dict[str, Floats]:
    """The grids that lose a value."""
    cleared = {}
    for name, grid in grids.items():
        for value in (np.fmin.reduce(grid, axis=None), np.fmax.reduce(grid, axis=None)):
            if value in grid[-1]:
                others = np.unique(grid[np.isfinite(grid) & (grid != value)])
                if _astray(np.array(value), others, of_fish):
                    cleared[name] = np.where(grid == value, np.nan, grid)
    return cleared


def _astray(value: Floats, others: Floats, of_fish: bool) -> bool:
    """`others` are sorted. What is positive may be skewed, so it must be far out on logs too."""
    if len(others) < FEWEST_INPUTS:
        return False
    low, high = others[0], others[-1]
    if of_fish:
        if value <= 0 or high <= 0:
            return False
        low = others[others > 0][0]
        times = max(value / high, low / value)
        return bool(
            times
            > min(
                max(PREDICTOR_TIMES, (high / low) ** GAP_IN_RANGES),
                UNITS_TIMES * (1 if value > high else high / low),
            )
        )
    far = max(value - high, low - value) > GAP_IN_RANGES * (high - low)
    if low > 0 and value > 0:
        far_on_logs = max(value / high, low / value) > (high / low) ** GAP_IN_RANGES
        return bool((far_on_logs and (far or value < low)) or value > UNITS_TIMES * high)
    return bool(far)
