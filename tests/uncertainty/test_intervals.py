from typing import get_args

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import runsize
from made_up import simulated_stock, stock_of
from runsize.assembly.backtesting import BacktestRow, skill
from runsize.result.tidy import quantiles_of
from runsize.settings import IntervalMethod
from runsize.uncertainty.calibrated import calibrated
from runsize.uncertainty.distribution import LogT, Sample
from runsize.uncertainty.profile import probability_profile

METHODS = get_args(IntervalMethod)


def test_log_t_agrees_with_scipy():
    ours, probabilities = LogT(1000, 0.4, 7), np.array([0.1, 0.5, 0.9])
    assert ours.quantiles(probabilities) == pytest.approx(
        1000 * np.exp(stats.t.ppf(probabilities, 7, scale=0.4))
    )
    assert ours.at_most(np.array(1500)) == pytest.approx(stats.t.cdf(np.log(1.5) / 0.4, 7))


def test_the_density_is_the_lognormals():
    curve = LogT(1000, 0.4).density()
    assert curve.y == pytest.approx(stats.lognorm.pdf(curve.x, 0.4, scale=1000), rel=0.01)


def test_the_profile_steps_evenly_and_marks_the_point_and_the_goal():
    rows = probability_profile(Sample(np.arange(1.0, 1001)), point=450, goal=250)
    plain = [row for row in rows if not row.marks]
    assert [row.threshold for row in plain] == list(range(100, 1001, 100))
    assert [row.p_between for row in plain] == pytest.approx([0.1] * 10)
    assert [(row.marks, row.p_at_most) for row in rows if row.marks] == [
        ("goal", 0.25),
        ("point", 0.45),
    ]


@pytest.mark.parametrize(("error", "years"), [(0.3, 21), (0.6, 21), (0.15, 61)])
def test_a_calibrated_range_holds_about_its_share_of_runs(error, years):
    runs = np.random.default_rng(1).lognormal(0, error, (600, years))
    ranges = np.array([calibrated(np.ones(years), run, True).central(80) for run in runs])
    inside = (ranges[:, 0] < runs[:, -1]) & (runs[:, -1] < ranges[:, 1])
    assert 0.74 < inside.mean() < 0.88


def test_fewer_errors_of_the_same_size_give_a_wider_range():
    runs = np.exp(0.3 * (-1.0) ** np.arange(30))
    tops = [calibrated(np.ones(n), runs[:n], True).central(80)[1] for n in (1, 3, 8, 30)]
    assert tops == sorted(tops, reverse=True)


def test_ages_and_total_agree(best_by_age_result):
    *ages, total = best_by_age_result.final.forecasts
    for forecast in (*ages, total):
        assert forecast.interval.p50 == pytest.approx(forecast.point)
        assert forecast.interval.p90 <= total.interval.p90
    assert sum(age.interval.p10 for age in ages) < total.interval.p10
    assert sum(age.interval.p90 for age in ages) > total.interval.p90


def test_a_retrospective_interval_is_the_untrimmed_lognormal(atnarko):
    total = runsize.forecast(atnarko, "sibling", interval="retrospective").final.total
    past = total.hindcasts
    spread = np.std(np.log(np.divide(past.forecast, past.actual))[list(past.counted)], ddof=1)
    expected = stats.lognorm.ppf([0.1, 0.25, 0.5, 0.75, 0.9], spread, scale=total.point)
    assert quantiles_of(total.interval) == pytest.approx(expected)


def test_past_coverage_counts_the_ranges_that_those_years_would_have_had(atnarko):
    past = runsize.forecast(atnarko, "sibling", level=50).final.calibration
    rows = runsize.backtest(atnarko, 10, models="sibling")
    assert past.lower == pytest.approx(rows.p25.tolist())
    assert past.inside_80 == rows.actual.between(rows.p10, rows.p90).sum()
    assert past.inside_50 == past.inside_level == rows.actual.between(rows.p25, rows.p75).sum()


def test_the_chance_of_missing_a_goal_at_the_lowest_tenth(atnarko):
    p10 = runsize.forecast(atnarko, "sibling").final.total.interval.p10
    goal = runsize.forecast(atnarko, "sibling", goal=p10, green_above=50).goal
    assert (goal.p_below, goal.zone) == (pytest.approx(0.1), "yellow")


def test_skill_by_hand():
    ours = skill([BacktestRow("", "", 2000, 100, 150, 50, 110, 150, 200, 300)])
    assert (ours.mape, ours.inside_50, ours.inside_80) == (0.5, 0, 1)
    assert ours.pinball == pytest.approx((0.05 + 0.075 + 0.25 + 0.25 + 0.2) / 5)


@pytest.mark.parametrize("method", METHODS)
def test_a_seed_fixes_the_draws_whatever_else_is_run(method):
    stock, options = simulated_stock(seed=1, years=18), {"interval": method, "draws": 100}
    alone = runsize.forecast(stock, "log-power", **options).model("log-power")
    together = runsize.forecast(stock, ["naive", "log-power"], **options).model("log-power")
    assert [f.interval for f in alone.forecasts] == [f.interval for f in together.forecasts]


COUNT = st.one_of(st.sampled_from([0.0, 1.0, np.nan]), st.floats(0.01, 1e7), st.floats(100, 900))


@settings(derandomize=True, deadline=None, max_examples=25, database=None)
@given(st.lists(st.tuples(COUNT, COUNT), min_size=3, max_size=16), st.sampled_from(METHODS))
def test_any_counts_give_ordered_finite_quantiles_or_our_own_error(rows, method):
    stock = stock_of(dict(zip("34", np.transpose(rows), strict=True)))
    try:
        result = runsize.forecast(stock, interval=method, draws=100)
    except runsize.InputError:
        return
    table = result.table("forecasts")[["p10", "p25", "p50", "p75", "p90"]].to_numpy()
    assert np.isfinite(table).all()
    assert (np.diff(table, prepend=0) >= 0).all()


def test_threads_do_not_change_a_bootstrap(atnarko):
    options = {"interval": "meboot", "reselect": True, "draws": 100, "min_years": 23}
    one, two = (runsize.forecast(atnarko, "arima", jobs=jobs, **options) for jobs in (1, 2))
    assert one.final == two.final


def test_threads_do_not_change_the_hindcasts(atnarko):
    models = ["arima", "ets:boxcox", "kalman"]
    one, three = (runsize.forecast(atnarko, models, jobs=jobs) for jobs in (1, 3))
    assert one.models == three.models
