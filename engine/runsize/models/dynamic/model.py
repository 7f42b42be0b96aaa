"""The dynamic regression as a model."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from pydantic import Field

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Fact, Words
from runsize.facts.kinds.forms import DRIFTING_LEVEL, DRIFTING_LEVEL_ON, LOG_OF, SO_MANY_COVARIATES
from runsize.facts.kinds.titles import (
    DYNAMIC_LEVEL_TITLE,
    DYNAMIC_SUMMARY,
    DYNAMIC_TITLE,
    WITH_PARENTS,
)
from runsize.facts.worded import worded
from runsize.facts.wording import message
from runsize.models.base import AgeModel, Fit, Resampler
from runsize.models.dynamic import terms as kinds
from runsize.models.dynamic.drift import DRIFTS, DriftingRegression
from runsize.models.dynamic.terms import Term
from runsize.models.extrapolation import extrapolation_notes
from runsize.models.predictors import CovariateChoice, covariate_names
from runsize.models.residuals import fit_detail
from runsize.models.scatter import student_draws
from runsize.schema.fit import Band, Coefficient, FitDetail
from runsize.schema.forecast import Statistic
from runsize.stock.age import Age
from runsize.stock.notes import Note
from runsize.stock.stock import Stock

FEWEST_YEARS = 3
LONGEST_MEMORY = 70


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

    def fit_age(self, past: Stock, age: Age) -> Fit:
        counts = past.series(age)
        terms = list(kinds.sibling_terms(past, age, self.siblings))
        known = np.isfinite(counts)
        has_sibling = bool(terms) and _informs(terms[0], np.flatnonzero(known))
        if has_sibling:
            known &= np.isfinite(terms[0].raw)
        rows = self.usable(known, FEWEST_YEARS)[-(self.window or LONGEST_MEMORY) :]
        discount = kinds.SIBLING_DISCOUNT if has_sibling else 1.0
        if self.predictors:
            terms += kinds.predictor_terms(past, age, discount)
        terms += kinds.covariate_terms(past, age, covariate_names(past, self.covariates))
        if self.siblings and len(past.ages) > 1:
            terms.append(kinds.last_run_term(past))
        if self.parents:
            terms.append(kinds.parent_term(past, age, discount))
        terms = [term for term in terms if _informs(term, rows)] if np.ptp(counts[rows]) else []
        return DynamicFit(np.append(past.years[rows], past.year), counts[rows], rows, terms)


def _informs(term: Term, rows: Integers) -> bool:
    values = term.raw[rows]
    values = values[np.isfinite(values)]
    if len(values) < FEWEST_YEARS or not np.isfinite(term.raw[-1]) or values.min() == values.max():
        return False
    return not term.logged or min(values.min(), term.raw[-1]) >= 0


@dataclass
class DynamicFit(Fit):
    years: Integers
    """The fitted years, and then the forecast year."""
    counts: Floats
    rows: Integers
    terms: list[Term]

    def __post_init__(self) -> None:
        self.scale = kinds.floored_logs(self.counts, kinds.COUNT_FLOOR)
        self.regression = DriftingRegression(
            self.years,
            self.scale.apply(self.counts),
            np.array([term.centred(self.rows) for term in self.terms])
            .reshape(-1, len(self.years))
            .T,
            np.array([term.mean for term in self.terms]),
            np.array([term.spread for term in self.terms]),
        )
        self.constant = not np.ptp(self.counts)
        forecast = self.scale.invert(self.regression.one_step[-1])
        # The floor can take a vanishing age a little below zero, which is no fault of the fit.
        self.point = float(self.counts[0]) if self.constant else max(float(forecast), 0)

    @property
    def statistic(self) -> Statistic:
        return "median"

    def describe(self) -> Fact:
        names = [term.name for term in self.terms if term.logged]
        if covariates := [term.name for term in self.terms if not term.logged]:
            names += covariates if len(covariates) < 2 else [SO_MANY_COVARIATES(n=len(covariates))]
        return DRIFTING_LEVEL_ON(terms=names) if names else DRIFTING_LEVEL()

    def detail(self) -> FitDetail:
        fit, years = self.regression, self.years[:-1]
        fitted = np.append(np.nan, fit.one_step[1:-1])
        level, deviation = fit.levels()
        return fit_detail(
            years,
            self.counts,
            np.maximum(self.scale.invert(fitted), 0),
            fit.response - fitted,
            "log",
            {
                message("Drift to noise"): float(fit.weights @ DRIFTS),
                message("Floor (fish)"): self.scale.offset,
            },
            coefficients=tuple(
                Coefficient(**worded(name=_term_name(term)), estimate=slope, standard_error=error)
                for term, slope, error in zip(self.terms, *fit.slopes(), strict=True)
            ),
            intercept=Band(
                x=years.tolist(),
                y=level.tolist(),
                lower=(level - 1.96 * deviation).tolist(),
                upper=(level + 1.96 * deviation).tolist(),
            ),
        )

    def predict(self, rng: np.random.Generator, draws: int) -> Floats:
        if self.constant:
            return np.full(draws, self.point)
        fit = self.regression
        centre, spread = fit.one_step[-1], fit.forecast_scale
        return student_draws(rng, draws, self.scale, centre, spread, fit.freedom)

    def bootstrap(self, resample: Resampler) -> Floats:
        responses = self.scale.apply(resample(self.counts))
        return self.scale.invert(self.regression.forecasts_from(responses))

    def notes(self) -> list[Note]:
        notes = []
        for term in (term for term in self.terms if term.mean > kinds.SLIGHT_SLOPE):
            values = np.append(term.raw[self.rows], term.raw[-1])
            notes += extrapolation_notes(term.name, values[np.isfinite(values)])
        return notes


def _term_name(term: Term) -> Words:
    return LOG_OF(term=term.name) if term.logged else term.name
