import numpy as np
import pytest

from runsize.models.base import Unsuitable
from runsize.models.ricker.model import Ricker
from runsize.stock.age import Age
from spawner_stocks import SAMPLING, regression, ricker_stock, with_covariate


def fit(stock, **options):
    return Ricker(**options).fit([stock.before(stock.year)], SAMPLING)[0]


def test_forecast_is_the_least_squares_fit_times_the_lognormal_correction():
    stock = ricker_stock()
    ols, now = regression(stock)
    expected = now[1] * np.exp(now @ ols.params + ols.ssr / ols.nobs / 2)
    assert fit(stock)[Age("2")].point == pytest.approx(expected)


def test_density_dependence_and_its_error_match_statsmodels():
    stock = ricker_stock()
    ols, _ = regression(stock)
    b = fit(stock)[Age("2")].detail().coefficients[1]
    assert (b.estimate, b.standard_error, b.p_value) == pytest.approx(
        (-ols.params[1], ols.bse[1], ols.pvalues[1])
    )


def test_prediction_interval_is_the_regressions():
    stock = ricker_stock()
    ols, now = regression(stock)
    expected = now[1] * np.exp(ols.get_prediction(now).conf_int(obs=True, alpha=0.2)[0])
    draws = fit(stock)[Age("2")].predict(np.random.default_rng(1), 200_000)
    assert np.quantile(draws, [0.1, 0.9]) == pytest.approx(expected, rel=0.01)


def test_each_age_takes_its_share_of_its_own_brood():
    stock = ricker_stock(shares={"3": 0.2, "4": 0.5, "5": 0.3}, sigma=0, effect=0)
    spawners = stock.predictors["Spawners"][-1]
    expected = 4 * spawners * np.exp(-spawners / 20_000) * [0.2, 0.5, 0.3]
    assert [each.point for each in fit(stock).values()] == pytest.approx(expected)


def test_a_bootstrap_that_changes_nothing_gives_the_point():
    own = fit(ricker_stock(shares={"3": 0.4, "4": 0.6}))[Age("4")]
    assert own.bootstrap(lambda series: np.tile(series, (2, 1))) == pytest.approx([own.point] * 2)


def test_a_covariate_unknown_for_the_forecast_is_left_out_unless_it_was_named():
    stock = ricker_stock()
    flow = np.append(np.arange(len(stock.counts) - 1.0) % 7, np.nan)
    with_flow = with_covariate(stock, "Flow", flow)
    own = fit(with_flow)[Age("2")]
    assert own.point == pytest.approx(fit(stock)[Age("2")].point)
    assert any("leaves out Flow" in note.text for note in own.notes())
    assert "no value of Flow" in str(fit(with_flow, covariates="Flow")[Age("2")])


def test_covariates_can_be_switched_off():
    assert (
        str(fit(ricker_stock(), covariates="none")[Age("2")].describe())
        == "Ricker curve on Spawners"
    )


def test_it_stands_down_with_too_few_broods():
    refusal = fit(ricker_stock(years=5))[Age("2")]
    assert isinstance(refusal, Unsuitable)
    assert "6 complete broods" in str(refusal)


def test_influence_and_effects_match_statsmodels():
    stock = ricker_stock()
    ols, _ = regression(stock)
    detail = fit(stock)[Age("2")].detail()
    assert detail.influence.cooks_distance == pytest.approx(ols.get_influence().cooks_distance[0])
    line = detail.effects[0].line
    band = ols.get_prediction([1, line.x[0], ols.model.exog[:, 2].mean()]).conf_int()[0]
    assert (line.lower[0], line.upper[0]) == pytest.approx(band)
