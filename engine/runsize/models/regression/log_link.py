"""What generalised linear models with a log link share, whatever their distribution."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from runsize.arrays import Floats
from runsize.facts.fact import Fact
from runsize.facts.kinds.forms import MODEL_ON
from runsize.facts.wording import message
from runsize.models.regression.family import EXACT, Errors, Family, Solution, linear_predictor
from runsize.models.regression.irls import means_of, reweighted_least_squares
from runsize.models.scale import Scale


@dataclass(frozen=True)
class LogLink(Family):
    """Its own methods take counts and means with the scale's offset added."""

    title: ClassVar[Fact]
    known_dispersion: ClassVar[bool] = False

    scale: Scale

    @abstractmethod
    def deviances(self, counts: Floats, means: Floats, shape: Floats) -> Floats: ...

    @abstractmethod
    def weights(self, means: Floats, shape: Floats) -> Floats: ...

    @abstractmethod
    def curvatures(self, counts: Floats, means: Floats, shape: Floats) -> Floats: ...

    @abstractmethod
    def log_likelihood(self, counts: Floats, means: Floats, shape: Floats) -> Floats:
        """Summed over the years, as R's `logLik` gives it."""

    @abstractmethod
    def scatter(
        self, rng: np.random.Generator, means: Floats, dispersion: float, shape: Floats
    ) -> Floats:
        """A count for each mean."""

    @property
    def residual_scale(self) -> str:
        return "deviance"

    def describe(self, form: Fact) -> Fact:
        return MODEL_ON(model=self.title, form=form)

    def maximise(self, columns: Floats, counts: Floats) -> tuple[Floats, Floats]:
        return reweighted_least_squares(self, columns, counts)

    def solve(self, columns: Floats, counts: Floats) -> Solution:
        *batch, terms, years = columns.shape
        columns = columns.reshape(-1, terms, years)
        counts = np.broadcast_to(counts + self.scale.offset, (len(columns), years))
        # A fit that runs away, as on counts that are all zero, ends as NaN and is dropped.
        with np.errstate(all="ignore"):
            coefficients, shape = self.maximise(columns, counts)
            means = means_of(linear_predictor(coefficients, columns))
            log_likelihood = self.log_likelihood(counts, means, shape)
        return Solution(
            coefficients.reshape(*batch, terms), log_likelihood.reshape(batch), shape.reshape(batch)
        )

    def errors(self, counts: Floats, linear: Floats, solution: Solution) -> Errors:
        counts, means = counts + self.scale.offset, means_of(linear)
        if ((counts - means) ** 2).sum() <= EXACT * (counts @ counts):
            counts = means
        deviances = np.maximum(self.deviances(counts, means, solution.spread), 0)
        return Errors(
            weights=self.weights(means, solution.spread),
            working=counts / means - 1,
            residuals=np.sign(counts - means) * np.sqrt(deviances),
            freedom=len(counts) - len(solution.coefficients),
            known_dispersion=self.known_dispersion,
        )

    def statistics(
        self, counts: Floats, errors: Errors, solution: Solution, intercept: bool
    ) -> dict[str, float]:
        counts = counts + self.scale.offset
        deviance = float(errors.residuals @ errors.residuals)
        null = float(self.deviances(counts, counts.mean(keepdims=True), solution.spread).sum())
        return {
            message("Deviance"): deviance,
            message("Share of deviance explained"): max(1 - deviance / null, 0)
            if np.ptp(counts)
            else np.nan,
            message("Dispersion"): errors.pearson_dispersion,
        }

    def draw(
        self,
        rng: np.random.Generator,
        draws: int,
        linear: float,
        variance: float,
        errors: Errors,
        solution: Solution,
    ) -> Floats:
        doubt = np.sqrt(errors.dispersion * variance) * rng.standard_t(errors.t_freedom, draws)
        means = means_of(linear + doubt)
        if errors.dispersion:
            means = self.scatter(rng, means, errors.dispersion, solution.spread)
        return means - self.scale.offset
