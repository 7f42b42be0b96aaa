import numpy as np
import pytest

from runsize.evaluation.measures import bias_coefficient, measures
from runsize.evaluation.ranking import rank, standings
from runsize.settings import Settings

ALL = np.ones(4, dtype=bool)


def test_measures_by_hand_with_a_zero_year():
    ours = measures(np.array([9, 30, 5, 10.0]), np.array([10, 20, 0, 40.0]), np.arange(4) > 0)
    assert (ours.n, ours.zero_years) == (3, 1)
    assert (ours.mre, ours.mae) == pytest.approx((-5, 15))
    assert (ours.mpe, ours.mape) == pytest.approx((-0.125, 0.625))
    assert ours.mase == pytest.approx(15 / (70 / 3))
    assert ours.rmse == pytest.approx(np.sqrt(1025 / 3))


def test_undefined_measures_are_absent():
    ours = measures(np.ones(4), np.zeros(4), ALL)
    assert (ours.mpe, ours.mape, ours.mase) == (None, None, None)
    assert measures(np.full(4, np.nan), np.ones(4), ALL) is None


@pytest.mark.parametrize(("errors", "bias"), [([1, 4], 1), ([-1, -9], -1), ([4, -4], 0), ([0], 0)])
def test_bias_coefficient(errors, bias):
    assert bias_coefficient(np.array(errors, dtype=float)) == pytest.approx(bias)


def test_ranks_use_absolute_values_and_share_ties():
    measured = np.array([-5, 1, 5, 2.0])
    assert rank(measured, "ordinal").tolist() == [3.5, 1, 3.5, 2]
    assert rank(measured, "scaled").tolist() == [4, 1, 4, 1.75]


def ranked_once(forecasts, actual, years, entered, settings):
    [ranked] = standings(forecasts, actual, years[None], entered[None], settings)
    return ranked


def test_models_are_ranked_on_the_years_they_share():
    forecasts = np.array([[11, 11, 11, 90], [12, 12, 12, np.nan]])
    ranked = ranked_once(forecasts, np.full(4, 10.0), ALL, np.ones(2, dtype=bool), Settings())
    assert ranked.years.tolist() == [True, True, True, False]
    assert ranked.average.tolist() == [1, 2]


def test_a_model_cannot_win_by_skipping_hard_years():
    forecasts = np.array([[11, 11, 50, 50], [10, 10, np.nan, np.nan], [12, 12, 60, 60]])
    ranked = ranked_once(forecasts, np.full(4, 10.0), ALL, np.ones(3, dtype=bool), Settings())
    assert ranked.years.all()
    assert ranked.average == pytest.approx([1, np.nan, 2], nan_ok=True)


def test_only_the_chosen_measures_count():
    forecasts = np.array([[15, 5, 15, 5], [11, 11, 11, 11.0]])
    for measure, winner in (("mre", 0), ("mae", 1)):
        settings = Settings(rank_by=measure)
        ranked = ranked_once(forecasts, np.full(4, 10.0), ALL, np.ones(2, dtype=bool), settings)
        assert np.argmin(ranked.average) == winner


def test_forecasts_that_are_exact_but_for_rounding_error_tie():
    actual = np.full(4, 500.0)
    forecasts = actual + np.array([[0], [1e-13], [-4e-13], [20]])
    assert ranked_once(forecasts, actual, ALL, ALL, Settings()).average.tolist() == [2, 2, 2, 4]


def test_each_time_has_its_own_years_and_models():
    forecasts = np.array([[11, 11, 50, 50], [13, 13, 13, 13], [12, 12, 60, 60.0]])
    years = np.array([[1, 1, 0, 0], [1, 1, 1, 1], [1, 1, 1, 1], [0, 0, 0, 0]], dtype=bool)
    entered = np.array([[1, 1, 1], [1, 1, 1], [1, 0, 1], [1, 1, 1]], dtype=bool)
    times = standings(forecasts, np.full(4, 10.0), years, entered, Settings(ranking="ordinal"))
    expected = [[1, 3, 2], [2, 1, 3], [1, np.nan, 2], [np.nan] * 3]
    np.testing.assert_array_equal([ranked.average for ranked in times], expected)


def test_models_are_dropped_until_the_rest_share_a_year():
    forecasts = np.where(np.eye(4), np.nan, np.array([[11], [12], [13], [14.0]]))
    ranked = ranked_once(forecasts, np.full(4, 10.0), ALL, ALL, Settings(ranking="ordinal"))
    assert ranked.years.tolist() == [True, False, False, False]
    np.testing.assert_array_equal(ranked.average, [np.nan, 1, 2, 3])
