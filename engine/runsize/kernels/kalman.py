"""Regression with an intercept that drifts: y = a(t) + b·x + e, where a(t) is a random walk.

Source: Holt and Peterman 2004. The intercept starts at its least-squares value, and the first
year is left out of the likelihood.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from runsize.arrays import Floats
from runsize.kernels import optimiser
from runsize.kernels.jit import entry, inner
from runsize.kernels.threads import in_parts

LEAST_VARIANCE = 1e-12
STARTS = np.array([(1.0, 0.05), (0.7, 0.5), (0.1, 1.0)])
"""The likelihood may have a peak for noise alone, for drift alone, and for both."""

SLOPE, NOISE, DRIFT, MISFIT = range(4)
"""A row of estimates."""
RESPONSE, PREDICTOR, VARIANCE = range(3)
"""The rows of the filter's record: its level for each of the two series, and their variance."""


@dataclass(frozen=True)
class KalmanFits:
    """One fit in each row. Its numbers are NaN if it failed."""

    slope: Floats
    noise: Floats
    """The standard deviation of e."""
    drift: Floats
    """The standard deviation of a year's step in the intercept."""
    log_likelihood: Floats
    intercepts: Floats
    """Smoothed, for each year."""
    predicted: Floats
    """Each year's y, from its x and the years before it."""


def fit(y: Floats, x: Floats, start_variance: float, centred: bool = False) -> KalmanFits:
    """Fits by maximum likelihood, given the variance of the first intercept.

    With `centred`, that first guess is of the line's height at the mean x and not at zero, so
    that adding a constant to x cannot change the fit.
    """
    known = np.isfinite(y + x)
    n = known.sum(axis=1)

    def mean(rows: Floats) -> Floats:
        return np.where(known, rows, 0).sum(axis=1, keepdims=True) / n[:, np.newaxis]

    def about_mean(rows: Floats) -> tuple[Floats, Floats]:
        rows = np.where(known, rows, np.nan)
        # Measured from its largest value, a constant series has exactly that mean.
        top = np.fmax.reduce(rows, axis=1, keepdims=True)
        centre = top + mean(rows - top)
        return rows - centre, centre

    # The kernel works on what least squares leaves, in units of its own spread.
    with np.errstate(all="ignore"):
        (y, y_mean), (x, x_mean) = about_mean(y), about_mean(x)
        x_unit = np.sqrt(mean(x**2))
        x_unit[x_unit <= 1e-12 * np.abs(x_mean)] = np.inf
        x = x / x_unit
        plain_slope = mean(x * y)
        residuals = y - plain_slope * x
        unit = np.sqrt(mean(residuals**2))
        exact = unit <= 1e-12 * np.abs(y_mean)
        unit[exact] = 0.0
        divisor = np.where(exact, 1.0, unit)
    offsets = np.zeros_like(x_mean) if centred else x_mean / x_unit
    found, paths = _fitted(residuals / divisor, x + offsets, start_variance / divisor[:, 0] ** 2)
    extra = unit * found[:, [SLOPE]]
    slope = (plain_slope + extra) / x_unit
    with np.errstate(all="ignore"):
        log_likelihood = -(n - 1) * (found[:, MISFIT] + np.log(np.sqrt(2 * np.pi) * unit[:, 0]))
    return KalmanFits(
        slope=slope[:, 0],
        noise=unit[:, 0] * found[:, NOISE],
        drift=unit[:, 0] * found[:, DRIFT],
        log_likelihood=log_likelihood,
        intercepts=y_mean - slope * x_mean + extra * offsets + unit * paths[:, 0],
        predicted=y_mean + plain_slope * x + unit * paths[:, 1],
    )


def _fitted(y: Floats, x: Floats, start_variances: Floats) -> tuple[Floats, Floats]:
    """By row: the estimates, and the paths of the intercept and of the predictions."""
    y, x = np.ascontiguousarray(y), np.ascontiguousarray(x)
    found = np.full((len(y), MISFIT + 1), np.nan)
    paths = np.full((len(y), 2, y.shape[1]), np.nan)

    def fit_part(at: slice) -> None:
        work = optimiser.workspace(), np.zeros(2), np.zeros((3, y.shape[1]))
        _fit_rows(y[at], x[at], start_variances[at], *work, found[at], paths[at])

    in_parts(len(y), fit_part)
    return found, paths


class _Problem(NamedTuple):
    y: Floats
    x: Floats
    start_variance: float
    record: Floats
    estimates: Floats


@inner
def _misfit(spreads: Floats, problem: _Problem) -> float:
    """Minus the log likelihood of a year, but for a constant. Fills in the record and estimates.

    The filter is linear, so running it on y and on x gives the best slope by least squares.
    """
    y, x, variance, record, estimates = problem
    noise, drift = spreads[0] * spreads[0] + LEAST_VARIANCE, spreads[1] * spreads[1]
    y_level = x_level = yy = xy = xx = logs = 0.0
    n = 0
    for t in range(len(y)):
        if n:
            variance += drift
        if not math.isnan(y[t]):
            y_error, x_error, total = y[t] - y_level, x[t] - x_level, variance + noise
            if n:
                yy += y_error * y_error / total
                xy += x_error * y_error / total
                xx += x_error * x_error / total
                logs += math.log(total)
            y_level += variance / total * y_error
            x_level += variance / total * x_error
            variance *= noise / total
            n += 1
        record[RESPONSE, t], record[PREDICTOR, t], record[VARIANCE, t] = y_level, x_level, variance
    slope = xy / xx if xx > 0 else 0.0
    estimates[SLOPE], estimates[NOISE], estimates[DRIFT] = slope, math.sqrt(noise), abs(spreads[1])
    estimates[MISFIT] = (logs + yy - slope * xy) / (2 * (n - 1)) if n > 3 else math.nan
    return estimates[MISFIT]


_minimise = optimiser.minimiser(_misfit, 1e-12, 200)


@inner
def _smooth(problem: _Problem, intercepts: Floats, predicted: Floats) -> None:
    """The Rauch-Tung-Striebel pass, back through the filter's record."""
    record, slope = problem.record, problem.estimates[SLOPE]
    drift = problem.estimates[DRIFT] * problem.estimates[DRIFT]
    last = len(intercepts) - 1
    for t in range(last, -1, -1):
        intercepts[t] = filtered = record[RESPONSE, t] - slope * record[PREDICTOR, t]
        if t < last:
            predicted[t + 1] = filtered + slope * problem.x[t + 1]
            if record[VARIANCE, t] > 0:
                share = record[VARIANCE, t] / (record[VARIANCE, t] + drift)
                intercepts[t] += share * (intercepts[t + 1] - filtered)


@entry
def _fit_rows(
    y: Floats,
    x: Floats,
    start_variances: Floats,
    work: Floats,
    spreads: Floats,
    record: Floats,
    found: Floats,
    paths: Floats,
) -> None:
    for r in range(len(y)):
        problem = _Problem(y[r], x[r], start_variances[r], record, found[r])
        best, noise, drift = math.inf, math.nan, math.nan
        for start in range(len(STARTS)):
            spreads[0], spreads[1] = STARTS[start, 0], STARTS[start, 1]
            misfit = _minimise(spreads, problem, work)[0]
            if misfit < best - 1e-9:
                best, noise, drift = misfit, spreads[0], spreads[1]
        spreads[0], spreads[1] = noise, drift
        _misfit(spreads, problem)
        _smooth(problem, paths[r, 0], paths[r, 1])
