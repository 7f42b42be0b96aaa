"""Checks of a fit's residuals, and the part of its detail that all models share.

These few sums are written out because importing statsmodels takes longer than a whole forecast.
The tests hold them to its answers.
"""

from typing import Any

import numpy as np
import scipy

from runsize.arrays import Floats, Integers
from runsize.record import finite, values
from runsize.schema.fit import Curve, FitDetail, ResidualChecks

MAX_LAG = 10
LONGEST_CYCLE = 5
FEWEST_TO_CHECK = 6


def fit_detail(
    years: Integers,
    observed: Floats,
    fitted: Floats,
    residuals: Floats,
    scale: str,
    statistics: dict[str, float] | None = None,
    arma_parameters: int = 0,
    **extras: Any,
) -> FitDetail:
    """Keeps the years that have a residual. `extras` are further fields of FitDetail."""
    kept = np.isfinite(residuals) & np.isfinite(fitted)
    size = float(np.abs(observed[kept]).max(initial=0)) if scale == "fish" else 1.0
    varied = kept.sum() >= FEWEST_TO_CHECK and residuals[kept].std() > 1e-9 * size
    return FitDetail(
        years=years[kept].tolist(),
        observed=observed[kept].tolist(),
        fitted=fitted[kept].tolist(),
        residuals=residuals[kept].tolist(),
        scale=scale,
        statistics={k: v for k, v in (statistics or {}).items() if finite(v) is not None},
        checks=check_residuals(years[kept], residuals[kept], arma_parameters) if varied else None,
        **extras,
    )


def check_residuals(years: Integers, residuals: Floats, arma_parameters: int) -> ResidualChecks:
    n = len(residuals)
    by_year = np.full(years[-1] - years[0] + 1, np.nan)
    by_year[years - years[0]] = residuals
    acf = autocorrelations(by_year, min(MAX_LAG, n // 2 - 1))
    standard = (residuals - residuals.mean()) / residuals.std()
    jarque_bera = n / 6 * (np.mean(standard**3) ** 2 + (np.mean(standard**4) - 3) ** 2 / 4)
    return ResidualChecks(
        acf=acf.tolist(),
        pacf=partial_autocorrelations(acf).tolist(),
        bound=significant_correlation(n),
        ljung_box=values(_ljung_box(acf, n, arma_parameters)),
        normal_quantiles=Curve(
            x=scipy.special.ndtri((np.arange(n) + 0.5) / n).tolist(), y=np.sort(standard).tolist()
        ),
        normality_p=finite(scipy.special.chdtrc(2, jarque_bera)),
    )


def is_autocorrelated(series: Floats) -> bool:
    """Whether the Ljung-Box test rejects independence at 5%, at lag 1 or over a salmon's life."""
    n = int(np.isfinite(series).sum())
    if n < FEWEST_TO_CHECK:
        return False
    p_values = _ljung_box(autocorrelations(series, min(LONGEST_CYCLE, n // 2 - 1)), n)
    return bool(min(p_values[0], p_values[-1]) < 0.05)


def _ljung_box(acf: Floats, n: int, arma_parameters: int = 0) -> Floats:
    """The p-value at each lag."""
    lags = np.arange(1, len(acf) + 1)
    freedom = np.where(lags > arma_parameters, lags - arma_parameters, np.nan)
    return scipy.special.chdtrc(freedom, n * (n + 2) * np.cumsum(acf**2 / (n - lags)))


def significant_correlation(n: int) -> float:
    return float(scipy.special.ndtri(0.975) / np.sqrt(n))


def autocorrelations(series: Floats, lags: int) -> Floats:
    """At lags 1 to `lags`. A missing year keeps its place, and adds nothing to the sums."""
    centred = np.nan_to_num(series - np.nanmean(series))
    products = np.correlate(centred, centred, "full")[len(centred) - 1 :]
    return products[1 : lags + 1] / products[0] if products[0] else np.zeros(lags)


def partial_autocorrelations(acf: Floats) -> Floats:
    """By the Durbin-Levinson recursion."""
    partial = np.empty(len(acf))
    weights = np.empty(0)
    for lag in range(len(acf)):
        partial[lag] = (acf[lag] - weights @ acf[:lag][::-1]) / (1 - weights @ acf[:lag])
        weights = np.append(weights - partial[lag] * weights[::-1], partial[lag])
    return partial
