"""What the three compiled models do with counts that are hard to fit. All are simulated."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from runsize.models.arima import Arima
from runsize.models.base import Sampling, Unsuitable
from runsize.models.ets import Ets
from runsize.models.kalman import Kalman
from runsize.stock.age import Age
from runsize.uncertainty.bootstrap import resampler
from sibling_stocks import note_kinds, stock_of

TIME_SERIES = [
    family(**options)
    for family in (Arima, Ets)
    for options in ({}, {"boxcox": True}, {"boxcox": True, "biasadj": True})
]
MODELS = [*TIME_SERIES, Kalman(), Kalman(scale="raw")]
each_model = pytest.mark.parametrize("model", MODELS, ids=lambda model: model.label())
each_time_series = pytest.mark.parametrize("model", TIME_SERIES, ids=lambda model: model.label())


def simulated(seed=0, years=28):
    rng = np.random.default_rng(seed)
    return np.round(np.exp(7 + rng.normal(0, 0.3, years).cumsum() + rng.normal(0, 0.4, years)))


def fit_of(model, counts, unit=1.0):
    stock = stock_of({3: unit * simulated(99, len(counts)), 4: unit * np.array(counts, float)})
    return model.fit([stock], Sampling(0, 0))[0][Age("4")]


@each_model
@pytest.mark.parametrize("count", [0, 0.1, 137])
def test_a_constant_is_forecast_exactly(model, count):
    fit = fit_of(model, [count] * 14)
    assert fit.point == count
    assert set(fit.predict(np.random.default_rng(0), 5)) == {count}
    assert fit.detail().fitted[-1] == pytest.approx(count)


@each_model
@pytest.mark.parametrize("unit", [1e-6, 4e4])
def test_units_do_not_change_the_forecast(model, unit):
    for seed in range(10):
        counts = simulated(seed)
        counts[3] *= seed % 2
        expected = unit * fit_of(model, counts).point
        assert fit_of(model, counts, unit).point == pytest.approx(expected, rel=1e-5)


@each_time_series
def test_a_fit_does_not_depend_on_the_others_in_its_batch(model):
    stock = stock_of({4: simulated()})
    pasts = [stock.before(year) for year in range(stock.year - 12, stock.year + 1)]
    alone = [model.fit([past], Sampling(0, 0))[0][Age("4")].point for past in pasts]
    together = [fits[Age("4")].point for fits in model.fit(pasts, Sampling(0, 0))]
    assert together == pytest.approx(alone, rel=1e-9)


@each_time_series
def test_nine_known_years_are_too_few(model):
    refusal = fit_of(model, [*simulated(years=9), np.nan, np.nan])
    assert str(refusal) == "it needs 10 years of counts and has 9"


@each_time_series
def test_a_window_leaves_out_the_earlier_years(model):
    counts = simulated()
    windowed = fit_of(model.model_copy(update={"window": 12}), counts)
    assert windowed.point == pytest.approx(fit_of(model, counts[-12:]).point)


@each_time_series
def test_only_box_cox_needs_an_offset_for_zeros(model):
    assert note_kinds(fit_of(model, simulated())) == []
    assert note_kinds(fit_of(model, [0, *simulated()])) == ["zero-offset"] * model.boxcox


@each_time_series
def test_the_first_candidate_is_the_fit(model):
    fit = fit_of(model, simulated())
    detail = fit.detail()
    assert str(fit.describe()).startswith(detail.candidates[0].form)
    assert detail.candidates[0].point == pytest.approx(fit.point)
    assert detail.candidates[0].aicc == detail.statistics["AICc"]
    assert sum(each.weight for each in detail.candidates) == pytest.approx(1)


class Fixed:
    """A bootstrap whose one replicate is known."""

    def __init__(self, replicate, reselect):
        self.replicate, self.reselect = replicate, reselect

    def __call__(self, series):
        return self.replicate[np.newaxis]


def test_a_bootstrap_holds_the_form_unless_told_to_choose_again():
    noise = np.random.default_rng(1).normal(100, 5, 20)
    climb = noise + 20 * np.arange(20)
    fit = fit_of(Arima(), noise)
    assert str(fit.describe()) == "ARIMA(0,0,0)"
    assert fit.bootstrap(Fixed(climb, reselect=False)) == pytest.approx(climb.mean())
    assert fit.bootstrap(Fixed(climb, reselect=True)) == pytest.approx(fit_of(Arima(), climb).point)


def test_draws_stay_finite_where_the_way_back_from_box_cox_does_not():
    counts = 1000 / np.random.default_rng(0).uniform(0.02, 1, 20)
    fit = fit_of(Arima(boxcox=True), counts)
    draws = fit.predict(np.random.default_rng(0), 20_000)
    assert draws.max() == 100 * counts.max()
    assert np.median(draws) == pytest.approx(fit.point, rel=0.02)


def test_a_bias_adjustment_that_doubles_the_forecast_is_flagged():
    wild = np.random.default_rng(0).lognormal(7, 2, 30)
    assert note_kinds(fit_of(Arima(boxcox=True, biasadj=True), wild)) == ["bias-adjustment"]
    assert note_kinds(fit_of(Arima(boxcox=True), wild)) == []


COUNTS = st.one_of(st.sampled_from([0.0, 1.0, np.nan]), st.integers(0, 40_000_000).map(float))


@each_model
@settings(derandomize=True, max_examples=40, deadline=None)
@given(counts=st.lists(COUNTS, min_size=12, max_size=30))
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_any_counts_give_a_whole_fit_or_a_reason(model, counts):
    fit = fit_of(model, counts)
    if isinstance(fit, Unsuitable):
        assert str(fit).startswith("it")
        return
    assert np.isfinite(fit.point)
    assert np.isfinite(fit.predict(np.random.default_rng(0), 200)).all()
    assert fit.detail().years
    resample = resampler("meboot", np.random.default_rng(0), 20, reselect=False)
    assert not np.isinf(fit.bootstrap(resample)).any()
