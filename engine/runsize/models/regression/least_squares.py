"""Normal errors of one variance, in fish or in logs."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Fact
from runsize.facts.kinds.forms import MODEL_ON, REGRESSION_ON
from runsize.facts.kinds.titles import LOG_POWER_TITLE
from runsize.facts.wording import message
from runsize.models.regression.equations import gram_of, moments_of, solve_normal
from runsize.models.regression.family import EXACT, Errors, Family, Solution
from runsize.models.scale import Scale
from runsize.models.scatter import student_draws
from runsize.schema.forecast import Statistic

Correction = Literal["package", "sprugel", "none"]


@dataclass(frozen=True)
class LeastSquares(Family):
    scale: Scale
    correction: Correction = "none"
    """How a forecast in logs is raised from the median to the mean."""

    @property
    def statistic(self) -> Statistic:
        return "median" if self.scale.log and self.correction == "none" else "mean"

    @property
    def residual_scale(self) -> str:
        return self.scale.name

    def describe(self, form: Fact) -> Fact:
        if self.scale.log:
            return MODEL_ON(model=LOG_POWER_TITLE(), form=form)
        return REGRESSION_ON(form=form)

    def solve(self, columns: Floats, counts: Floats) -> Solution:
        response = self.scale.apply(counts)
        return _solved(gram_of(columns), moments_of(columns, response), response)

    def solve_forms(self, columns: Floats, counts: Floats, forms: Integers) -> Solution:
        """Every form's equations are cut from one table of cross-products."""
        response = self.scale.apply(counts)
        gram = gram_of(columns)[forms[:, :, None], forms[:, None, :]]
        return _solved(gram, moments_of(columns, response)[forms], response)

    def forecast(self, linear: Floats, solution: Solution, years: int) -> Floats:
        if self.correction != "none":
            lost = solution.coefficients.shape[-1] if self.correction == "sprugel" else 0
            linear = linear + solution.spread * years / (years - lost) / 2
        return super().forecast(linear, solution, years)

    def errors(self, counts: Floats, linear: Floats, solution: Solution) -> Errors:
        residuals = self.scale.apply(counts) - linear if solution.spread else np.zeros(len(counts))
        freedom = len(counts) - len(solution.coefficients)
        return Errors(np.ones(len(counts)), residuals, residuals, freedom)

    def statistics(
        self, counts: Floats, errors: Errors, solution: Solution, intercept: bool
    ) -> dict[str, float]:
        """Without an intercept, R² is measured about zero, as R and statsmodels measure it."""
        statistics = {message("Residual standard error"): errors.dispersion**0.5}
        response = self.scale.apply(counts)
        total = float(((response - intercept * response.mean()) ** 2).sum())
        if total <= EXACT * (response @ response):
            return statistics
        name = message("R²") if intercept else message("R² about zero")
        adjusted = message("Adjusted R²") if intercept else message("Adjusted R² about zero")
        return {
            name: 1 - errors.dispersion * errors.freedom / total,
            adjusted: 1 - errors.dispersion * (len(counts) - intercept) / total,
            **statistics,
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
        spread = np.sqrt(errors.dispersion * (1 + variance))
        return student_draws(rng, draws, self.scale, linear, spread, errors.freedom)


def _solved(gram: Floats, moments: Floats, response: Floats) -> Solution:
    years = response.shape[-1]
    coefficients = solve_normal(gram, moments)
    total = (response**2).sum(axis=-1)
    squares = total - (coefficients * moments).sum(axis=-1)
    # Exact fits all get one finite likelihood, so that the smallest of them wins.
    least = EXACT * total + np.finfo(float).tiny
    log_likelihood = -years / 2 * (np.log(2 * np.pi * np.maximum(squares, least) / years) + 1)
    return Solution(coefficients, log_likelihood, np.where(squares < least, 0, squares / years))
