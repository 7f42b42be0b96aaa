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
SMALL_STATE = 3
"""Enough for ARIMA(3,d,2), and so for nearly every form that a search tries."""

MEAN = 2 * MAX_ORDER
"""A row of coefficients holds the AR terms, then from MAX_ORDER the MA terms, then the mean."""

AR, MA, COVARIANCE, GAIN, CHANGE, WEIGHT, SPARE = range(7)
"""The first rows of the table in which all the work is done."""
ERRORS, STATE, SLOPE, ROWS_EACH = range(1, 5)
"""After those, each regressor has a row of values, with these rows below it."""
SERIES, ONES, FIRST_GAP = range(SPARE + 1, SPARE + 1 + 3 * ROWS_EACH, ROWS_EACH)


class Problem(NamedTuple):
    """A differenced series, laid out in the table, and the form to fit to it."""

    table: Floats
    years: int
    gaps: int
    p: int
    q: int
    mean: float
    """NaN where it is to be estimated."""


def new_table(width: int) -> Floats:
    """Large enough even if every year, and the one to forecast, is missing."""
    return np.zeros((FIRST_GAP + ROWS_EACH * (width + 1), max(width + 1, 4 * MAX_ORDER)))


@inner
def lay_out(row: Floats, end: int, d: int, table: Floats) -> tuple[int, int]:
    """Differences the years before `end`, which may be one past the row. Returns years and gaps."""
    years = gaps = 0
    for t in range(end):
        known = t < len(row) and not math.isnan(row[t])
        if known or years or t == len(row):
            table[SERIES, years] = row[t] if known else 0.0
            table[ONES, years] = 1.0
            if not known:
                for year in range(end):
                    table[FIRST_GAP + ROWS_EACH * gaps, year] = 1.0 if year == years else 0.0
                gaps += 1
            years += 1
    for _ in range(d):
        years -= 1
        for c in range(SERIES, FIRST_GAP + ROWS_EACH * gaps, ROWS_EACH):
            for t in range(years):
                table[c, t] = table[c, t + 1] - table[c, t]
    return years, gaps


@inner
def _autocovariances(table: Floats, p: int, q: int, lags: int) -> None:
    """Fills COVARIANCE, and turns the partial autocorrelations in AR into coefficients.

    The Durbin-Levinson recursion gives the AR part's own, and the MA terms then mix them.
    """
    ar, ma, pure = table[AR], table[MA], table[SPARE]
    pure[0] = unexplained = 1.0
    for k in range(lags + q):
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
    for lag in range(lags + 1):
        covariance = 0.0
        for i in range(q + 1):
            for j in range(q + 1):
                weight = (ma[i - 1] if i else 1.0) * (ma[j - 1] if j else 1.0)
                covariance += weight * pure[abs(lag + i - j)]
        table[COVARIANCE, lag] = covariance / unexplained


@inner
def _first_three(table: Floats, row: int, size: int) -> tuple[float, float, float]:
    return table[row, 0], table[row, 1] if size > 1 else 0.0, table[row, 2] if size > 2 else 0.0


@inner
def _filter_small(table: Floats, years: int, size: int) -> float:
    """The loop of `_filter`, for a small state and no gaps, which is where most time goes.

    It does the same sums in the same order, but in variables that stay in the processor.
    """
    ar0, ar1, ar2 = _first_three(table, AR, size)
    gain0, gain1, gain2 = change0, change1, change2 = _first_three(table, GAIN, size)
    series0 = series1 = series2 = ones0 = ones1 = ones2 = 0.0
    variance, determinant = table[COVARIANCE, 0], 1.0
    for t in range(years):
        weight = table[WEIGHT, t] = 1 / variance
        determinant *= variance if variance > 0 else math.nan
        step0, step1, step2 = gain0 * weight, gain1 * weight, gain2 * weight
        error = table[SERIES + ERRORS, t] = table[SERIES, t] - series0
        series0, series1, series2 = (
            series1 + (ar0 * series0 + step0 * error),
            series2 + (ar1 * series0 + step1 * error),
            ar2 * series0 + step2 * error,
        )
        error = table[ONES + ERRORS, t] = 1 - ones0
        ones0, ones1, ones2 = (
            ones1 + ar0 * ones0 + step0 * error,
            ones2 + ar1 * ones0 + step1 * error,
            ar2 * ones0 + step2 * error,
        )
        change = change0
        variance -= change * change * weight
        moved0, moved1, moved2 = change1 + ar0 * change, change2 + ar1 * change, ar2 * change
        gain0, change0 = gain0 - change * weight * moved0, moved0 - change * step0
        gain1, change1 = gain1 - change * weight * moved1, moved1 - change * step1
        gain2, change2 = gain2 - change * weight * moved2, moved2 - change * step2
    return math.log(determinant)


@inner
def _filter(problem: Problem) -> float:
    """Finds each regressor's one-step errors, and their weights. Returns the log determinant.

    The Chandrasekhar recursions update the gain without its covariance matrix (Mélard 1984).
    """
    table, years, gaps, p, q, _ = problem
    size, end = p if p > q else q + 1, FIRST_GAP + ROWS_EACH * gaps
    _autocovariances(table, p, q, size)
    for i in range(size + 1):
        gain = table[COVARIANCE, i + 1] if i < size else 0.0
        for j in range(i if i < size else 0):
            gain -= table[AR, j] * table[COVARIANCE, i - j]
        table[GAIN, i] = table[CHANGE, i] = gain
        table[AR, i] = table[AR, i] if i < p else 0.0
        for c in range(SERIES, end, ROWS_EACH):
            table[c + STATE, i] = 0.0
    if size <= SMALL_STATE and not gaps:
        return _filter_small(table, years, size)
    variance, determinant = table[COVARIANCE, 0], 1.0
    for t in range(years):
        weight = table[WEIGHT, t] = 1 / variance
        determinant *= variance if variance > 0 else math.nan
        for c in range(FIRST_GAP, end, ROWS_EACH):
            expected = table[c + STATE, 0]
            error = table[c + ERRORS, t] = table[c, t] - expected
            for i in range(size):
                correction = table[AR, i] * expected + table[GAIN, i] * weight * error
                table[c + STATE, i] = table[c + STATE, i + 1] + correction
        # The same step for the series and the ones, in one loop with the gain.
        series, ones, change = table[SERIES + STATE, 0], table[ONES + STATE, 0], table[CHANGE, 0]
        series_error = table[SERIES + ERRORS, t] = table[SERIES, t] - series
        ones_error = table[ONES + ERRORS, t] = 1 - ones
        variance -= change * change * weight
        for i in range(size):
            ar, gain = table[AR, i], table[GAIN, i] * weight
            correction = ar * series + gain * series_error
            table[SERIES + STATE, i] = table[SERIES + STATE, i + 1] + correction
            table[ONES + STATE, i] = table[ONES + STATE, i + 1] + ar * ones + gain * ones_error
            moved = table[CHANGE, i + 1] + ar * change
            table[GAIN, i] -= change * weight * moved
            table[CHANGE, i] = moved - change * gain
    return math.log(determinant)


@inner
def _remove_gaps(problem: Problem) -> float:
    """Regresses each gap out of all that is left. Returns their log determinant.

    It leaves the last gap's sum of squares in SLOPE, and the other regressors' slopes on it.
    """
    table, end = problem.table, FIRST_GAP + ROWS_EACH * problem.gaps
    log_determinant = 0.0
    for gap in range(FIRST_GAP, end, ROWS_EACH):
        size = 0.0
        for t in range(problem.years):
            size += table[WEIGHT, t] * table[gap + ERRORS, t] * table[gap + ERRORS, t]
        log_determinant += math.log(size)
        table[gap + SLOPE, 0] = size
        for c in range(SERIES, end, ROWS_EACH):
            if c < FIRST_GAP or c > gap:
                slope = 0.0
                for t in range(problem.years):
                    slope += table[WEIGHT, t] * table[gap + ERRORS, t] * table[c + ERRORS, t]
                slope = table[c + SLOPE, 0] = slope / size
                for t in range(problem.years):
                    table[c + ERRORS, t] -= slope * table[gap + ERRORS, t]
    return log_determinant


@inner
def sum_of_squares(problem: Problem) -> tuple[float, float]:
    """Of the series' errors about the mean; and that mean."""
    table, mean = problem.table, problem.mean
    if math.isnan(mean):
        crossed = size = 0.0
        for t in range(problem.years):
            weighted = table[WEIGHT, t] * table[ONES + ERRORS, t]
            crossed += weighted * table[SERIES + ERRORS, t]
            size += weighted * table[ONES + ERRORS, t]
        mean = crossed / size
    squares = LEAST_VARIANCE
    for t in range(problem.years):
        error = table[SERIES + ERRORS, t] - mean * table[ONES + ERRORS, t]
        squares += table[WEIGHT, t] * error * error
    return squares, mean


@inner
def misfit(x: Floats, problem: Problem) -> float:
    """Minus the log likelihood of a year. It leaves the coefficients and errors in the table.

    The AR terms of x are partial autocorrelations through tanh, and so always stationary.
    """
    for i in range(problem.p):
        problem.table[AR, i] = math.tanh(x[i])
    for i in range(problem.q):
        problem.table[MA, i] = x[problem.p + i]
    log_determinant = _filter(problem) + _remove_gaps(problem)
    n = problem.years - problem.gaps
    return (math.log(2 * math.pi * sum_of_squares(problem)[0] / n) + 1 + log_determinant / n) / 2


@entry
def forecast_rows(
    rows: Floats, forms: Integers, coefficients: Floats, table: Floats, x: Floats, out: Floats
) -> None:
    """Writes each row's forecast, its variance over σ², and the log likelihood."""
    for r in range(len(rows)):
        p, d, q, mean = forms[r, 0], forms[r, 1], forms[r, 2], coefficients[r, MEAN]
        years, gaps = lay_out(rows[r], rows.shape[1] + 1, d, table)
        for i in range(p + q):
            x[i] = coefficients[r, i if i < p else MAX_ORDER + i - p]
        if years < gaps or not to_partials(x, p):
            continue
        for i in range(p):
            x[i] = math.atanh(x[i])
        out[r, 2] = (gaps - years) * misfit(x, Problem(table, years, gaps, p, q, mean))
        # The slope on the last gap is what filling it with zero got wrong.
        out[r, 0] = mean * table[ONES + SLOPE, 0] - table[SERIES + SLOPE, 0]
        out[r, 1] = 1 / table[FIRST_GAP + ROWS_EACH * (gaps - 1) + SLOPE, 0]
