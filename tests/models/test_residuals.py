"""The checks of residuals, held to statsmodels."""

import numpy as np
from pytest import approx
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.stats.stattools import jarque_bera
from statsmodels.tsa import stattools

from runsize.models.residuals import check_residuals, fit_detail

YEARS = np.arange(1990, 2020)
RESIDUALS = np.convolve(np.random.default_rng(0).gamma(2, size=31), [1, 0.6], "valid")


def test_correlations_and_tests_are_statsmodels():
    checks = check_residuals(YEARS, RESIDUALS, arma_parameters=2)
    assert checks.acf == approx(stattools.acf(RESIDUALS, nlags=10)[1:])
    assert checks.pacf == approx(stattools.pacf(RESIDUALS, nlags=10, method="ldb")[1:])
    p_values = acorr_ljungbox(RESIDUALS, lags=10, model_df=2)["lb_pvalue"].to_numpy()
    assert checks.ljung_box[:2] == (None, None)
    assert checks.ljung_box[2:] == approx(p_values[2:])
    assert checks.normality_p == approx(jarque_bera(RESIDUALS)[1])


def test_a_missing_year_does_not_make_neighbours_of_the_years_beside_it():
    kept = YEARS != 2003
    expected = stattools.acf(np.where(kept, RESIDUALS, np.nan), nlags=10, missing="conservative")
    assert check_residuals(YEARS[kept], RESIDUALS[kept], 0).acf == approx(expected[1:])


def test_rounding_error_is_not_tested_for_patterns():
    counts = np.full(30, 100.0)
    assert fit_detail(YEARS, counts, counts, 1e-13 * RESIDUALS, "fish").checks is None
    assert fit_detail(YEARS, counts, counts, RESIDUALS, "fish").checks is not None
