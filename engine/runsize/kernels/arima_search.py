"""Estimating an ARIMA model, and the stepwise choice of its form (Hyndman and Khandakar 2008)."""

import math
from typing import NamedTuple

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.kernels import arma, optimiser
from runsize.kernels.arma import (
    AR,
    ERRORS,
    MA,
    MAX_ORDER,
    MEAN,
    ONES,
    SERIES,
    SPARE,
    WEIGHT,
    Problem,
)
from runsize.kernels.jit import entry, inner
from runsize.kernels.polynomials import make_invertible, roots_beyond, to_partials

KPSS_LIMIT = 0.463
"""The 5% point of the level KPSS statistic."""
MOST_DIFFERENCES = 2
NEAREST_ROOT = 1.01
AUTOMATIC = -1

STARTS = 5
MOVES = np.array(
    [
        *[(2, 2, 0), (0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)],
        *[(-1, 0, 0), (0, -1, 0), (1, 0, 0), (0, 1, 0)],
        *[(-1, -1, 0), (-1, 1, 0), (1, -1, 0), (1, 1, 0), (0, 0, 1)],
    ]
)
"""Changes to p, to q and to having a mean: five from (0, 0) to start, then from the best."""

LIKELIHOOD, SQUARES, AICC = range(MEAN + 1, MEAN + 4)
"""A row of estimates holds the coefficients, and then these."""


class Workspace(NamedTuple):
    table: Floats
    optimiser: Floats
    parameters: Floats
    estimates: Floats
    roots: Floats


def workspace(width: int) -> Workspace:
    return Workspace(
        table=arma.new_table(width),
        optimiser=optimiser.workspace(),
        parameters=np.zeros(2 * MAX_ORDER),
        estimates=np.zeros(AICC + 1),
        roots=np.zeros((2, MAX_ORDER + 1), complex),
    )


@inner
def _kpss(series: Floats, n: int) -> float:
    """The statistic for level stationarity, with Bartlett weights. It centres the series."""
    mean = 0.0
    for t in range(n):
        mean += series[t] / n
    lags = int(3 * math.sqrt(n) / 13)
    running = wander = variance = 0.0
    for t in range(n):
        series[t] -= mean
        running += series[t]
        wander += running * running
        variance += series[t] * series[t]
        for lag in range(1, (lags if lags < t else t) + 1):
            variance += 2 * (1 - lag / (lags + 1)) * series[t] * series[t - lag]
    return wander / (n * variance) if variance > arma.LEAST_VARIANCE else 0.0


@inner
def _differences(row: Floats, series: Floats) -> int:
    n = 0
    for t in range(len(row)):
        if not math.isnan(row[t]):
            series[n] = row[t]
            n += 1
    d = 0
    while d < MOST_DIFFERENCES and _kpss(series, n - d) > KPSS_LIMIT:
        d += 1
        for t in range(n - d):
            series[t] = series[t + 1] - series[t]
    return d


@inner
def _known_end(row: Floats) -> int:
    end = len(row)
    while end and math.isnan(row[end - 1]):
        end -= 1
    return end


@inner
def _small_conditional_errors(x: Floats, problem: Problem) -> None:
    """The loop of `_conditional_misfit` for small forms, with the past held in variables."""
    table, years, _, p, q, _ = problem
    ar1, ar2, ar3 = x[0] if p > 0 else 0.0, x[1] if p > 1 else 0.0, x[2] if p > 2 else 0.0
    ma1, ma2 = x[p] if q > 0 else 0.0, x[p + 1] if q > 1 else 0.0
    value1 = value2 = value3 = series1 = series2 = ones1 = ones2 = 0.0
    for t in range(years):
        value, series, ones = table[SERIES, t], 0.0, 0.0
        if t >= p:
            series = value - ar1 * value1 - ar2 * value2 - ar3 * value3
            series = series - ma1 * series1 - ma2 * series2
            ones = 1.0 - ar1 - ar2 - ar3 - ma1 * ones1 - ma2 * ones2
        table[SERIES + ERRORS, t], table[ONES + ERRORS, t], table[WEIGHT, t] = series, ones, 1.0
        value1, value2, value3 = value, value1, value2
        series1, series2, ones1, ones2 = series, series1, ones, ones1


@inner
def _conditional_misfit(x: Floats, problem: Problem) -> float:
    """Half the log of the sum of squares, given the first p years and no earlier shocks."""
    table, years, _, p, q, _ = problem
    if p <= 3 and q <= 2:
        _small_conditional_errors(x, problem)
        return math.log(arma.sum_of_squares(problem)[0]) / 2
    for t in range(years):
        series = ones = 0.0
        if t >= p:
            series, ones = table[SERIES, t], 1.0
            for i in range(p):
                series -= x[i] * table[SERIES, t - 1 - i]
                ones -= x[i]
            for i in range(q if q < t else t):
                series -= x[p + i] * table[SERIES + ERRORS, t - 1 - i]
                ones -= x[p + i] * table[ONES + ERRORS, t - 1 - i]
        table[SERIES + ERRORS, t], table[ONES + ERRORS, t], table[WEIGHT, t] = series, ones, 1.0
    return math.log(arma.sum_of_squares(problem)[0]) / 2


_minimise_conditional = optimiser.minimiser(_conditional_misfit, 1e-8, 100)
_minimise_exact = optimiser.minimiser(arma.misfit, 1e-8, 100)


@inner
def _estimate(problem: Problem, space: Workspace, choosing: bool) -> float:
    """Fills in the estimates, and returns the AICc. It is infinite if the form is turned down."""
    p, q, table, found = problem.p, problem.q, problem.table, space.estimates
    n, k = problem.years - problem.gaps, p + q + 1 + math.isnan(problem.mean)
    if n - k - 1 <= 0:
        return math.inf
    x = space.parameters[: p + q]
    for i in range(p + q):
        x[i] = 0.0
    started = problem.gaps == 0 and _minimise_conditional(x, problem, space.optimiser)[1]
    stationary = started and to_partials(x, p)
    if choosing and started and not stationary:
        return math.inf
    for i in range(p + q):
        x[i] = 0.0 if not stationary else math.atanh(x[i]) if i < p else x[i]
    make_invertible(x[p:], q, space.roots)
    _minimise_exact(x, problem, space.optimiser)
    make_invertible(x[p:], q, space.roots)
    found[LIKELIHOOD] = -n * arma.misfit(x, problem)
    found[SQUARES], found[MEAN] = arma.sum_of_squares(problem)
    found[AICC] = -2 * found[LIKELIHOOD] + 2 * k * n / (n - k - 1)
    for i in range(MAX_ORDER):
        found[i] = table[AR, i] if i < p else 0.0
        found[MAX_ORDER + i] = table[MA, i] if i < q else 0.0
    safe = roots_beyond(NEAREST_ROOT, table[AR], p, -1.0, table[SPARE])
    safe = safe and roots_beyond(NEAREST_ROOT, table[MA], q, 1.0, table[SPARE])
    return found[AICC] if math.isfinite(found[AICC]) and (safe or not choosing) else math.inf


@entry
def fit_rows(
    rows: Floats,
    origins: Floats,
    forms: Integers,
    out: Floats,
    tried: Floats,
    table: Floats,
    work: Floats,
    parameters: Floats,
    estimates: Floats,
    roots: Floats,
) -> None:
    """Fits each row's form (p, d, q, mean), or chooses one where p is AUTOMATIC.

    A form without a mean reverts to the row's origin, and is not tried if that is NaN. `tried`
    comes full of NaN, and takes the AICc of each candidate by row, p, q and mean.
    """
    space = Workspace(table, work, parameters, estimates, roots)
    for r in range(len(rows)):
        row, form = rows[r], forms[r]
        choosing = form[0] == AUTOMATIC
        if choosing:
            form[1] = _differences(row, space.table[SPARE])
            form[0], form[2], form[3] = 0, 0, form[1] == 0
        d = form[1]
        years, gaps = arma.lay_out(row, _known_end(row), d, space.table)
        origin = 0.0 if d else origins[r]
        most = (years + d - gaps) // 3 if choosing else MAX_ORDER
        best, move = math.inf, 0
        while move < (len(MOVES) if choosing else 1):
            p, q, mean = form[0], form[2], form[3]
            if choosing:
                if move < STARTS:
                    p, q, mean = 0, 0, 1 if d == 0 else 0
                p, q, mean = p + MOVES[move, 0], q + MOVES[move, 1], mean ^ MOVES[move, 2]
            move += 1
            allowed = 0 <= p <= most and 0 <= q <= most and p <= MAX_ORDER and q <= MAX_ORDER
            allowed = allowed and (d == 0 if mean else not math.isnan(origin))
            if not allowed or not math.isnan(tried[r, p, q, mean]):
                continue
            problem = Problem(space.table, years, gaps, p, q, math.nan if mean else origin)
            aicc = tried[r, p, q, mean] = _estimate(problem, space, choosing)
            if aicc < best:
                best, form[0], form[2], form[3] = aicc, p, q, mean
                for i in range(AICC + 1):
                    out[r, i] = space.estimates[i]
                move = STARTS if move > STARTS else move
