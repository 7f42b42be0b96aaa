"""The Kalman sibling model against statsmodels and ForecastR, and on simulated broods."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize
from statsmodels.regression.linear_model import OLS
from statsmodels.tsa.statespace.structural import UnobservedComponents

from locations import FIELD, REFERENCE, SAMPLES, SHARED, needs_field_files
from runsize.kernels import kalman
from runsize.models.base import Unsuitable
from runsize.models.kalman import Kalman
from runsize.reading.read import read_stock
from runsize.stock.age import Age
from sibling_stocks import broods_of, fit_oldest, note_kinds


def drifting(seed, broods, drift=0.15, noise=0.2):
    """Logs of the younger and older age, and the true intercepts, with a slope of 0.8."""
    rng = np.random.default_rng(seed)
    x, intercepts = rng.normal(6, 1, broods), 2 + rng.normal(0, drift, broods).cumsum()
    return x, intercepts + 0.8 * x + rng.normal(0, noise, broods), intercepts


def fit_logs(x, y, **options):
    return fit_oldest(Kalman(**options), broods_of(np.exp(x), np.exp(y[:-1])))


def peer_of(y, x, start_variance):
    """Its parameters are the noise variance, the drift variance and the slope."""
    known = np.isfinite(y)
    model = UnobservedComponents(y, "llevel", exog=x, loglikelihood_burn=1)
    start = np.polyfit(x[known], y[known], 1)[1]
    model.ssm.initialize_known(np.array([start]), np.array([[start_variance]]))
    return model


@pytest.mark.parametrize("missing", [[], [5, 6, 20]])
@pytest.mark.parametrize("start_variance", [0.0, 10.0])
def test_likelihood_and_intercepts_are_those_of_statsmodels(start_variance, missing):
    x, y, _ = drifting(1, 35)
    y[missing] = np.nan
    fits = kalman.fit(y[np.newaxis], x[np.newaxis], start_variance)
    model = peer_of(y, x, start_variance)
    ours = [fits.noise[0] ** 2, fits.drift[0] ** 2, fits.slope[0]]
    peer, known = model.smooth(ours), np.flatnonzero(np.isfinite(y))[1:]

    assert fits.log_likelihood[0] == pytest.approx(peer.llf, abs=1e-6)
    assert fits.intercepts[0] == pytest.approx(peer.smoothed_state[0])
    assert fits.predicted[0, known] == pytest.approx(peer.fittedvalues[known])
    assert model.fit(disp=False).llf < peer.llf + 1e-4


def test_the_log_forecast_averages_the_last_smoothed_intercepts():
    x, y, _ = drifting(2, 31)
    centred = x - x[:-1].mean()
    peer = peer_of(y[:-1], centred[:-1], 10.0).fit(disp=False)
    for years in (1, 5):
        expected = peer.smoothed_state[0, -years:].mean() + peer.params[2] * centred[-1]
        assert fit_logs(x, y, years=years).point == pytest.approx(np.exp(expected), rel=1e-3)


def test_a_simulated_drifting_intercept_is_recovered():
    x, y, truth = drifting(3, 151)
    fit = fit_logs(x, y)
    detail = fit.detail()
    band, slope = detail.intercept, detail.coefficients[1]
    assert np.corrcoef(band.y, truth[:-1])[0, 1] > 0.95
    assert slope.estimate == pytest.approx(0.8, abs=3 * slope.standard_error)
    assert detail.statistics["SD of the intercept's yearly step"] == pytest.approx(0.15, rel=0.3)
    assert str(fit.describe()) == "Drifting intercept, on log age 3"


def test_the_intercepts_band_covers_the_truth():
    """One fit's errors go together, so coverage shows only over many fits."""
    covered = []
    for seed in range(100):
        x, y, truth = drifting(seed, 41)
        band = fit_logs(x, y).detail().intercept
        level = truth[:-1] + 0.8 * x[:-1].mean()
        covered.append((band.lower < level) & (level < band.upper))
    assert np.mean(covered) == pytest.approx(0.95, abs=0.04)


def test_the_band_shows_a_doubling_whatever_the_size_of_the_siblings():
    rng = np.random.default_rng(0)
    x = rng.normal(12, 0.5, 41)
    y = np.linspace(2, 2 + np.log(2), 41) + 0.8 * x + rng.normal(0, 0.15, 41)
    band = fit_logs(x, y).detail().intercept
    assert band.upper[0] < band.lower[-1]


def test_without_drift_the_slope_has_the_error_of_least_squares():
    x, y, _ = drifting(0, 101, drift=0)
    fit = fit_logs(x, y)
    plain = OLS(y[:-1], np.column_stack([np.ones(100), x[:-1]])).fit()
    assert str(fit.describe()).startswith("Steady")
    assert fit.detail().coefficients[1].standard_error == pytest.approx(plain.bse[1], rel=0.02)


def test_prediction_intervals_cover_simulated_runs():
    rng, covered = np.random.default_rng(0), []
    for seed in range(300):
        x, y, _ = drifting(seed, 26)
        low, high = np.quantile(fit_logs(x, y).predict(rng, 1000), [0.1, 0.9])
        covered.append(low < np.exp(y[-1]) < high)
    assert np.mean(covered) == pytest.approx(0.8, abs=0.06)


def test_zeros_and_extrapolation_are_noted():
    stock = broods_of([5, 9, 7, 4, 8, 6, 3, 500], [50, 80, 0, 45, 90, 55, 20])
    assert note_kinds(fit_oldest(Kalman(), stock)) == ["zero-offset", "extrapolation"]


def test_five_broods_are_too_few():
    with pytest.raises(Unsuitable, match="needs 6 broods"):
        fit_logs(*drifting(0, 6)[:2])


def fit_without_drift(fit):
    """The log likelihood and forecast at the peak that has no drift, by statsmodels."""
    unit = fit.counts.std()
    y, x = fit.counts / unit, fit.siblings / unit
    model = peer_of(y, x[:-1], 0.0)
    best = minimize(lambda p: -model.loglike([p[0] ** 2, 0, p[1]]), [1, 1])
    intercept = np.polyfit(x[:-1], y, 1)[1]
    return -best.fun - (len(y) - 1) * np.log(unit), unit * (intercept + best.x[1] * x[-1])


@pytest.mark.parametrize(
    ("table", "stocks"),
    [
        (REFERENCE / "forecastr-points-published.csv", SAMPLES),
        pytest.param(
            SHARED / "reference" / "forecastr-points-field.csv", FIELD, marks=needs_field_files
        ),
    ],
    ids=["published", "field"],
)
def test_forecasts_are_forecastrs_unless_it_stopped_at_a_lower_peak(table, stocks):
    rows = pd.read_csv(table, dtype={"age": str})
    rows = rows[(rows.model == "kalman:scale=raw") & (rows.age != "Total")]
    agreed = []
    for file, group in rows.groupby("file"):
        stock = read_stock(stocks / file)
        for row in group[1:].itertuples():
            fit = Kalman(scale="raw").fit_age(stock.before(stock.year), Age(row.age))
            agreed.append(max(fit.point, 0) == pytest.approx(row.point, rel=0.02))
            if not agreed[-1]:
                log_likelihood, point = fit_without_drift(fit)
                assert point == pytest.approx(row.point, rel=0.001)
                assert fit.detail().statistics["Log likelihood"] > log_likelihood + 1
    assert np.mean(agreed) >= 0.8
