"""Telling whether a stock's runs rise and fall in a two-year or a four-year cycle."""

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.stock.stock import Stock

YEARS_LOOKED_AT = 32
FEWEST_YEARS = 6
UNLIKELY = 0.002
"""The p-value under which the lines are taken to differ."""
UNLIKELY_FOUR = 0.01
"""The same, for four lines against two."""
LEAST_FOLD = 2.7
"""How many times the weakest line the strongest must be."""
EMPTY_YEARS = 3


def cycle_length(past: Stock) -> int:
    """The analyst's choice, or else what the species, the ages and the record show. 1 is none."""
    if past.cycle:
        return past.cycle
    return 2 if returns_at_two(past) else _shown_by(past.runs[-YEARS_LOOKED_AT - 1 :])


def returns_at_two(stock: Stock) -> bool:
    """Such fish, as pink salmon are, make separate populations of the odd and the even years."""
    return "pink" in stock.species.lower() or {age.years for age in stock.ages} == {2}


def line_rows(past: Stock) -> Integers:
    """The earlier rows of the forecast year's own line, oldest first. With no cycle, all are."""
    step, now = past.cycle or 1, len(past.counts) - 1
    return np.arange(now % step, now, step)


def empty_line_years(past: Stock) -> Integers:
    """The line's latest years, if it had no fish in any of them. Otherwise none."""
    rows = line_rows(past)
    rows = rows[np.isfinite(past.runs[rows])][-EMPTY_YEARS:]
    is_empty = (past.cycle or 1) > 1 and len(rows) > 1 and not past.runs[rows].any()
    return past.years[rows if is_empty else rows[:0]]


def _shown_by(runs: Floats) -> int:
    """By F-tests of a mean for each line, on the logs of the runs about their trend."""
    from scipy.special import fdtrc

    years = np.flatnonzero(np.isfinite(runs))
    if len(years) < FEWEST_YEARS or not (runs > 0).any():
        return 1
    least = runs[runs > 0].min()
    # Among a handful of fish, a zero is no different from a one.
    logs = np.log(np.maximum(runs[years], least if least < 5 else least / 20))
    fits = {length: _fit(years, logs, length) for length in (1, 2, 4)}

    def p_value(fewer: int, more: int) -> float:
        (coarse, _, _), (fine, freedom, _) = fits[fewer], fits[more]
        return float(
            fdtrc(more - fewer, freedom, (coarse - fine) / (more - fewer) / fine * freedom)
        )

    if fits[4][2] > LEAST_FOLD and p_value(1, 4) < UNLIKELY and p_value(2, 4) < UNLIKELY_FOUR:
        return 4
    return 2 if fits[2][2] > LEAST_FOLD and p_value(1, 2) < UNLIKELY else 1


def _fit(years: Integers, logs: Floats, length: int) -> tuple[float, int, float]:
    """The sum of squares left, its degrees of freedom, and the strongest line over the weakest."""
    lines = [years % length == line for line in np.unique(years % length)]
    trend = [years, years**2] if len(years) >= 2 * FEWEST_YEARS else []
    design = np.column_stack([*trend, *lines]).astype(float)
    estimates = np.linalg.lstsq(design, logs)[0]
    squares = float(((logs - design @ estimates) ** 2).sum()) + 1e-9
    return squares, len(logs) - design.shape[1], float(np.exp(np.ptp(estimates[len(trend) :])))
