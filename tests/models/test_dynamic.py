import numpy as np
import pytest
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

import runsize
from made_up import stock_of, with_counts
from runsize.models.dynamic import drift


def test_the_regression_agrees_with_a_kalman_smoother(monkeypatch):
    monkeypatch.setattr(drift, "DRIFTS", np.array([0.2]))
    rng = np.random.default_rng(3)
    every_year = np.arange(2000, 2021)
    x = rng.normal(size=21)
    y = np.cumsum(rng.normal(0, 0.2, 21)) + 0.7 * x + rng.normal(0, 0.4, 21)
    kept = every_year != 2007
    y[~kept] = y[-1] = np.nan
    ours = drift.DriftingRegression(
        every_year[kept], y[kept][:-1], x[kept, None], np.array([0.5]), np.array([0.2])
    )

    smoother = KalmanSmoother(k_endog=1, k_states=2)
    smoother.bind(y)
    smoother["design"] = np.array([[np.ones(21), x]])
    smoother["obs_cov"] = np.eye(1)
    smoother["transition"] = smoother["selection"] = np.eye(2)
    smoother["state_cov"] = np.diag([0.2, 0])
    smoother.initialize_known(
        np.array([np.nanmean(y), 0.5]), np.diag([1e4, (0.2 / drift.PRIOR_NOISE) ** 2])
    )
    theirs = smoother.smooth()

    assert ours.one_step == pytest.approx(theirs.forecasts[0, kept], abs=1e-6)
    assert ours.levels()[0] == pytest.approx(theirs.smoothed_state[0, kept][:-1], abs=1e-6)
    assert ours.slopes()[0] == pytest.approx([theirs.smoothed_state[1, -1]], abs=1e-6)


def test_it_follows_a_shift_that_a_fixed_regression_misses():
    jacks = np.random.default_rng(1).lognormal(6, 0.4, 31)
    jacks[-1] = 400
    adults = jacks[:-1] * np.where(np.arange(30) < 20, 10, 3)
    result = runsize.forecast(stock_of({"3": jacks[1:], "4": adults}), ["dynamic", "sibling"])
    assert result.model("dynamic").at("4").point == pytest.approx(3 * jacks[-1], rel=0.2)
    assert result.model("sibling").at("4").point > 6 * jacks[-1]


def test_parents_carry_a_cycle():
    noise = np.random.default_rng(2).lognormal(0, 0.2, 32)
    stock = stock_of({"Total": np.tile([2e6, 3e5, 2e4, 4e4], 8) * noise})
    result = runsize.forecast(stock, ["dynamic", "dynamic:parents"])
    assert result.model("dynamic").at("Total").point < 5e5
    assert result.model("dynamic:parents").at("Total").point > 1e6
    assert result.final.total.point > 1e6


def test_it_does_without_a_sibling_that_was_not_counted(atnarko):
    result = runsize.forecast(with_counts(atnarko, {(2017, "4"): np.nan}), "dynamic")
    assert "age 4" not in result.final.at("5").description
    assert "age 5" in result.final.at("6").description
