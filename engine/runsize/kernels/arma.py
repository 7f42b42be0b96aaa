"""The likelihood and forecast of an ARIMA model with given coefficients.

The series is differenced and run through a Kalman filter. A missing year is filled with zero and
given a regressor of its own; taking those regressors out again leaves exactly the likelihood of
the observed years (Gómez, Maravall and Peña 1999). The year to forecast is one more such gap.
"""

import math
from typing import NamedTuple

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.kernels.jit import entry, inner
from runsize.kernels.polynomials import to_partials

MAX_ORDER = 5
LEAST_VARIANCE = 1e-16
"""Keeps the likelihood of a perfect fit finite."""

SERIES, ONES, FIRST_GAP = range(3)
"""The rows of `columns`, `errors` and `states`."""
AR, MA, AR_COVARIANCE, GAIN, CHANGE, WEIGHT, SPARE = range(7)
"""The rows of `vectors`."""
MEAN = 2 * MAX_ORDER
"""A row of coefficients holds the AR terms, then from MAX_ORDER the MA terms, then the mean."""


class Workspace(NamedTuple):
    columns: Floats
    errors: Floats
    states: Floats
    vectors: Floats


class Problem(NamedTuple):
    """A differenced series, laid out in the workspace, and the form to fit to it."""

    space: Workspace
    years: int
    gaps: int
    p: int
    q: int
    mean: float
    """NaN where it is to be estimated."""


def workspace(width: int) -> Workspace:
    columns, years = width + FIRST_GAP + 1, max(width + 1, 4 * MAX_ORDER)
    return Workspace(
        columns=np.zeros((columns, years)),
        errors=np.zeros((columns, years)),
        states=np.zeros((columns, MAX_ORDER + 1)),
        vectors=np.zeros((SPARE + 1, years)),
    )


@inner
def lay_out(row: Floats, end: int, d: int, columns: Floats) -> tuple[int, int]:
    """Differences the years before `end`, which may lie past the row. Returns years and gaps."""
    years = gaps = 0
    for t in range(end):
        known = t < len(row) and not math.isnan(row[t])
        if known or years or t == len(row):
            columns[SERIES, years] = row[t] if known else 0.0
            columns[ONES, years] = 1.0
            if not known:
                for year in range(end):
                    columns[FIRST_GAP + gaps, year] = 1.0 if year == years else 0.0
                gaps += 1
            years += 1
    for _ in range(d):
        years -= 1
        for c in range(FIRST_GAP + gaps):
            for t in range(years):
                columns[c, t] = columns[c, t + 1] - columns[c, t]
    return years, gaps


@inner
def known_end(row: Floats) -> int:
    """One past the last year that is known."""
    end = len(row)
    while end and math.isnan(row[end - 1]):
        end -= 1
    return end


@inner
def _start_filter(vectors: Floats, p: int, q: int, size: int) -> float:
    """Turns the partial autocorrelations in AR into coefficients, by Durbin and Levinson.

    Puts the autocovariances from lag 1 in GAIN and CHANGE, and returns the variance.
    """
    ar, ma, pure = vectors[AR], vectors[MA], vectors[AR_COVARIANCE]
    pure[0] = unexplained = 1.0
    for k in range(size + q):
        correlation = 0.0
        for i in range(k if k < p else p):
            correlation += ar[i] * pure[k - i]
        if k < p:
            partial = ar[k]
            correlation += partial * unexplained
            unexplained *= 1 - partial * partial
            for i in range((k + 1) // 2):
                near, far = ar[i], ar[k - 1 - i]
                ar[i], ar[k - 1 - i] = near - partial * far, far - partial * near
        pure[k + 1] = correlation
    covariance = 0.0
    for lag in range(size, -1, -1):
        covariance = 0.0
        for i in range(q + 1):
            for j in range(q + 1):
                weight = (ma[i - 1] if i else 1.0) * (ma[j - 1] if j else 1.0)
                covariance += weight * pure[abs(lag + i - j)]
        covariance /= unexplained
        if lag:
            vectors[GAIN, lag - 1] = vectors[CHANGE, lag - 1] = covariance
    return covariance


@inner
def _advance(state: Floats, ar: Floats, p: int, size: int) -> None:
    """Moves a state, the forecasts for the next `size` years, on by one year."""
    furthest = 0.0
    for i in range(p):
        furthest += ar[i] * state[size - 1 - i]
    for i in range(size - 1, -1, -1):
        state[i], furthest = furthest, state[i]


@inner
def _filter(problem: Problem) -> float:
    """Finds each column's one-step errors and their weights. Returns the log determinant.

    The Chandrasekhar recursions update the gain without its covariance matrix (Mélard 1984).
    """
    columns, errors, states, vectors = problem.space
    ar, gain, change = vectors[AR], vectors[GAIN], vectors[CHANGE]
    p, size = problem.p, problem.p if problem.p > problem.q else problem.q + 1
    variance = _start_filter(vectors, p, problem.q, size)
    for c in range(FIRST_GAP + problem.gaps):
        for i in range(size):
            states[c, i] = 0.0
    determinant = 1.0
    for t in range(problem.years):
        weight = vectors[WEIGHT, t] = 1 / variance
        determinant *= variance if variance > 0 else math.nan
        for c in range(FIRST_GAP + problem.gaps):
            error = errors[c, t] = columns[c, t] - states[c, 0]
            _advance(states[c], ar, p, size)
            for i in range(size):
                states[c, i] += gain[i] * weight * error
        partial = change[0] * weight
        variance -= partial * change[0]
        _advance(change, ar, p, size)
        for i in range(size):
            gain[i], change[i] = gain[i] - partial * change[i], change[i] - partial * gain[i]
    return math.log(determinant)


@inner
def _product(problem: Problem, first: Floats, second: Floats) -> float:
    total = 0.0
    for t in range(problem.years):
        total += first[t] * second[t] * problem.space.vectors[WEIGHT, t]
    return total


@inner
def _remove_gaps(problem: Problem, count: int) -> float:
    """Regresses the first gaps out of the other columns. Returns their log determinant."""
    errors = problem.space.errors
    log_determinant = 0.0
    for gap in range(FIRST_GAP, FIRST_GAP + count):
        size = _product(problem, errors[gap], errors[gap])
        log_determinant += math.log(size)
        for c in range(FIRST_GAP + problem.gaps):
            if c < FIRST_GAP or c > gap:
                slope = _product(problem, errors[c], errors[gap]) / size
                for t in range(problem.years):
                    errors[c, t] -= slope * errors[gap, t]
    return log_determinant


@inner
def remove_mean(problem: Problem) -> tuple[float, float]:
    """Takes the mean out of the series' errors. Returns it, and their sum of squares."""
    series, ones = problem.space.errors[SERIES], problem.space.errors[ONES]
    mean = problem.mean
    if math.isnan(mean):
        mean = _product(problem, series, ones) / _product(problem, ones, ones)
    for t in range(problem.years):
        series[t] -= mean * ones[t]
    return mean, _product(problem, series, series) + LEAST_VARIANCE


@inner
def likelihood(problem: Problem) -> tuple[float, float, float]:
    """The log likelihood, mean and sum of squares, given partial autocorrelations in AR."""
    log_determinant = _filter(problem) + _remove_gaps(problem, problem.gaps)
    mean, squares = remove_mean(problem)
    n = problem.years - problem.gaps
    return -(n * (math.log(2 * math.pi * squares / n) + 1) + log_determinant) / 2, mean, squares


@entry
def forecast_rows(
    rows: Floats, forms: Integers, coefficients: Floats, space: Workspace, out: Floats
) -> None:
    """Writes each row's forecast, its variance over σ², and the log likelihood."""
    for r in range(len(rows)):
        p, d, q = forms[r, 0], forms[r, 1], forms[r, 2]
        years, gaps = lay_out(rows[r], rows.shape[1] + 1, d, space.columns)
        for i in range(MAX_ORDER):
            space.vectors[AR, i] = coefficients[r, i]
            space.vectors[MA, i] = coefficients[r, MAX_ORDER + i]
        if years < gaps or not to_partials(space.vectors[AR], p):
            continue
        problem = Problem(space, years, gaps, p, q, coefficients[r, MEAN])
        log_determinant = _filter(problem) + _remove_gaps(problem, gaps - 1)
        _, squares = remove_mean(problem)
        last = space.errors[FIRST_GAP + gaps - 1]
        size = _product(problem, last, last)
        forecast = -_product(problem, space.errors[SERIES], last) / size
        squares -= size * forecast * forecast
        n = years - gaps
        fit = n * (math.log(2 * math.pi * squares / n) + 1) + log_determinant + math.log(size)
        out[r, 0], out[r, 1], out[r, 2] = forecast, 1 / size, -fit / 2
