"""The likelihood of an exponential smoothing model with given parameters.

Each year's step waits on the last, which leaves most of a processor idle. So the model is run in
several lanes at once: the first for the parameters, and one for each of them nudged. That gives
the optimiser its gradient at little extra cost.
"""

import math
from typing import NamedTuple

import numpy as np

from runsize.arrays import Floats
from runsize.kernels.jit import inner
from runsize.kernels.optimiser import GRADIENT_STEP

LEAST_WEIGHT, MOST_WEIGHT = 0.0001, 0.9999
LEAST_DAMPING, MOST_DAMPING = 0.8, 0.98
LEAST_SQUARES = 1e-16
"""Keeps the likelihood of a perfect fit finite."""

ALPHA, LEVEL, BETA, TREND, PHI, SQUARES, MISFIT = range(7)
"""A row of estimates. A form uses the first two, four or five."""

LANES = 8
"""Six would do, but vector instructions take two or four at a time."""
QUANTITIES = 10
ALPHAS, LEVELS, BETAS, TRENDS, PHIS, SUMS, MISFITS, FORECASTS, PRODUCTS, LOGS = range(
    0, QUANTITIES * LANES, LANES
)
"""Where each quantity's lanes begin, in one array: the compiler must see that they never overlap.
The product of the errors' scales is moved into the logs whenever it nears overflow.
"""


class Problem(NamedTuple):
    series: Floats
    """From its first known year."""
    origin: float
    multiplicative: bool
    lanes: Floats
    estimates: Floats
    path: Floats
    """The forecast for each year of the series, and for the next."""


def new_lanes() -> Floats:
    return np.zeros(QUANTITIES * LANES)


@inner
def _bent(x: float, parameter: int, problem: Problem) -> float:
    """Unlike a logistic curve, a sine lets the optimiser reach a bound, where the peak often is."""
    if parameter == LEVEL:
        return problem.origin + math.exp(x) if problem.multiplicative else x
    return x / len(problem.series) if parameter == TREND else math.sin(x)


@inner
def _between(low: float, high: float, sine: float) -> float:
    return low + (high - low) * sine * sine


@inner
def _line_up(x: Floats, problem: Problem) -> None:
    lanes, n = problem.lanes, len(x)
    for i in range(n):
        plain = _bent(x[i], i, problem)
        for lane in range(LANES):
            lanes[i * LANES + lane] = plain
        lanes[i * LANES + i + 1] = _bent(x[i] + GRADIENT_STEP, i, problem)
    for lane in range(LANES):
        alpha = lanes[ALPHAS + lane] = _between(LEAST_WEIGHT, MOST_WEIGHT, lanes[ALPHAS + lane])
        beta = _between(LEAST_WEIGHT, alpha, lanes[BETAS + lane]) if n > BETA else 0.0
        phi = _between(LEAST_DAMPING, MOST_DAMPING, lanes[PHIS + lane]) if n > PHI else 1.0
        trend = lanes[TRENDS + lane] if n > TREND else 0.0
        # The optimiser moves the first forecast, which depends on the trend less than the level.
        lanes[LEVELS + lane] -= phi * trend
        lanes[BETAS + lane], lanes[PHIS + lane], lanes[TRENDS + lane] = beta, phi, trend
        lanes[SUMS + lane], lanes[PRODUCTS + lane], lanes[LOGS + lane] = LEAST_SQUARES, 1.0, 0.0


@inner
def _step(lanes: Floats, count: float, origin: float, multiplicative: bool) -> None:
    """Moves every lane on by a year, whose count may be missing.

    Numba uses vector instructions here only while the loop's length is unknown to it, and the
    division is under no condition.
    """
    known, extreme = not math.isnan(count), 0
    for lane in range(len(lanes) // QUANTITIES):
        trend = lanes[TRENDS + lane] * lanes[PHIS + lane]
        level = lanes[FORECASTS + lane] = lanes[LEVELS + lane] + trend
        error = count - level if known else 0.0
        size = level - origin if known and multiplicative else 1.0
        lanes[SUMS + lane] += (error / size) * (error / size)
        product = lanes[PRODUCTS + lane] * (size if size > 0 else math.nan)
        lanes[PRODUCTS + lane] = product
        extreme += (product <= 1e-100) | (product >= 1e100)
        lanes[LEVELS + lane] = level + lanes[ALPHAS + lane] * error
        lanes[TRENDS + lane] = trend + lanes[BETAS + lane] * error
    for lane in range(LANES if extreme else 0):
        if not 1e-100 < lanes[PRODUCTS + lane] < 1e100:
            lanes[LOGS + lane] += math.log(lanes[PRODUCTS + lane])
            lanes[PRODUCTS + lane] = 1.0


@inner
def misfit(x: Floats, problem: Problem) -> float:
    """Minus the log likelihood of a year, but for a constant. Fills in the estimates and path.

    It is NaN if errors are multiplicative and a forecast is not above zero.
    """
    series, origin, multiplicative, lanes, estimates, path = problem
    _line_up(x, problem)
    for i in range(SQUARES):
        estimates[i] = lanes[i * LANES]
    n = 0
    for t in range(len(series) + 1):
        count = series[t] if t < len(series) else math.nan
        _step(lanes, count, origin, multiplicative)
        path[t] = lanes[FORECASTS]
        n += not math.isnan(count)
    for lane in range(len(x) + 1):
        logs = lanes[LOGS + lane] + math.log(lanes[PRODUCTS + lane])
        lanes[MISFITS + lane] = math.log(lanes[SUMS + lane]) / 2 + logs / n
    estimates[SQUARES], estimates[MISFIT] = lanes[SUMS], lanes[MISFITS]
    return estimates[MISFIT]


@inner
def nudged(_: Floats, parameter: int, problem: Problem) -> float:
    return problem.lanes[MISFITS + parameter + 1]
