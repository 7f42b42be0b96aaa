"""The naive models, against hand calculations."""

import numpy as np
import pytest
from pytest import approx

from runsize.models.base import Unsuitable
from runsize.models.naive import Naive
from sibling_stocks import fit_oldest, note_kinds, stock_of

STOCK = stock_of({"Total": [50, 7, 1, np.nan, 4, 16]})


@pytest.mark.parametrize(
    ("model", "point", "description"),
    [
        (Naive(), 7, "Mean of 1982, 1984 and 1985"),
        (Naive(years=1), 16, "The return of 1985"),
        (Naive(geometric=True), 4, "Geometric mean of 1982, 1984 and 1985"),
        (Naive(lag=4), 1, "The return of 1982"),
        (Naive(years=5, window=2), 10, "Mean of 1984 and 1985"),
    ],
)
def test_forecasts_pass_over_a_missing_year(model, point, description):
    fit = fit_oldest(model, STOCK)
    assert (fit.point, str(fit.describe())) == (approx(point), description)


@pytest.mark.parametrize(
    ("model", "reason"),
    [
        (Naive(lag=3), "no count for 1983"),
        (Naive(lag=7), "no count for 1979"),
        (Naive(years=6), "needs 6 years of counts and has 5"),
    ],
)
def test_it_stands_down_without_the_years_it_needs(model, reason):
    with pytest.raises(Unsuitable, match=reason):
        fit_oldest(model, STOCK)


def test_a_geometric_mean_with_a_zero_uses_an_offset():
    fit = fit_oldest(Naive(years=2, geometric=True), stock_of({"Total": [0, 20]}))
    assert fit.point == approx(np.sqrt(1 * 21) - 1)
    assert note_kinds(fit) == ["zero-offset"]
    assert fit.statistic == "median"


def test_fitted_values_are_the_forecasts_it_would_have_made():
    mean, lagged = (fit_oldest(model, STOCK).detail() for model in (Naive(years=2), Naive(lag=2)))
    assert (mean.years, mean.fitted) == ((1982, 1984, 1985), (28.5, 4, 2.5))
    assert (lagged.years, lagged.residuals) == ((1982, 1984), (-49, 3))


def test_draws_spread_as_its_past_errors_did():
    fit = fit_oldest(Naive(years=1), stock_of({"Total": [100, 110] * 5 + [100]}))
    draws = fit.predict(np.random.default_rng(0), 100_000)
    t_90_with_10_degrees = 1.372
    assert np.quantile(draws, 0.9) == approx(100 + 10 * t_90_with_10_degrees, abs=0.2)
