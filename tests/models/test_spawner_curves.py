"""Power, Larkin, a cycle line's Ricker and recruits per spawner, against statsmodels."""

from dataclasses import replace

import numpy as np
import pytest
import statsmodels.api as sm

import runsize
from made_up import stock_of

RNG = np.random.default_rng(3)
SPAWNERS = RNG.lognormal(8, 0.8, 41)
RECRUITS = SPAWNERS * np.exp(1.2 - SPAWNERS / 20_000 + RNG.normal(0, 0.3, 41))
PAST = slice(0, 40)
LOG_RATES = np.log(RECRUITS / SPAWNERS)


def point(spec, name="Spawners"):
    """Of a simulated stock whose fish all return at age 4."""
    stock = stock_of({"4": np.append(RECRUITS[PAST], np.nan)})
    stock = replace(stock, year=stock.year - 1, predictors={name: SPAWNERS[:, None]})
    return runsize.forecast(stock, spec, min_years=38).final.total.point


def mean_forecast(response, *columns, rows=PAST, corrected=True):
    design = sm.add_constant(np.column_stack(columns))
    fit = sm.OLS(response[rows], design[rows]).fit()
    return np.exp(design[-1] @ fit.params + corrected * np.mean(fit.resid**2) / 2)


def test_power_regresses_log_recruits_on_log_spawners():
    logs = np.log(RECRUITS), np.log(SPAWNERS)
    assert point("power") == pytest.approx(mean_forecast(*logs))
    assert point("power:median", "Fry") == pytest.approx(mean_forecast(*logs, corrected=False))


def test_larkin_adds_the_three_earlier_broods():
    lagged = [np.roll(SPAWNERS, lag) for lag in range(4)]
    expected = SPAWNERS[-1] * mean_forecast(LOG_RATES, *lagged, rows=slice(3, 40))
    assert point("larkin") == pytest.approx(expected)


def test_a_cycle_line_s_ricker_uses_every_fourth_brood():
    expected = SPAWNERS[-1] * mean_forecast(LOG_RATES, SPAWNERS, rows=slice(0, 40, 4))
    assert point("ricker:cycle") == pytest.approx(expected)


@pytest.mark.parametrize("years", [4, 8])
def test_recruits_per_spawner_is_a_geometric_mean_of_the_latest_broods(years):
    expected = SPAWNERS[-1] * np.exp(LOG_RATES[40 - years : 40].mean())
    assert point(f"recruits-per-spawner:years={years}") == pytest.approx(expected)


@pytest.mark.parametrize("name", ["EFS", "total_broodyr_EFS", "brood efs"])
def test_effective_female_spawners_count_as_spawners(name):
    assert point("ricker", name) == point("ricker")


def test_a_word_that_merely_holds_those_letters_does_not():
    with pytest.raises(runsize.InputError, match="none of the predictors"):
        point("ricker", "Reefs")
