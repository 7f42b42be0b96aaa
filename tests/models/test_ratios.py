"""Cohort ratios, percent by age and return rates, against hand calculations."""

import numpy as np
import pytest
from pytest import approx

from runsize.models.base import Unsuitable
from runsize.models.cohort_ratio import CohortRatio
from runsize.models.percent_by_age import PercentByAge
from runsize.models.return_rate import ReturnRate
from runsize.stock.age import Age
from runsize.uncertainty.bootstrap import resampler
from sibling_stocks import broods_of, fit_oldest, stock_of

# Three whole broods of 100, 200 and 50 fish, then one that has yet to return at age 5.
THREE_AGES = stock_of(
    {3: [10, 40, 15, 10, 30], 4: [999, 60, 100, 20, 90], 5: [999, 999, 30, 60, 15]}
)
SMOLTS = stock_of(
    {"Total": [10, 80, 5, 16]},
    predictors={"Empty": [np.nan] * 5, "Smolts": [1000, 2000, 0, 100, 500], "Fry": [10] * 5},
)


def test_the_cohort_ratio_uses_every_brood_with_both_ages():
    ratios = [60 / 10, 100 / 40, 20 / 15, 90 / 10]
    assert CohortRatio().fit_age(THREE_AGES, Age("4")).point == approx(30 * np.mean(ratios))


def test_a_brood_without_younger_fish_has_no_ratio():
    stock = broods_of([1, 0, 2, 4, 10], [2, 50, 6, 16])
    assert fit_oldest(CohortRatio(), stock).point == approx(30)


@pytest.mark.parametrize(("age", "point"), [("4", 30 * 0.5 / 0.2), ("5", 90 * 0.3 / 0.5)])
def test_percent_by_age_uses_whole_broods_only(age, point):
    assert PercentByAge().fit_age(THREE_AGES, Age(age)).point == approx(point)


def test_percent_by_age_stands_down_if_the_younger_age_never_returned():
    with pytest.raises(Unsuitable, match="age 3 is zero"):
        fit_oldest(PercentByAge(), broods_of([0, 0, 0, 5], [4, 5, 6]))


@pytest.mark.parametrize(
    ("model", "point"),
    [
        (ReturnRate(), 500 * 106 / 3100),
        (ReturnRate(average="mean"), 500 * 0.07),
        (ReturnRate(average="median"), 500 * 0.04),
        (ReturnRate(average="geometric"), 500 * 0.04),
        (ReturnRate(years=2), 500 * 96 / 2100),
        (ReturnRate(predictor="pred_fry"), 111 / 4),
    ],
)
def test_return_rates(model, point):
    assert fit_oldest(model, SMOLTS).point == approx(point)


@pytest.mark.parametrize(
    ("predictors", "reason"),
    [
        ({}, "needs a predictor"),
        ({"Smolts": [1, 2, 3, np.nan]}, "no value of Smolts for 1983"),
        ({"Index": [1, -2, 3, 4]}, "Index has negative values"),
    ],
)
def test_a_return_rate_needs_a_count_of_fish_for_the_forecast_year(predictors, reason):
    with pytest.raises(Unsuitable, match=reason):
        fit_oldest(ReturnRate(), stock_of({"Total": [5, 6, 7]}, predictors=predictors))


def test_a_new_broods_rate_is_drawn_like_the_past_ones():
    draws = fit_oldest(ReturnRate(), SMOLTS).predict(np.random.default_rng(0), 200_000)
    t_75_with_2_degrees = 0.8165
    upper = 20 * 4 ** (t_75_with_2_degrees * np.sqrt(4 / 3))
    assert np.quantile(draws, [0.5, 0.75]) == approx([20, upper], rel=0.02)


def test_the_last_broods_rate_is_bootstrapped_from_the_whole_record():
    fit = fit_oldest(ReturnRate(years=1, predictor="Fry"), SMOLTS)
    draws = fit.bootstrap(resampler("meboot", np.random.default_rng(0), 200, False))
    assert (fit.point, fit.detail().years) == (approx(16), (1983,))
    assert draws.min() < 10 < 30 < draws.max()
