"""The dynamic regression as a model."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import ClassVar

import numpy as np
from pydantic import Field

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Fact
from runsize.facts.kinds.forms import DRIFTING_LEVEL, DRIFTING_LEVEL_ON
from runsize.facts.kinds.titles import (
    DYNAMIC_LEVEL_TITLE,
    DYNAMIC_SUMMARY,
    DYNAMIC_TITLE,
    WITH_PARENTS,
)
from runsize.facts.wording import message
from runsize.models.base import AgeModel, Fit, Fits, Resampler, Sampling, attempted
from runsize.models.dynamic import terms as kinds
from runsize.models.dynamic.drift import DRIFTS, DriftingRegression
from runsize.models.dynamic.fit import DriftingFit
from runsize.models.dynamic.terms import Term
from runsize.models.predictors import CovariateChoice, covariate_names
from runsize.models.scatter import student_draws
from runsize.schema.method import EDITION
from runsize.stock.age import Age
from runsize.stock.stock import Stock

LONGEST_MEMORY = 70
LEAST_KEPT = 0.05
"""Taking the floor away again leaves at least this part of the forecast. Edition 1 left none."""


class Dynamic(AgeModel):
    """log(y + c) = a(t) + Σ b·x + e, where a(t) is a random walk and each b has a normal prior.

    The terms x are the logs of younger siblings, last year's run and predictors, and standardised
    covariates. It uses those that the file has for the forecast year, and with none it smooths
    the counts. Needs three years.

    Source: the dynamic linear model of West and Harrison, with priors measured on salmon stocks.
    """

    name: ClassVar[str] = "dynamic"
    summary: ClassVar[Fact] = DYNAMIC_SUMMARY()

    siblings: int = Field(default=2, ge=0, le=2)
    """How many younger ages to use. With 0, last year's run is not used either."""
    predictors: bool = True
    """Use the file's Pred_ columns."""
    covariates: CovariateChoice = True
    """Use the file's covariates, or those of a list such as PDO+SST."""
    parents: bool = False
    """Use the run of the brood year, which carries any cycle."""

    def label(self) -> Fact:
        title = DYNAMIC_TITLE() if self.siblings else DYNAMIC_LEVEL_TITLE()
        return WITH_PARENTS(title=title) if self.parents else title

    def fit(self, pasts: Sequence[Stock], sampling: Sampling) -> list[Fits]:
        fit_age = partial(self.fit_age, edition=sampling.edition)
        return [{age: attempted(fit_age, past, age) for age in past.targets} for past in pasts]

    def fit_age(self, past: Stock, age: Age, edition: int = EDITION) -> Fit:
        counts = past.series(age)
        terms = list(kinds.sibling_terms(past, age, self.siblings))
        known = np.isfinite(counts)
        has_sibling = bool(terms) and terms[0].informs(np.flatnonzero(known))
        if has_sibling:
            known &= np.isfinite(terms[0].raw)
        rows = self.usable(known, kinds.FEWEST_YEARS)[-(self.window or LONGEST_MEMORY) :]
        discount = kinds.SIBLING_DISCOUNT if has_sibling else 1.0
        if self.predictors:
            terms += kinds.predictor_terms(past, age, discount)
        reach = kinds.COVARIATE_REACH if edition > 1 else np.inf
        terms += kinds.covariate_terms(past, age, covariate_names(past, self.covariates), reach)
        if self.siblings and len(past.ages) > 1:
            terms.append(kinds.last_run_term(past))
        if self.parents:
            terms.append(kinds.parent_term(past, age, discount))
        terms = [term for term in terms if term.informs(rows)] if np.ptp(counts[rows]) else []
        years, kept = np.append(past.years[rows], past.year), LEAST_KEPT if edition > 1 else 0
        return DynamicFit(years, counts[rows], rows, terms, kept)


@dataclass
class DynamicFit(DriftingFit):
    years: Integers
    counts: Floats
    rows: Integers
    terms: list[Term]
    least_kept: float

    def __post_init__(self) -> None:
        self.scale = kinds.floored_logs(self.counts, kinds.COUNT_FLOOR)
        self.constant = not np.ptp(self.counts)
        self.point = float(self.counts[0]) if self.constant else self.point_moved(0)

    @cached_property
    def regression(self) -> DriftingRegression:
        return DriftingRegression(self.years, self.scale.apply(self.counts), *self.design())

    def point_moved(self, change: float) -> float:
        """The floor can take a vanishing age a little below zero, which is no fault of the fit."""
        forecast = float(self.scale.invert(self.regression.one_step[-1] + change))
        least = self.least_kept * (forecast + self.scale.offset)
        return max(forecast, min(least, self.counts[-kinds.TYPICAL_YEARS :].max()))

    def describe(self) -> Fact:
        return self.form(DRIFTING_LEVEL, DRIFTING_LEVEL_ON)

    def fitted_fish(self, scaled: Floats) -> Floats:
        return self.scale.invert(scaled)

    def statistics(self) -> dict[str, float]:
        return {
            message("Drift to noise"): float(self.regression.weights @ DRIFTS),
            message("Floor (fish)"): self.scale.offset,
        }

    def predict(self, rng: np.random.Generator, draws: int) -> Floats:
        if self.constant:
            return np.full(draws, self.point)
        fit = self.regression
        centre, spread = fit.one_step[-1], fit.forecast_scale
        if self.least_kept:
            centre = float(self.scale.apply(np.array(self.point)))
        return student_draws(rng, draws, self.scale, centre, spread, fit.freedom)

    def bootstrap(self, resample: Resampler) -> Floats:
        responses = self.scale.apply(resample(self.counts))
        return self.scale.invert(self.regression.forecasts_from(responses))
