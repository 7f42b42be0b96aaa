"""The four distributions that a generalised linear model may give the counts.

Source: McCullagh and Nelder 1989; for the negative binomial, Venables and Ripley 2002.
"""

from typing import ClassVar

import numpy as np
import scipy

from runsize.arrays import Floats
from runsize.facts.fact import Fact
from runsize.facts.kinds.fit_notes import OVERDISPERSION, TRY_ANOTHER_FAMILY
from runsize.facts.kinds.titles import (
    GAMMA_TITLE,
    GAUSSIAN_TITLE,
    NEGATIVE_BINOMIAL_TITLE,
    POISSON_TITLE,
)
from runsize.models.regression.family import EXACT, Errors, Solution
from runsize.models.regression.irls import reweighted_least_squares
from runsize.models.regression.log_link import LogLink
from runsize.stock.notes import Note

OVERDISPERSED = 0.01
"""The p-value of Pearson's χ² below which counts vary too much to be Poisson."""
AS_POISSON = 1e4
"""At a θ of this many times the mean count, the negative binomial is as good as Poisson."""


class Gamma(LogLink):
    """The standard deviation is in proportion to the mean."""

    title: ClassVar[Fact] = GAMMA_TITLE()

    def deviances(self, counts: Floats, means: Floats, shape: Floats) -> Floats:
        return 2 * (counts / means - 1 - np.log(counts / means))

    def weights(self, means: Floats, shape: Floats) -> Floats:
        return np.ones_like(means)

    def curvatures(self, counts: Floats, means: Floats, shape: Floats) -> Floats:
        return counts / means

    def log_likelihood(self, counts: Floats, means: Floats, shape: Floats) -> Floats:
        # The floor gives all exact fits one likelihood, so that the smallest of them wins.
        mean_deviance = np.maximum(self.deviances(counts, means, shape).mean(axis=-1), 1e-8)
        k = 1 / mean_deviance
        each = k * (np.log(k) - 1 - mean_deviance / 2) - scipy.special.gammaln(k)
        return counts.shape[-1] * each - np.log(counts).sum(axis=-1)

    def scatter(
        self, rng: np.random.Generator, means: Floats, dispersion: float, shape: Floats
    ) -> Floats:
        return rng.gamma(1 / dispersion, means * dispersion)


class Gaussian(LogLink):
    """The variance is the same at any mean."""

    title: ClassVar[Fact] = GAUSSIAN_TITLE()

    def deviances(self, counts: Floats, means: Floats, shape: Floats) -> Floats:
        return (counts - means) ** 2

    def weights(self, means: Floats, shape: Floats) -> Floats:
        return means**2

    def curvatures(self, counts: Floats, means: Floats, shape: Floats) -> Floats:
        return means * (2 * means - counts)

    def log_likelihood(self, counts: Floats, means: Floats, shape: Floats) -> Floats:
        variance = self.deviances(counts, means, shape).mean(axis=-1)
        variance = np.maximum(variance, EXACT * (counts**2).mean(axis=-1))
        return -counts.shape[-1] / 2 * (np.log(2 * np.pi * variance) + 1)

    def scatter(
        self, rng: np.random.Generator, means: Floats, dispersion: float, shape: Floats
    ) -> Floats:
        return rng.normal(means, np.sqrt(dispersion))


class Poisson(LogLink):
    """The variance equals the mean."""

    title: ClassVar[Fact] = POISSON_TITLE()
    known_dispersion: ClassVar[bool] = True

    @property
    def spread_parameters(self) -> int:
        return 0

    def deviances(self, counts: Floats, means: Floats, shape: Floats) -> Floats:
        return 2 * scipy.special.kl_div(counts, means)

    def weights(self, means: Floats, shape: Floats) -> Floats:
        return means

    def curvatures(self, counts: Floats, means: Floats, shape: Floats) -> Floats:
        return means

    def log_likelihood(self, counts: Floats, means: Floats, shape: Floats) -> Floats:
        return (counts * np.log(means) - means - scipy.special.gammaln(counts + 1)).sum(axis=-1)

    def scatter(
        self, rng: np.random.Generator, means: Floats, dispersion: float, shape: Floats
    ) -> Floats:
        return rng.poisson(means).astype(float)

    def notes(self, errors: Errors) -> list[Note]:
        dispersion = errors.pearson_dispersion
        if scipy.special.chdtrc(errors.freedom, dispersion * errors.freedom) >= OVERDISPERSED:
            return []
        return [Note.of(OVERDISPERSION(times=dispersion), TRY_ANOTHER_FAMILY(), level="warning")]


class NegativeBinomial(LogLink):
    """The variance is μ + μ²/θ, with θ fitted by maximum likelihood."""

    title: ClassVar[Fact] = NEGATIVE_BINOMIAL_TITLE()
    known_dispersion: ClassVar[bool] = True

    def maximise(self, columns: Floats, counts: Floats) -> tuple[Floats, Floats]:
        return reweighted_least_squares(self, columns, counts, _better_theta)

    def deviances(self, counts: Floats, means: Floats, shape: Floats) -> Floats:
        shared = (counts + shape) * np.log1p((counts - means) / (means + shape))
        return 2 * (scipy.special.rel_entr(counts, means) - shared)

    def weights(self, means: Floats, shape: Floats) -> Floats:
        return means * shape / (means + shape)

    def curvatures(self, counts: Floats, means: Floats, shape: Floats) -> Floats:
        return self.weights(means, shape) * (counts + shape) / (means + shape)

    def log_likelihood(self, counts: Floats, means: Floats, shape: Floats) -> Floats:
        ways = -scipy.special.betaln(shape, counts + 1) - np.log(counts + shape)
        chances = shape * np.log1p(means / shape) + counts * np.log1p(shape / means)
        return (ways - chances).sum(axis=-1)

    def scatter(
        self, rng: np.random.Generator, means: Floats, dispersion: float, shape: Floats
    ) -> Floats:
        rates = rng.gamma(shape, means / shape)
        return rng.poisson(np.minimum(rates, 1e18)).astype(float)

    def statistics(
        self, counts: Floats, errors: Errors, solution: Solution, intercept: bool
    ) -> dict[str, float]:
        shared = super().statistics(counts, errors, solution, intercept)
        return shared | {"θ": float(solution.spread)}


def _better_theta(counts: Floats, means: Floats, theta: Floats) -> Floats:
    """A Newton step in log θ, of at most 1, and always uphill."""
    excess = (counts - means) / (means + theta)
    score = scipy.special.digamma(counts + theta) - scipy.special.digamma(theta)
    score = (score - np.log1p(means / theta) - excess).sum(axis=-1, keepdims=True)
    bend = scipy.special.zeta(2, counts + theta) - scipy.special.zeta(2, theta)
    bend = (bend + (means / theta + excess) / (means + theta)).sum(axis=-1, keepdims=True)
    step = score / np.maximum(-(score + theta * bend), np.abs(score) + np.finfo(float).tiny)
    return np.minimum(theta * np.exp(step), AS_POISSON * counts.mean(axis=-1, keepdims=True))
