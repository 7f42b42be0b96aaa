"""The sibling and log-power regressions, held to statsmodels and to hand calculations."""

import numpy as np
import pytest
from pytest import approx
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.outliers_influence import variance_inflation_factor

from runsize.models.base import Unsuitable
from runsize.models.log_power import LogPower
from runsize.models.regression.equations import solve_normal
from runsize.models.sibling import Sibling
from runsize.stock.age import Age
from sibling_stocks import broods_of, fit_oldest, note_kinds, simulated_broods, stock_of

YOUNGER, OLDER, _ = simulated_broods(seed=1)
STOCK = broods_of(YOUNGER, OLDER)
ONES = np.ones(len(YOUNGER))
CASES = {
    "origin": (Sibling(), YOUNGER[:, None], OLDER),
    "intercept": (Sibling(intercept=True), np.column_stack([ONES, YOUNGER]), OLDER),
    "logs": (LogPower(), np.column_stack([ONES, np.log(YOUNGER)]), np.log(OLDER)),
}


@pytest.fixture(params=CASES)
def pair(request):
    model, matrix, response = CASES[request.param]
    return fit_oldest(model, STOCK), OLS(response, matrix[:-1]).fit(), matrix


def test_coefficients_and_statistics_are_statsmodels(pair):
    fit, peer, _ = pair
    detail = fit.detail()
    assert [c.estimate for c in detail.coefficients] == approx(peer.params)
    assert [c.standard_error for c in detail.coefficients] == approx(peer.bse)
    assert [c.p_value for c in detail.coefficients] == approx(peer.pvalues, rel=1e-6, abs=0)
    assert detail.residuals == approx(peer.resid)
    k = len(peer.params) + 1
    aicc = -2 * peer.llf + 2 * k + 2 * k * (k + 1) / (peer.nobs - k - 1)
    expected = [peer.rsquared, peer.rsquared_adj, np.sqrt(peer.scale), aicc]
    assert list(detail.statistics.values()) == approx(expected)


def test_influence_measures_are_statsmodels(pair):
    fit, peer, _ = pair
    ours, theirs = fit.detail().influence, peer.get_influence()
    assert ours.studentised == approx(theirs.resid_studentized_external)
    assert ours.leverage == approx(theirs.hat_matrix_diag)
    assert ours.cooks_distance == approx(theirs.cooks_distance[0])


def test_the_effect_band_is_the_confidence_interval_of_the_line(pair):
    fit, peer, matrix = pair
    (effect,) = fit.detail().effects
    grid = np.ones((len(effect.line.x), matrix.shape[1]))
    grid[:, -1] = effect.line.x
    band = np.column_stack([effect.line.lower, effect.line.upper])
    assert band == approx(peer.get_prediction(grid).conf_int())
    assert effect.partial_residuals.y == approx(peer.model.endog)
    assert effect.forecast_value == approx(matrix[-1, -1])


def test_draws_follow_the_prediction_interval(pair):
    fit, peer, matrix = pair
    draws = fit.predict(np.random.default_rng(0), 200_000)
    draws = np.log(draws) if fit.detail().scale == "log" else draws
    expected = peer.get_prediction(matrix[-1:]).conf_int(obs=True, alpha=0.2)[0]
    assert np.quantile(draws, [0.1, 0.9]) == approx(expected, abs=0.005 * np.ptp(expected))


@pytest.mark.parametrize(
    ("correction", "divisor", "statistic"),
    [("package", 60, "mean"), ("sprugel", 56, "mean"), ("none", np.inf, "median")],
)
def test_log_power_corrections(correction, divisor, statistic):
    _, matrix, response = CASES["logs"]
    peer = OLS(response, matrix[:-1]).fit()
    fit = fit_oldest(LogPower(correction=correction), STOCK)
    assert fit.point == approx(np.exp(matrix[-1] @ peer.params + peer.ssr / divisor))
    assert fit.statistic == statistic


def test_inflation_and_effects_of_several_terms_are_statsmodels():
    younger, older, covariates = simulated_broods(seed=2, covariates=1, effect=0.6)
    warmth = covariates["C0"] + np.log(younger)
    detail = fit_oldest(
        LogPower(covariates=True), broods_of(younger, older, {"T": warmth})
    ).detail()
    matrix = np.column_stack([ONES, np.log(younger), warmth])[:-1]
    peer = OLS(np.log(older), matrix).fit()
    inflation = [variance_inflation_factor(matrix, i) for i in (1, 2)]
    assert [c.inflation for c in detail.coefficients] == [None, *map(approx, inflation)]
    assert detail.coefficients[2].estimate == approx(peer.params[2] * warmth[:-1].std(ddof=1))
    effect = detail.effects[1]
    grid = np.tile(matrix.mean(axis=0), (len(effect.line.x), 1))
    grid[:, 2] = effect.line.x
    assert effect.line.upper == approx(peer.get_prediction(grid).conf_int()[:, 1])
    others = peer.params[1] * (matrix[:, 1] - matrix[:, 1].mean())
    assert effect.partial_residuals.y == approx(np.log(older) - others)


def test_a_wild_brood_is_flagged_by_its_return_year():
    younger, older = YOUNGER.copy(), OLDER.copy()
    younger[4], older[4] = 30_000, 200
    flags = fit_oldest(LogPower(), broods_of(younger, older)).detail().influence
    assert flags.outlier_years == (1985,)
    assert 1985 in flags.leverage_years
    assert 1985 in flags.influential_years


def test_a_window_keeps_the_last_broods_with_both_counts():
    stock = broods_of([9, 1, 2, np.nan, 3, 4, 10], [900, 2, 4, 900, 6, 8])
    fit = fit_oldest(Sibling(window=4), stock)
    assert fit.point == approx(20)
    assert fit.detail().years == (1982, 1983, 1985, 1986)


def test_pooling_adds_younger_ages_of_the_same_brood():
    two, three = np.array([1, 5, 2, 8, 3, 9, 4]), np.array([0, 7, 1, 6, 2, 5, 3])
    stock = stock_of({2: two, 3: three, 4: [0, 0, *(3 * (two[:-2] + three[1:-1]))]})
    fit = fit_oldest(Sibling(pool=3), stock)
    assert fit.point == approx(3 * (9 + 3))
    assert str(fit.describe()) == "Regression on ages 2+3, through the origin"


def test_european_ages_pair_within_a_freshwater_history():
    younger = np.array([4, 9, 2, 7, 5, 3])
    stock = stock_of({"1.2": younger, "2.2": [50] * 6, "1.3": [0, *(2 * younger[:-1])]})
    assert fit_oldest(Sibling(), stock).point == approx(6)
    with pytest.raises(Unsuitable, match="no younger sibling"):
        Sibling().fit_age(stock, Age("2.2"))


def test_zeros_get_an_offset_that_is_taken_off_again():
    older = np.array([0, 10, 20, 40, 100, 30])
    fit = fit_oldest(LogPower(), broods_of([*(older + 1.5), 51.5], older))
    assert fit.point == approx(50)
    assert "offset of 1.5 " in fit.notes()[0].text


def test_a_record_sibling_count_is_called_an_extrapolation():
    stock = broods_of([*YOUNGER[:-1], 3 * YOUNGER.max()], OLDER)
    assert note_kinds(fit_oldest(Sibling(), stock)) == ["extrapolation"]
    usual = broods_of([*YOUNGER[:-1], YOUNGER[:-1].max()], OLDER)
    assert note_kinds(fit_oldest(Sibling(), usual)) == []


@pytest.mark.parametrize(("model", "needed"), [(Sibling(), 4), (LogPower(), 5)])
def test_three_more_broods_than_coefficients_are_needed(model, needed):
    assert fit_oldest(model, broods_of(YOUNGER[: needed + 1], OLDER[:needed])).point > 0
    with pytest.raises(Unsuitable, match=f"needs {needed} broods"):
        fit_oldest(model, broods_of(YOUNGER[:needed], OLDER[: needed - 1]))


def test_a_constant_sibling_is_given_as_the_reason():
    with pytest.raises(Unsuitable, match="age 3 is the same in every brood"):
        fit_oldest(LogPower(), broods_of([100] * 31, OLDER))


def test_one_singular_set_of_equations_does_not_spoil_its_batch():
    columns = np.random.default_rng(0).normal(size=(3, 4, 12))
    columns[1, 3] = columns[1, 0] - 2 * columns[1, 2]
    gram, moments = columns @ columns.swapaxes(1, 2), columns.sum(axis=2)
    solved = solve_normal(gram, moments)
    assert np.isnan(solved[1]).all()
    for i in (0, 2):
        assert solved[i] == approx(np.linalg.solve(gram[i], moments[i]))
