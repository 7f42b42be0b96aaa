"""Generalised linear models, held to statsmodels and to R."""

import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from statsmodels.discrete.discrete_model import NegativeBinomial
from statsmodels.genmod import families
from statsmodels.genmod.generalized_linear_model import GLM

import runsize
from locations import SAMPLES
from made_up import simulated_stock
from runsize.models.base import Unsuitable
from runsize.models.glm import Glm
from runsize.stock.age import TOTAL, Age
from sibling_stocks import broods_of, fit_oldest, note_kinds, simulated_broods, stock_of

YOUNGER, OLDER, _ = simulated_broods(seed=1, noise=0.5)
STOCK = broods_of(YOUNGER, OLDER)
MATRIX = np.column_stack([np.ones(len(YOUNGER)), np.log(YOUNGER)])
PEERS = {"gamma": families.Gamma, "poisson": families.Poisson, "gaussian": families.Gaussian}
IN_R = {
    "gamma": "glm(y ~ log(x), Gamma('log'), control = tight)",
    "poisson": "glm(y ~ log(x), poisson, control = tight)",
    "gaussian": "glm(y ~ log(x), gaussian('log'), control = tight)",
    "negbin": "MASS::glm.nb(y ~ log(x), control = tight)",
}


def peer_fit(family, counts, matrix):
    return GLM(counts, matrix, PEERS[family](families.links.Log())).fit(tol=1e-12)


@pytest.mark.parametrize("family", PEERS)
def test_fits_are_statsmodels(family):
    fit, peer = fit_oldest(Glm(family=family), STOCK), peer_fit(family, OLDER, MATRIX[:-1])
    detail = fit.detail()
    assert fit.point == approx(peer.predict(MATRIX[-1])[0])
    assert [c.estimate for c in detail.coefficients] == approx(peer.params, rel=1e-5)
    assert [c.standard_error for c in detail.coefficients] == approx(peer.bse, rel=1e-5)
    assert detail.statistics["Deviance"] == approx(peer.deviance)
    explained = 1 - peer.deviance / peer.null_deviance
    assert detail.statistics["Share of deviance explained"] == approx(explained)


def test_the_negative_binomial_is_statsmodels_maximum():
    detail = fit_oldest(Glm(family="negbin"), STOCK).detail()
    peer = NegativeBinomial(OLDER, MATRIX[:-1]).fit([2, 0.8, 0.2], method="newton", disp=0)
    ours = [*(c.estimate for c in detail.coefficients), 1 / detail.statistics["θ"]]
    assert ours == approx(peer.params, rel=1e-5)
    assert detail.statistics["AICc"] == approx(peer.aic + 24 / 26)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
@pytest.mark.parametrize("family", IN_R)
def test_diagnostics_are_those_of_r(family):
    script = f"""
        x <- c({", ".join(map(str, YOUNGER[:-1]))}); y <- c({", ".join(map(str, OLDER))})
        tight <- glm.control(1e-14, 200); m <- {IN_R[family]}; k <- attr(logLik(m), "df")
        aicc <- AIC(m) + 2 * k * (k + 1) / (length(y) - k - 1)
        for (v in list(resid(m), rstudent(m), hatvalues(m), cooks.distance(m),
                       coef(summary(m))[, 4], aicc)) cat(v, "\\n")
    """
    printed = subprocess.run(
        ["Rscript", "-"], input=script, capture_output=True, text=True, check=True
    ).stdout
    detail = fit_oldest(Glm(family=family), STOCK).detail()
    cases = detail.influence
    ours = [detail.residuals, cases.studentised, cases.leverage, cases.cooks_distance]
    ours += [[c.p_value for c in detail.coefficients], [detail.statistics["AICc"]]]
    for mine, line in zip(ours, printed.splitlines(), strict=True):
        assert mine == approx([float(word) for word in line.split()], rel=1e-4)


@pytest.mark.parametrize("family", IN_R)
def test_draws_have_the_familys_own_spread(family):
    """With so many broods, the coefficients' own uncertainty all but vanishes."""
    fit = fit_oldest(Glm(family=family), broods_of(*simulated_broods(seed=2, broods=3000)))
    mean, found = fit.point, fit.detail().statistics
    dispersion, theta = found["Dispersion"], found.get("θ", 1)
    expected = {
        "gamma": stats.gamma(1 / dispersion, scale=mean * dispersion),
        "poisson": stats.poisson(mean),
        "gaussian": stats.norm(mean, np.sqrt(dispersion)),
        "negbin": stats.nbinom(theta, theta / (theta + mean)),
    }[family].ppf([0.1, 0.9])
    draws = fit.predict(np.random.default_rng(0), 100_000)
    assert np.quantile(draws, [0.1, 0.9]) == approx(expected, abs=0.02 * np.ptp(expected))


def test_poisson_warns_of_overdispersion_only_where_there_is_some():
    model = Glm(family="poisson")
    truly = broods_of(YOUNGER, np.random.default_rng(0).poisson(YOUNGER[:-1] / 10))
    assert "overdispersion" in note_kinds(fit_oldest(model, STOCK))
    assert "overdispersion" not in note_kinds(fit_oldest(model, truly))


def test_a_negative_binomial_with_no_extra_scatter_is_poisson():
    older = np.round(YOUNGER[:-1] / 10)
    expected = peer_fit("poisson", older, MATRIX[:-1]).predict(MATRIX[-1])[0]
    fit = fit_oldest(Glm(family="negbin"), broods_of(YOUNGER, older))
    assert fit.point == approx(expected, rel=1e-5)


@pytest.mark.parametrize("family", PEERS)
def test_only_gamma_needs_an_offset_for_zeros(family):
    older = np.where(np.arange(30) % 7, OLDER, 0)
    offset = np.median(older[older > 0]) / 20 if family == "gamma" else 0
    peer = GLM(older + offset, MATRIX[:-1], PEERS[family](families.links.Log()))
    expected = peer.fit([2, 0.8], tol=1e-12).predict(MATRIX[-1])[0] - offset
    fit = fit_oldest(Glm(family=family), broods_of(YOUNGER, older))
    assert fit.point == approx(expected, rel=1e-5)
    assert ("zero-offset" in note_kinds(fit)) == (family == "gamma")


def test_gamma_settles_with_a_brood_far_off_the_line():
    younger, older = YOUNGER.copy(), OLDER.copy()
    younger[3], older[3] = 1, 500_000
    detail = fit_oldest(Glm(), broods_of(younger, older)).detail()
    score = (older / detail.fitted - 1) @ np.column_stack([np.ones(30), np.log(younger[:-1])])
    assert score == approx([0, 0], abs=1e-7)


def test_a_total_is_fitted_to_the_covariate_that_explains_it():
    rng = np.random.default_rng(3)
    flow, noise = rng.normal(size=(2, 26))
    totals = rng.gamma(20, np.exp(6 + 0.5 * flow[:-1]))
    fit = fit_oldest(Glm(), stock_of({"Total": totals}, {"Noise": noise, "Flow": flow}))
    matrix = np.column_stack([np.ones(26), flow])
    assert str(fit.describe()) == "Gamma GLM on Flow"
    assert fit.point == approx(peer_fit("gamma", totals, matrix[:-1]).predict(matrix[-1])[0])


def test_a_total_that_no_covariate_explains_gets_its_mean():
    stock = stock_of({"Total": [10, 10, 30, 30] * 3}, {"Noise": [1, -1] * 6 + [1]})
    assert fit_oldest(Glm(), stock).point == approx(20)


@pytest.mark.parametrize(
    ("covariates", "reason"),
    [({}, "counts by age, or covariates"), ({"SST": [*range(30), np.nan]}, r"SST \(no value")],
)
def test_a_total_needs_a_covariate(covariates, reason):
    with pytest.raises(Unsuitable, match=reason):
        fit_oldest(Glm(), stock_of({"Total": OLDER}, covariates))


def test_without_ages_covariates_are_used_unless_switched_off():
    totals = simulated_stock(1)
    totals = replace(
        totals,
        ages=(Age(TOTAL),),
        counts=totals.counts[:, 1:2],
        covariates={"PDO": totals.covariates["PDO"][:, 1:2]},
        predictors={},
    )
    assert Glm().fit_age(totals, Age(TOTAL)).point > 0
    with pytest.raises(Unsuitable, match="switched off"):
        Glm(covariates="none").fit_age(totals, Age(TOTAL))


def test_switching_covariates_off_in_one_model_leaves_another_its_own():
    stock = runsize.read_stock(SAMPLES / "stock-b-total-with-covariate.csv")
    both = runsize.forecast(stock, ["glm:covariates=none", "glm"], year=2015)
    assert both.final.total.point == runsize.forecast(stock, "glm", year=2015).final.total.point
    assert any("switched off" in note.text for note in both.notes)
