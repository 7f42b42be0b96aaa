"""The ETS kernel against statsmodels. The series are simulated."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.exponential_smoothing.ets import ETSModel

from runsize.kernels import ets

pytestmark = pytest.mark.filterwarnings("ignore:::statsmodels")


def simulated():
    rng = np.random.default_rng(3)
    return 200 + rng.normal(0, 2, 40).cumsum().cumsum() / 2 + rng.normal(0, 4, 40)


@pytest.mark.parametrize("form", ets.FORMS, ids=str)
def test_likelihood_and_fitted_values_are_those_of_statsmodels(form):
    series = simulated()
    fits = ets.fit(series[np.newaxis], form)
    model = ETSModel(
        pd.Series(series),
        error="mul" if form.multiplicative else "add",
        trend="add" if form.trend else None,
        damped_trend=form.trend == ets.DAMPED,
    )
    order = [ets.ALPHA, ets.BETA, ets.PHI, ets.LEVEL, ets.TREND]
    peer = model.smooth(fits.coefficients[0, [c for c in order if c in form.terms.values()]])

    assert fits.form(0) == form
    assert fits.log_likelihood[0] == pytest.approx(peer.llf, abs=1e-6)
    assert fits.fitted[0] == pytest.approx(peer.fittedvalues.to_numpy())
    assert fits.forecast[0] == pytest.approx(peer.forecast().item())
    assert fits.log_likelihood[0] > model.fit(disp=False).llf - 0.01


def test_missing_years_at_the_end_mean_forecasting_further_ahead():
    series, form = simulated(), ets.Form(False, ets.ADDITIVE)
    one, two, three = (
        ets.fit(np.append(series, [np.nan] * missing)[np.newaxis], form) for missing in range(3)
    )
    alpha, beta = one.coefficients[0, [ets.ALPHA, ets.BETA]]
    assert three.log_likelihood == pytest.approx(one.log_likelihood)
    assert three.forecast - two.forecast == pytest.approx(two.forecast - one.forecast, rel=1e-3)
    # Hyndman et al. 2008, table 6.2.
    ratio = 1 + (alpha + beta) ** 2 + (alpha + 2 * beta) ** 2
    assert three.standard_error**2 == pytest.approx(one.sigma**2 * ratio, rel=1e-3)


def test_a_gap_adds_nothing_to_a_level_model():
    series, form = simulated(), ets.Form(False, ets.NONE)
    gapped = ets.fit(np.insert(series, 12, np.nan)[np.newaxis], form)
    assert gapped.aicc == pytest.approx(ets.fit(series[np.newaxis], form).aicc)


def test_relative_errors_are_tried_only_on_positive_counts():
    rows = np.array([simulated(), np.append(0, simulated()[1:])])
    assert [len(ets.fit(rows).candidates(row)) for row in (0, 1)] == [6, 3]
    assert len(ets.fit(rows, true_zero=False).candidates(0)) == 3


def test_a_row_with_too_few_values_gives_nan():
    rows = np.array([[np.nan] * 5, [np.nan, np.nan, 1, 2, 4]])
    assert np.isnan(ets.fit(rows).forecast).all()
