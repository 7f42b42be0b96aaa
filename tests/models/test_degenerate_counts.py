"""Constant, empty, sparse and exact series give a sane forecast or a reason, and no warning."""

import numpy as np
import pytest
from pytest import approx

from runsize.models.base import Unsuitable
from runsize.models.cohort_ratio import CohortRatio
from runsize.models.glm import Glm
from runsize.models.log_power import LogPower
from runsize.models.naive import Naive
from runsize.models.percent_by_age import PercentByAge
from runsize.models.sibling import Sibling
from runsize.uncertainty.bootstrap import resampler
from sibling_stocks import broods_of, fit_oldest, simulated_broods

pytestmark = pytest.mark.filterwarnings("error")

YOUNGER, OLDER, COVARIATES = simulated_broods(seed=1, broods=15, covariates=2)
ONE_FISH = (np.arange(16) == 6).astype(float)
FREE_LINES = [Sibling(intercept=True), LogPower(), LogPower(covariates=True)] + [
    Glm(family=family, covariates=covariates)
    for family in ("gamma", "negbin", "poisson", "gaussian")
    for covariates in (False, True)
]
SCALE_FREE = [Sibling(), Sibling(covariates=True), CohortRatio(), PercentByAge()]
MODELS = [*FREE_LINES, *SCALE_FREE, Naive(), Naive(geometric=True), Naive(lag=4)]
SERIES = {
    "constant": (YOUNGER, np.full(15, 100)),
    "constant sibling": (np.full(16, 100), OLDER),
    "both constant": (np.full(16, 100), np.full(15, 100)),
    "zeros": (YOUNGER, np.zeros(15)),
    "zero siblings": (np.zeros(16), OLDER),
    "all zeros": (np.zeros(16), np.zeros(15)),
    "one fish": (YOUNGER, ONE_FISH[:-1]),
    "one sibling": (ONE_FISH, OLDER),
    "one of each": (ONE_FISH, ONE_FISH[:-1]),
    "no sibling now": (np.append(YOUNGER[:-1], 0), OLDER),
    "exact": (YOUNGER, 2 * YOUNGER[:-1]),
    "millions": (YOUNGER / 1e3, OLDER / 1e3),
    "huge": (YOUNGER * 1e5, OLDER * 1e5),
}


def title(model):
    return model.title


@pytest.mark.parametrize("model", MODELS, ids=title)
def test_whatever_is_fitted_can_be_described_and_drawn_from(model):
    fitted, rng = 0, np.random.default_rng(0)
    for name, (younger, older) in SERIES.items():
        try:
            fit = fit_oldest(model, broods_of(younger, older, COVARIATES))
        except Unsuitable:
            continue
        fitted += 1
        assert abs(fit.point) <= 3 * older.max(), name
        assert fit.detail().years, name
        assert all(note.text.endswith(".") for note in fit.notes()), name
        assert np.isfinite(fit.predict(rng, 50)).all(), name
        for method in ("meboot", "stlboot"):
            assert not np.isinf(fit.bootstrap(resampler(method, rng, 10, False))).any(), name
    assert fitted > len(SERIES) / 2


@pytest.mark.parametrize("model", FREE_LINES, ids=title)
def test_a_constant_age_is_forecast_as_that_constant_by_the_simplest_form(model):
    fit = fit_oldest(model, broods_of(*SERIES["constant"], COVARIATES))
    assert fit.point == approx(100)
    assert len(fit.detail().coefficients) == 2
    assert fit.detail().influence.outlier_years == ()


@pytest.mark.parametrize("unit", [1e-6, 1e4])
@pytest.mark.parametrize(
    "model", [*SCALE_FREE, LogPower(covariates=True), Glm(), Glm(family="gaussian")], ids=title
)
def test_the_unit_of_the_counts_does_not_matter(model, unit):
    older = OLDER * (1 - ONE_FISH[:-1])
    fish = fit_oldest(model, broods_of(YOUNGER, older, COVARIATES)).point
    scaled = fit_oldest(model, broods_of(YOUNGER * unit, older * unit, COVARIATES)).point
    assert scaled / unit == approx(fish)
