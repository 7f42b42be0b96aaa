"""The sampler's density against the paper's model, integrated by SciPy."""

import numpy as np
import pytest
from scipy import optimize, special, stats

import runsize
from locations import SAMPLES
from runsize.models.smolt_survival.fates import read_fates
from runsize.models.smolt_survival.model import SmoltSurvival
from runsize.models.smolt_survival.process import Switches
from runsize.models.smolt_survival.screening import screen

jax = pytest.importorskip("jax")
from runsize.models.sampling.gamma import log_gamma  # noqa: E402
from runsize.models.sampling.nuts import Position  # noqa: E402
from runsize.models.smolt_survival.density import log_density, padded_data  # noqa: E402

NO_AR = Switches(0.0, 0.0, np.array([1.0, 0, 1]))


def snake_river():
    stock = runsize.read_stock(SAMPLES / "snake-river-chinook.csv")
    return read_fates(SmoltSurvival(), stock.before(2011))


def by_scipy(fates, parameters):
    """The log posterior of the parameters alone."""
    intercept, precision, _, age_precision, _, young, _, old = parameters[:8]
    a, b = np.exp(precision) * special.expit([intercept, -intercept])
    alpha = np.exp(age_precision) * special.softmax([young, 0, old])
    total = (
        stats.norm([-4, 5, 3, 0, 0], [3, 3, 2, 3, 3])
        .logpdf([intercept, precision, age_precision, young, old])
        .sum()
    )
    for row in fates.rows:
        seen, smolts, returns = fates.seen[row], fates.smolts[row], int(fates.returns[row])
        total += stats.dirichlet_multinomial(alpha[seen], returns).logpmf(fates.counts[row, seen])
        if seen.all():
            total += stats.betabinom(smolts, a, b).logpmf(returns)
            continue
        later = returns + np.arange(200_000)
        of_those = stats.betabinom(later, alpha[seen].sum(), alpha[~seen].sum()).logpmf(returns)
        total += special.logsumexp(stats.betabinom(smolts, a, b).logpmf(later) + of_those)
    return total


def by_our_density(fates, each_parameters):
    """The two open cohorts are independent, so each is integrated with the other held still."""
    data = padded_data(fates, np.empty((len(fates.smolts), 0)), NO_AR)
    u, v = (grid.ravel() for grid in np.meshgrid(np.linspace(-7, 7, 21), np.linspace(-9, 6, 61)))
    latents = np.zeros((3, len(u), 3, len(data.open.at)))
    for place in (0, 1):
        latents[place, :, 0, place], latents[place, :, 1, place] = u, v
    density = jax.jit(jax.vmap(lambda p, z: log_density(Position(p, z), data)[0], (None, 0)))
    for parameters in each_parameters:
        with jax.enable_x64(True):
            logs = np.array(density(parameters, latents.reshape(3 * len(u), -1))).reshape(3, -1)
        yield special.logsumexp(logs[:2], axis=1).sum() - logs[2, 0]


def test_the_density_is_the_papers_with_survival_and_shares_integrated_out():
    fates = snake_river()
    points = np.zeros((2, 12))
    points[:, [0, 1, 3, 5, 7]] = [[-4, 5, 2.5, -2, -1], [-3.5, 4.2, 3.1, -1.4, -0.6]]
    first, second = by_our_density(fates, points)
    expected = by_scipy(fates, points[0]) - by_scipy(fates, points[1])
    assert first - second == pytest.approx(expected, abs=0.002)


def test_log_gamma_and_its_slope_match_scipy():
    x = np.logspace(-8, 9, 60)
    with jax.enable_x64(True):
        value, slope = jax.jit(jax.vmap(jax.value_and_grad(log_gamma)))(x)
    assert np.array(value) == pytest.approx(special.gammaln(x), rel=1e-12, abs=1e-7)
    assert np.array(slope) == pytest.approx(special.digamma(x), rel=1e-12, abs=1e-7)


def test_screening_ranks_every_set_of_covariates_by_aicc():
    rng = np.random.default_rng(1)
    covariates = rng.standard_normal((40, 2))
    mean = special.expit(-4 + 0.6 * covariates[:, 1])
    survival = rng.beta(500 * mean, 500 * (1 - mean))
    found = screen(survival, covariates, ["Noise", "SST"])

    def aicc(columns):
        design, k = np.column_stack([np.ones(40), covariates[:, columns]]), len(columns) + 2

        def deviance(p):
            mean, precision = special.expit(design @ p[:-1]), np.exp(p[-1])
            return -2 * stats.beta.logpdf(survival, mean * precision, (1 - mean) * precision).sum()

        start = [-4, *[0] * len(columns), 5]
        return optimize.minimize(deviance, start).fun + 2 * k * 40 / (40 - k - 1)

    forms = {(): [], ("Noise",): [0], ("SST",): [1], ("Noise", "SST"): [0, 1]}
    expected = {form: aicc(columns) for form, columns in forms.items()}
    assert dict(zip(found.forms, found.aicc, strict=True)) == pytest.approx(expected)
    assert found.best == min(expected, key=expected.get)
