"""What a regression assumes about its errors, which decides how it is solved."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Fact
from runsize.models.scale import Scale, offset_notes
from runsize.models.scatter import LARGEST_LOG
from runsize.schema.forecast import Statistic
from runsize.stock.notes import Note

EXACT = 1e-12
"""A sum of squares below this share of the total is rounding error."""


@dataclass(frozen=True)
class Solution:
    """One regression or, along leading axes, many. NaN where there is no single solution."""

    coefficients: Floats
    log_likelihood: Floats
    spread: Floats
    """The family's parameter of scatter, such as the variance."""


@dataclass(frozen=True)
class Errors:
    """One fit's errors, seen as those of a weighted least-squares fit."""

    weights: Floats
    working: Floats
    """On the scale of the linear predictor."""
    residuals: Floats
    """Deviance residuals, which for least squares are the ordinary ones."""
    freedom: int
    known_dispersion: bool = False

    @property
    def pearson(self) -> Floats:
        return self.working * np.sqrt(self.weights)

    @property
    def pearson_dispersion(self) -> float:
        return float(self.pearson @ self.pearson) / self.freedom

    @property
    def dispersion(self) -> float:
        return 1.0 if self.known_dispersion else self.pearson_dispersion

    @property
    def t_freedom(self) -> float:
        """For Student's t, which is as good as normal where the dispersion is known."""
        return 1e12 if self.known_dispersion else self.freedom


class Family(ABC):
    """Columns have terms on the last axis but one and years on the last."""

    scale: Scale
    """Takes fish to the linear predictor, and back."""

    @property
    def spread_parameters(self) -> int:
        return 1

    @property
    def statistic(self) -> Statistic:
        return "mean"

    @property
    @abstractmethod
    def residual_scale(self) -> str: ...

    @abstractmethod
    def describe(self, form: Fact) -> Fact: ...

    @abstractmethod
    def solve(self, columns: Floats, counts: Floats) -> Solution: ...

    @abstractmethod
    def errors(self, counts: Floats, linear: Floats, solution: Solution) -> Errors: ...

    @abstractmethod
    def statistics(
        self, counts: Floats, errors: Errors, solution: Solution, intercept: bool
    ) -> dict[str, float]: ...

    @abstractmethod
    def draw(
        self,
        rng: np.random.Generator,
        draws: int,
        linear: float,
        variance: float,
        errors: Errors,
        solution: Solution,
    ) -> Floats:
        """New runs, given the linear predictor and its variance at a dispersion of 1."""

    def solve_forms(self, columns: Floats, counts: Floats, forms: Integers) -> Solution:
        """Solves each row of `forms`, which lists the columns to use."""
        return self.solve(columns[forms], counts)

    def forecast(self, linear: Floats, solution: Solution, years: int) -> Floats:
        if self.scale.log:
            linear = np.where(linear < LARGEST_LOG, linear, np.nan)
        return self.scale.invert(linear)

    def aicc(self, solution: Solution, years: int) -> Floats:
        k = solution.coefficients.shape[-1] + self.spread_parameters
        return -2 * solution.log_likelihood + 2 * k * years / (years - k - 1)

    def notes(self, errors: Errors) -> list[Note]:
        return offset_notes(self.scale.offset)


def linear_predictor(coefficients: Floats, columns: Floats) -> Floats:
    return (coefficients[..., None, :] @ columns)[..., 0, :]
