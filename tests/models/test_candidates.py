"""The search among further ages and covariates."""

from dataclasses import replace
from itertools import combinations
from math import comb

import numpy as np
import pytest
from pytest import approx
from statsmodels.regression.linear_model import OLS

import runsize
from locations import FIELD, needs_field_files
from runsize.models.base import Unsuitable
from runsize.models.log_power import LogPower
from runsize.models.sibling import Sibling
from runsize.stock.by_brood import completed_by_brood
from runsize.uncertainty.bootstrap import resampler
from sibling_stocks import broods_of, fit_oldest, note_kinds, simulated_broods, stock_of

SEARCH = LogPower(covariates=True)


def every_form_by_statsmodels(younger, older, covariates):
    """AICc and forecast of each form, best first."""
    standard = [(c - c[:-1].mean()) / c[:-1].std(ddof=1) for c in covariates.values()]
    rows, n = [], len(older)
    for chosen in (c for size in range(4) for c in combinations(standard, size)):
        products = [a * b for a, b in combinations(chosen, 2)]
        for extra in [[], products] if products else [[]]:
            matrix = np.column_stack([np.ones(n + 1), np.log(younger), *chosen, *extra])
            peer, k = OLS(np.log(older), matrix[:-1]).fit(), matrix.shape[1] + 1
            aicc = -2 * peer.llf + 2 * k + 2 * k * (k + 1) / (n - k - 1)
            rows.append((aicc, np.exp(matrix[-1] @ peer.params + peer.ssr / (2 * n))))
    return np.array(sorted(rows))


def test_the_table_is_that_of_fitting_every_form_with_statsmodels():
    broods = simulated_broods(seed=3, covariates=4, effect=0.3)
    aicc, points = every_form_by_statsmodels(*broods).T
    fit = fit_oldest(SEARCH, broods_of(*broods))
    detail, support = fit.detail(), np.exp(-aicc / 2)
    assert detail.candidates_tried == len(aicc) == 25
    assert [c.aicc for c in detail.candidates] == approx(aicc[:10])
    assert [c.point for c in detail.candidates] == approx(points[:10])
    assert [c.weight for c in detail.candidates] == approx(support[:10] / support.sum())
    assert fit.point == approx(points[0])
    assert "wide-search" not in note_kinds(fit)


def test_an_interaction_is_found():
    younger, older, covariates = simulated_broods(seed=4, covariates=3, noise=0.05)
    older = older * np.exp(0.1 * (covariates["C0"] - 11) * (covariates["C2"] - 11))[:-1]
    detail = fit_oldest(
        LogPower(covariates="c0+Cov_C2"), broods_of(younger, older, covariates)
    ).detail()
    assert detail.candidates[0].form == "log(age 3) + C0 + C2 + C0 × C2"
    assert detail.candidates_tried == 5
    assert [effect.term for effect in detail.effects] == ["log(age 3)", "C0", "C2"]


def test_further_ages_are_added_nearest_first_and_by_brood():
    two, three, four = np.random.default_rng(5).uniform(10, 100, (3, 20))
    five = [0, 0, 0, *(2 * four[2:-1] + 3 * three[1:-2])]
    fit = fit_oldest(Sibling(covariates=True), stock_of({2: two, 3: three, 4: four, 5: five}))
    forms = [candidate.form for candidate in fit.detail().candidates]
    assert forms == ["age 4 + age 3", "age 4 + age 3 + age 2", "age 4"]
    assert fit.point == approx(2 * four[-1] + 3 * three[-2])


def test_a_wide_search_on_few_years_is_capped_and_warned_of():
    fit = fit_oldest(SEARCH, broods_of(*simulated_broods(seed=6, broods=13, covariates=20)))
    assert fit.detail().candidates_tried == 1 + 20 + comb(20, 2)
    assert max(candidate.parameters for candidate in fit.detail().candidates) == 13 // 3
    (warning,) = (note for note in fit.notes() if note.kind == "wide-search")
    assert warning.level == "warning"
    assert "211 candidates on only 13 years" in warning.text


def test_screening_keeps_the_covariate_that_matters():
    younger, older, covariates = simulated_broods(seed=7, broods=11, covariates=40, effect=1.5)
    fit = fit_oldest(SEARCH, broods_of(younger, older, dict(reversed(covariates.items()))))
    assert fit.detail().candidates[0].form == "log(age 3) + C0"
    assert fit.detail().candidates_tried == 21
    assert "covariates-screened" in note_kinds(fit)


def test_unusable_covariates_are_named_and_the_rest_share_their_years():
    younger, older, covariates = simulated_broods(seed=8, broods=20, covariates=4, effect=0.5)
    covariates["C0"][2:7] = covariates["C1"][-1] = covariates["C2"][:6] = np.nan
    covariates["C3"][:] = 7
    fit = fit_oldest(SEARCH, broods_of(younger, older, covariates))
    left_out, years = (note.text for note in fit.notes()[:2])
    assert "C1 (no value for the forecast of 2001)" in left_out
    assert "C2 (missing in over a quarter of the years)" in left_out
    assert "C3 (the same in every year)" in left_out
    assert "1983–1987" in years
    kept = np.isfinite(covariates["C0"])
    shared = younger[kept], older[kept[:-1]], {"C0": covariates["C0"][kept]}
    expected = every_form_by_statsmodels(*shared)[:, 0]
    assert [candidate.aicc for candidate in fit.detail().candidates] == approx(expected)


@pytest.mark.parametrize("by_brood", [True, False])
def test_only_a_covariate_given_by_brood_is_taken_from_the_younger_age(by_brood):
    younger, older, covariates = simulated_broods(seed=8, covariates=1, effect=0.5)
    at_three = np.append(covariates["C0"], np.nan)
    at_four = np.array([np.nan, *at_three[:-2], np.nan]) if by_brood else at_three
    stock = replace(broods_of(younger, older), covariates={"C0": np.c_[at_three, at_four]})
    stock = completed_by_brood(stock.before(stock.year))
    fit = fit_oldest(SEARCH, stock)
    usable = covariates if by_brood else {}
    assert fit.point == approx(every_form_by_statsmodels(younger, older, usable)[0, 1])
    assert ("variable-left-out" in note_kinds(fit)) != by_brood
    assert [note.kind for note in stock.notes] == ["known-by-brood"] * by_brood


@needs_field_files
def test_twenty_real_covariates_on_sixteen_years_are_searched_with_a_warning():
    stock = runsize.read_stock(FIELD / "sky-fingerling-20-covariates.csv")
    result = runsize.forecast(stock, models=["log-power:covariates"])
    warned = {note.age for note in result.notes if note.kind == "wide-search"}
    assert warned == {"3", "4", "5"}
    for age in warned:
        fit = result.models[0].at(age).fit
        assert len(fit.coefficients) <= len(fit.years) // 3


def test_scattered_gaps_cannot_eat_more_than_half_the_years():
    younger, older, covariates = simulated_broods(seed=9, broods=20, covariates=5)
    for i, series in enumerate(covariates.values()):
        series[4 * i : 4 * i + 4] = np.nan
    fit = fit_oldest(SEARCH, broods_of(younger, older, covariates))
    assert len(fit.detail().years) == 12
    assert "C2, C3 and C4 (too few years in common" in fit.notes()[0].text


def test_forms_with_a_repeated_covariate_are_passed_over():
    younger, older, covariates = simulated_broods(seed=10, covariates=1, effect=0.5)
    twice = broods_of(younger, older, covariates | {"Fahrenheit": 32 + 1.8 * covariates["C0"]})
    fit = fit_oldest(SEARCH, twice)
    assert fit.detail().candidates_tried == 3
    assert fit.point == approx(every_form_by_statsmodels(younger, older, covariates)[0, 1])


def test_a_misspelt_covariate_is_refused_with_the_names_in_the_file():
    with pytest.raises(Unsuitable, match=r"no covariate 'PDO' \(it has C0 and C1\)"):
        fit_oldest(Sibling(covariates="PDO"), broods_of(*simulated_broods(seed=1, covariates=2)))


class Swap:
    """A resampler whose one replicate of the counts is given, and of all else is the data."""

    def __init__(self, counts, reselect):
        self.waiting, self.reselect = [counts], reselect

    def __call__(self, series):
        return (self.waiting.pop() if self.waiting else series)[None]


def test_only_reselection_lets_a_replicate_change_the_form():
    younger, _, covariates = simulated_broods(seed=11, covariates=2, noise=0.01)
    first, second = (np.exp(0.3 * (series - 11)) * younger for series in covariates.values())
    fit = fit_oldest(SEARCH, broods_of(younger, second[:-1], covariates))
    assert fit.bootstrap(Swap(second[:-1], reselect=False)) == approx([second[-1]])
    assert fit.bootstrap(Swap(first[:-1], reselect=True)) == approx([first[-1]])
    matrix = np.column_stack([np.ones(31), np.log(younger), covariates["C1"]])
    held = OLS(np.log(first[:-1]), matrix[:-1]).fit()
    expected = np.exp(matrix[-1] @ held.params + held.ssr / 60)
    assert fit.bootstrap(Swap(first[:-1], reselect=False)) == approx([expected])


def test_a_covariates_origin_does_not_change_the_bootstrap():
    younger, older, covariates = simulated_broods(seed=12, covariates=1, effect=0.5)
    draws = [
        fit_oldest(SEARCH, broods_of(younger, older, {"T": covariates["C0"] + shift})).bootstrap(
            resampler("meboot", np.random.default_rng(0), 50, False)
        )
        for shift in (-11, 273)
    ]
    assert draws[0] == approx(draws[1])
