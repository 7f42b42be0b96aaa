"""The ARIMA kernel against statsmodels. The series are simulated."""

import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.statespace.sarimax import SARIMAX

from runsize.kernels import arima
from runsize.kernels.arima import Form

pytestmark = pytest.mark.filterwarnings("ignore:::statsmodels")

FORMS = [
    Form(0, 0, 0, True),
    Form(1, 0, 0, False),
    Form(2, 0, 1, True),
    Form(0, 0, 3, True),
    Form(0, 1, 1, False),
    Form(3, 1, 0, False),
    Form(1, 2, 1, False),
]
GAPS = {"whole": [], "gaps": [7, 20, 21, 57], "missing at the end": [30, 58, 59]}


def simulated(d=0, missing=(), seed=4):
    series = lfilter([1, 0.4], [1, -0.5, 0.2], np.random.default_rng(seed).normal(0, 3, 60))
    for _ in range(d):
        series = series.cumsum()
    series[list(missing)] = np.nan
    return series + 4


def peer_of(series, form, coefficients):
    """The same model in statsmodels, and our coefficients in its order."""
    model = SARIMAX(
        series,
        exog=np.ones(len(series)) if form.mean else None,
        order=form[:3],
        use_exact_diffuse=True,
        loglikelihood_burn=form.d,
    )
    ours = list(coefficients[list(form.terms.values())])
    return model, [ours.pop(), *ours] if form.mean else ours


@pytest.mark.parametrize("gaps", GAPS)
@pytest.mark.parametrize("form", FORMS, ids=str)
def test_likelihood_forecast_and_variance_are_those_of_statsmodels(form, gaps):
    series = simulated(form.d, GAPS[gaps])
    fits = arima.fit(series[np.newaxis], form)
    model, coefficients = peer_of(series, form, fits.coefficients[0])
    n = np.isfinite(series).sum() - form.d
    unbiased = n / (n - len(coefficients))
    peer = model.smooth([*coefficients, fits.sigma[0] ** 2 / unbiased], cov_type="none")
    ahead = peer.get_forecast(exog=[1] if form.mean else None)

    assert fits.log_likelihood[0] == pytest.approx(peer.llf, abs=1e-5)
    assert fits.forecast[0] == pytest.approx(ahead.predicted_mean[0], abs=1e-6)
    assert fits.standard_error[0] ** 2 == pytest.approx(ahead.var_pred_mean[0] * unbiased)
    fitted = arima.one_step(series, form, fits.coefficients[0]).forecast
    assert fitted[form.d :] == pytest.approx(peer.fittedvalues[form.d :], abs=1e-6)
    assert np.isnan(fitted[: form.d]).all()
    assert model.fit(peer.params, disp=False, cov_type="none").llf < peer.llf + 1e-3


def test_standard_errors_are_those_of_statsmodels():
    series, form = simulated(), Form(1, 0, 1, True)
    estimates = arima.fit(series[np.newaxis], form).coefficients[0]
    mean, ar, ma, _ = peer_of(series, form, estimates)[0].fit(disp=False, cov_type="approx").bse
    assert arima.standard_errors(series, form, estimates) == pytest.approx([ar, ma, mean], rel=0.01)


@pytest.mark.parametrize("d", [0, 1, 2])
def test_a_series_is_differenced_as_often_as_it_was_summed(d):
    series = np.random.default_rng(0).normal(size=100)
    for _ in range(d):
        series = series.cumsum()
    assert arima.fit(series[np.newaxis]).form(0).d == d


def test_chosen_forms_keep_their_roots_clear_of_the_unit_circle():
    rows = np.diff(np.random.default_rng(2).normal(size=(200, 25)))
    fits = arima.fit(rows)
    assert np.isinf(fits.tried).any()
    for ar, ma in zip(fits.coefficients[:, :5], fits.coefficients[:, 5:10], strict=True):
        inverse_roots = np.concatenate([np.roots([1, *-ar]), np.roots([1, *ma])])
        assert np.abs(inverse_roots).max() < 1 / 1.01


def test_a_row_with_too_few_values_gives_nan_and_spares_the_others():
    rows = np.array([simulated(), simulated(missing=range(60)), simulated(missing=range(58))])
    forecast = arima.fit(rows).forecast
    assert forecast[0] == arima.fit(rows[:1]).forecast[0]
    assert np.isnan(forecast[1:]).all()
