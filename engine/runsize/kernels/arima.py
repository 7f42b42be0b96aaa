"""Automatic ARIMA for many series at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from runsize.arrays import Floats, Integers
from runsize.kernels import arima_search, arma
from runsize.kernels.arima_search import AICC, AUTOMATIC, LIKELIHOOD, SQUARES
from runsize.kernels.arma import MAX_ORDER, MEAN
from runsize.kernels.standardising import Standardised
from runsize.kernels.threads import in_parts


class Form(NamedTuple):
    p: int
    d: int
    q: int
    mean: bool

    def __str__(self) -> str:
        without = " with zero mean" if not self.mean and not self.d else ""
        return f"ARIMA({self.p},{self.d},{self.q}){without}"

    @property
    def parameters(self) -> int:
        """Counting the variance."""
        return self.p + self.q + self.mean + 1

    @property
    def terms(self) -> dict[str, int]:
        """The name and column of each of its coefficients."""
        ar = {f"AR({i + 1})": i for i in range(self.p)}
        ma = {f"MA({i + 1})": MAX_ORDER + i for i in range(self.q)}
        return ar | ma | ({"Mean": MEAN} if self.mean else {})


@dataclass(frozen=True)
class ArimaFits:
    """One fit in each row. Its numbers are NaN if it failed."""

    forms: Integers
    coefficients: Floats
    """In the columns that `Form.terms` names."""
    sigma: Floats
    """The standard deviation of the shocks, allowing for the coefficients fitted."""
    log_likelihood: Floats
    aicc: Floats
    forecast: Floats
    """For the year after the last column."""
    standard_error: Floats
    tried: Floats
    """AICc by row, p, q and mean: NaN if not tried, and infinite if turned down."""

    def form(self, row: int) -> Form:
        p, d, q, mean = self.forms[row].tolist()
        return Form(p, d, q, bool(mean))

    def candidates(self, row: int) -> dict[Form, float]:
        d, aicc = self.form(row).d, self.tried[row]
        tried = np.argwhere(~np.isnan(aicc)).tolist()
        return {Form(p, d, q, bool(mean)): float(aicc[p, q, mean]) for p, q, mean in tried}


class Evaluation(NamedTuple):
    forecast: Floats
    variance_ratio: Floats
    """The forecast's variance over that of the shocks."""
    log_likelihood: Floats


def fit(
    rows: Floats, form: Form | Sequence[Form] | None = None, true_zero: bool = True
) -> ArimaFits:
    """Fits the form, or a form for each row, by maximum likelihood. With none, it chooses them.

    `true_zero` is False where zero is an arbitrary point of the scale, as after Box-Cox. An
    undifferenced series then always has a mean.
    """
    data = Standardised.of(rows)
    count, width = rows.shape
    forms = np.full((count, 4), form or (AUTOMATIC, 0, 0, 0), np.int64)
    origins = data.origin if form else np.where(true_zero & ~data.constant, data.origin, np.nan)
    found = np.full((count, AICC + 1), np.nan)
    tried = np.full((count, MAX_ORDER + 1, MAX_ORDER + 1, 2), np.nan)

    def fit_part(at: slice) -> None:
        space = arima_search.workspace(width)
        arima_search.fit_rows(data.values[at], origins[at], forms[at], found[at], tried[at], *space)

    in_parts(count, fit_part)
    p, d, q, mean = forms.T
    coefficients = found[:, : MEAN + 1].copy()
    ahead = _evaluate(data.values, forms, coefficients)
    coefficients[:, MEAN] = mean * (data.centre + data.spread * coefficients[:, MEAN])
    varied = np.where(data.constant, 0.0, data.spread)
    sigma = varied * np.sqrt(found[:, SQUARES] / np.maximum(data.known - d - p - q - mean, 1))
    units = np.where(data.constant, np.nan, (data.known - d) * np.log(data.spread))
    return ArimaFits(
        forms=forms,
        coefficients=coefficients,
        sigma=sigma,
        log_likelihood=found[:, LIKELIHOOD] - units,
        aicc=found[:, AICC] + 2 * units,
        forecast=np.where(mean | p | d | q, data.centre + varied * ahead.forecast, 0.0),
        standard_error=sigma * np.sqrt(ahead.variance_ratio),
        tried=tried + 2 * units.reshape(-1, 1, 1, 1),
    )


def evaluate(rows: Floats, form: Form, coefficients: Floats) -> Evaluation:
    """Applies given coefficients. Either they or the series may be one row that serves for all."""
    count = max(len(np.atleast_2d(rows)), len(np.atleast_2d(coefficients)))
    data = Standardised.of(np.broadcast_to(rows, (count, rows.shape[-1])))
    standard = np.broadcast_to(coefficients, (count, MEAN + 1)).copy()
    standard[:, MEAN] = 0.0 if form.d else (standard[:, MEAN] - data.centre) / data.spread
    found = _evaluate(data.values, np.full((count, 4), form, np.int64), standard)
    return Evaluation(
        data.centre + data.spread * found.forecast,
        found.variance_ratio,
        found.log_likelihood - (data.known - form.d) * np.log(data.spread),
    )


def _evaluate(values: Floats, forms: Integers, coefficients: Floats) -> Evaluation:
    out = np.full((len(values), 3), np.nan)
    table, scratch = arma.new_table(values.shape[1]), np.zeros(2 * MAX_ORDER)
    arma.forecast_rows(values, forms, coefficients, table, scratch, out)
    out[np.isnan(coefficients[:, 0])] = np.nan
    return Evaluation(*out.T)


def one_step(series: Floats, form: Form, coefficients: Floats) -> Evaluation:
    """Each year's forecast from the years before it. The first d known years have none."""
    n = len(series)
    pasts = sliding_window_view(np.concatenate([np.full(n, np.nan), series[:-1]]), n)
    return evaluate(pasts, form, coefficients)


def standard_errors(series: Floats, form: Form, coefficients: Floats) -> Floats:
    """Of the form's terms, from the curvature of the likelihood. NaN where it has no peak."""
    columns = list(form.terms.values())
    k = len(columns)
    sizes = np.array([1e-3 * (np.nanstd(series) if c == MEAN else 1.0) for c in columns])
    if not k or np.nanmin(series) == np.nanmax(series):
        return np.full(k, np.nan)
    steps = sizes[:, np.newaxis] * np.eye(MEAN + 1)[columns]
    hessian = np.zeros((k, k))
    for down, across in product((1, -1), repeat=2):
        moved = coefficients + down * steps[:, np.newaxis] + across * steps
        heights = evaluate(series, form, moved.reshape(k * k, -1)).log_likelihood
        hessian -= down * across * heights.reshape(k, k) / 4
    if not np.isfinite(hessian).all() or np.linalg.eigvalsh(hessian)[0] <= 0:
        return np.full(k, np.nan)
    return sizes * np.sqrt(np.diag(np.linalg.inv(hessian)))
