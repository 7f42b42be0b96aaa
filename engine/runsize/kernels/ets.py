"""Automatic exponential smoothing without seasons (Hyndman, Koehler, Ord and Snyder 2008).

Each year's forecast is level + φ·trend. Its error moves the level by α and the trend by β. A
missing year has no error, and adds nothing to the likelihood.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from runsize.arrays import Floats, Integers, Mask
from runsize.kernels import optimiser
from runsize.kernels.ets_likelihood import (
    ALPHA,
    BETA,
    LEVEL,
    MISFIT,
    PHI,
    SQUARES,
    TREND,
    Problem,
    misfit,
    new_lanes,
    nudged,
)
from runsize.kernels.jit import entry, inner
from runsize.kernels.standardising import Standardised
from runsize.kernels.threads import in_parts

STARTS = np.array([(0.2, 0.1, 10), (0.01, 0.1, 1000), (0.9, 0.02, 1)])
"""The likelihood often has several peaks. These are α, β/α, and the years that set the level."""

NONE, ADDITIVE, DAMPED = range(3)


class Form(NamedTuple):
    multiplicative: bool
    trend: int

    def __str__(self) -> str:
        return f"ETS({'M' if self.multiplicative else 'A'},{('N', 'A', 'Ad')[self.trend]},N)"

    @property
    def parameters(self) -> int:
        """Counting the variance."""
        return len(self.terms) + 1

    @property
    def terms(self) -> dict[str, int]:
        """The name and column of each of its coefficients."""
        trend = {"β (trend)": BETA, "Initial trend": TREND} if self.trend else {}
        damping = {"φ (damping)": PHI} if self.trend == DAMPED else {}
        return {"α (level)": ALPHA, "Initial level": LEVEL} | trend | damping


FORMS = tuple(Form(error, trend) for error in (False, True) for trend in (NONE, ADDITIVE, DAMPED))


@dataclass(frozen=True)
class EtsFits:
    """One fit in each row. Its numbers are NaN if it failed."""

    forms: Integers
    """Places in FORMS."""
    coefficients: Floats
    """In the columns that `Form.terms` names."""
    sigma: Floats
    """The standard deviation of the errors, which are relative if they are multiplicative."""
    log_likelihood: Floats
    aicc: Floats
    """As R gives it: without a constant that is the same for every form."""
    fitted: Floats
    forecast: Floats
    """For the year after the last column."""
    standard_error: Floats
    tried: Floats
    """AICc by row and form; NaN if not tried."""

    def form(self, row: int) -> Form:
        return FORMS[self.forms[row]]

    def candidates(self, row: int) -> dict[Form, float]:
        tried = zip(FORMS, self.tried[row].tolist(), strict=True)
        return {form: aicc for form, aicc in tried if not math.isnan(aicc)}


def fit(rows: Floats, form: Form | Sequence[Form] | None = None, true_zero: bool = True) -> EtsFits:
    """Fits the form, or a form for each row, by maximum likelihood. With none, it chooses them.

    Multiplicative errors are tried only on positive values, and not if `true_zero` is False: where
    zero is an arbitrary point of the scale, as after Box-Cox.
    """
    data = Standardised.of(rows)
    n = data.known[:, np.newaxis]
    relative = np.array([each.multiplicative for each in FORMS])
    k = np.array([each.parameters for each in FORMS])
    if form:
        wanted = (n > k + 1) & (np.reshape(form, (-1, 1, 2)) == FORMS).all(axis=-1)
    else:
        positive = true_zero & ~(rows <= 0).any(axis=1) & ~data.constant
        wanted = (n > k + 1) & (positive[:, np.newaxis] | ~relative)
    found, paths = _fit_forms(data, wanted)
    with np.errstate(all="ignore"):
        deviance = 2 * n * (found[..., MISFIT] + np.log(data.spread)[:, np.newaxis])
        tried = deviance + 2 * k * n / (n - k - 1)
        constants = data.known * (np.log(2 * np.pi / data.known) + 1)
    forms = np.where(np.isnan(tried), np.inf, tried).argmin(axis=1)
    chosen = np.arange(len(rows)), forms
    tried[data.constant] = deviance[data.constant] = np.nan
    varied = np.where(data.constant, 0.0, data.spread)
    path = data.centre[:, np.newaxis] + varied[:, np.newaxis] * paths[chosen]
    best = found[chosen]
    best[:, LEVEL] = data.centre + varied * best[:, LEVEL]
    best[:, TREND] *= varied
    sigma = np.sqrt(best[:, SQUARES] / np.maximum(data.known - k[forms] + 1, 1))
    sigma *= np.where(relative[forms], ~data.constant, varied)
    size = np.where(relative[forms], np.abs(path[:, -1]), 1.0)
    return EtsFits(
        forms=forms,
        coefficients=best[:, :SQUARES],
        sigma=sigma,
        log_likelihood=-(deviance[chosen] + constants) / 2,
        aicc=tried[chosen],
        fitted=path[:, :-1],
        forecast=path[:, -1],
        standard_error=sigma * size * np.sqrt(_variance_ratio(data.values, best)),
        tried=tried,
    )


def _fit_forms(data: Standardised, wanted: Mask) -> tuple[Floats, Floats]:
    """By row and form: the estimates, and the forecast for each year and for the next."""
    rows, origins = data.values, data.origin
    found = np.full((*wanted.shape, MISFIT + 1), np.nan)
    paths = np.full((*wanted.shape, rows.shape[1] + 1), np.nan)

    def fit_part(at: slice) -> None:
        work = optimiser.workspace(), new_lanes(), np.zeros(5)
        _fit_rows(rows[at], origins[at], wanted[at], *work, found[at], paths[at])

    in_parts(len(rows), fit_part)
    return found, paths


def _variance_ratio(rows: Floats, estimates: Floats) -> Floats:
    """How much the missing years at the end of each row add to its forecast's variance."""
    missed = np.logical_and.accumulate(np.isnan(rows[:, ::-1]), axis=1)
    damping = np.cumsum(estimates[:, [PHI]] ** np.arange(1, rows.shape[1] + 1), axis=1)
    carried = estimates[:, [ALPHA]] + estimates[:, [BETA]] * damping
    return 1 + (missed * carried**2).sum(axis=1)


_minimise = optimiser.minimiser(misfit, 1e-10, 200, nudged)


@inner
def _start(x: Floats, problem: Problem, start: Floats) -> None:
    """Starts without a trend, at the mean of the first years."""
    total, n = 0.0, 0
    for t in range(len(problem.series)):
        if n < start[2] and not math.isnan(problem.series[t]):
            total += problem.series[t]
            n += 1
    x[LEVEL] = math.log(total / n - problem.origin) if problem.multiplicative else total / n
    x[ALPHA], x[BETA] = math.asin(math.sqrt(start[0])), math.asin(math.sqrt(start[1]))
    x[TREND], x[PHI] = 0.0, 1.2


@entry
def _fit_rows(
    rows: Floats,
    origins: Floats,
    wanted: Mask,
    work: Floats,
    lanes: Floats,
    parameters: Floats,
    found: Floats,
    paths: Floats,
) -> None:
    """Fits the wanted forms to each row, keeping the best of the starts."""
    for r in range(len(rows)):
        first = 0
        while first < rows.shape[1] and math.isnan(rows[r, first]):
            first += 1
        for form in range(wanted.shape[1]):
            if not wanted[r, form]:
                continue
            multiplicative, trend = form > DAMPED, form % 3
            series, path = rows[r, first:], paths[r, form, first:]
            problem = Problem(series, origins[r], multiplicative, lanes, found[r, form], path)
            x = parameters[: 2 if trend == NONE else 3 + trend]
            best, kept = math.inf, (math.nan, math.nan, math.nan, math.nan, math.nan)
            for start in range(len(STARTS)):
                _start(parameters, problem, STARTS[start])
                reached = _minimise(x, problem, work)[0]
                if reached < best - 1e-9:
                    best = reached
                    kept = parameters[0], parameters[1], parameters[2], parameters[3], parameters[4]
            parameters[0], parameters[1], parameters[2], parameters[3], parameters[4] = kept
            misfit(x, problem)
