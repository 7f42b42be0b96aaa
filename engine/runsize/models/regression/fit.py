"""A fitted regression, in the best of the forms that its design allows."""

from functools import cached_property

import numpy as np
import scipy

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Fact
from runsize.facts.kinds.fit_notes import COVARIATES_SCREENED, NAME_FEW_COVARIATES, WIDE_SEARCH
from runsize.facts.kinds.forms import AND_INTERCEPT, THROUGH_ORIGIN
from runsize.facts.kinds.reasons import BEYOND_ANY_RUN, NO_SOLUTION, SAME_COUNT
from runsize.facts.worded import worded
from runsize.facts.wording import message
from runsize.models.base import Fit, Push, Resampler, Unsuitable
from runsize.models.regression.candidates import MOST_SEARCHED, search, simplest_form
from runsize.models.regression.design import ONE, Design, Siblings, columns_of
from runsize.models.regression.effects import effects
from runsize.models.regression.equations import gram_of, inverse, variance_at
from runsize.models.regression.family import Errors, Family, Solution
from runsize.models.regression.influence import influence, variance_inflation
from runsize.models.residuals import fit_detail
from runsize.record import finite
from runsize.schema.fit import Coefficient, FitDetail
from runsize.schema.forecast import Statistic
from runsize.stock.notes import Note


class RegressionFit(Fit):
    def __init__(self, design: Design, family: Family) -> None:
        self.design, self.family = design, family
        self.terms, self.tried = simplest_form(design), 1
        if design.covariates or len(design.siblings) > 1:
            # A search is large and hindcasts are many, so it is repeated for `detail`, not kept.
            found = search(design, family, design.values, design.counts)
            self.terms, self.tried = found.forms[found.best], found.tried
        self.columns = columns_of(design.values, self.terms)
        self.solution, point = self._solve(self.columns, design.counts)
        self.point = float(point)
        if not np.isfinite(self.point):
            raise Unsuitable(self._failure())

    def _solve(self, columns: Floats, counts: Floats) -> tuple[Solution, Floats]:
        solution = self.family.solve(columns[..., :-1], counts)
        linear = (solution.coefficients * columns[..., -1]).sum(axis=-1)
        return solution, self.family.forecast(linear, solution, counts.shape[-1])

    def _failure(self) -> Fact:
        if np.isfinite(self.solution.coefficients).all():
            return BEYOND_ANY_RUN()
        for siblings in self.design.siblings[:1]:
            if np.allclose(siblings.fish[:-1], siblings.fish[0], rtol=1e-3, atol=0):
                return SAME_COUNT(name=siblings.name)
        return NO_SOLUTION()

    @property
    def statistic(self) -> Statistic:
        return self.family.statistic

    @cached_property
    def _linear(self) -> Floats:
        """The linear predictor, with the forecast year's last."""
        return self.solution.coefficients @ self.columns

    @cached_property
    def _errors(self) -> Errors:
        return self.family.errors(self.design.counts, self._linear[:-1], self.solution)

    @cached_property
    def _unit_covariance(self) -> Floats:
        """The coefficients' covariance at a dispersion of 1."""
        return inverse(gram_of(self.columns[:, :-1], self._errors.weights))

    @property
    def _used(self) -> list[int]:
        return sorted(set(self.terms.ravel().tolist()) - {ONE})

    def describe(self) -> Fact:
        form = self.design.form_name(self.terms)
        if not self.family.scale.log:
            form = (AND_INTERCEPT if self.design.intercept else THROUGH_ORIGIN)(form=form)
        return self.family.describe(form)

    def detail(self) -> FitDetail:
        design, family, errors = self.design, self.family, self._errors
        linear, covariance = self._linear[:-1], errors.dispersion * self._unit_covariance
        leverage = errors.weights * variance_at(self.columns[:, :-1], self._unit_covariance)
        statistics = family.statistics(design.counts, errors, self.solution, design.intercept)
        if errors.dispersion:
            statistics[message("AICc")] = float(family.aicc(self.solution, len(linear)))
        searched = self.tried > 1
        found = search(design, family, design.values, design.counts) if searched else None
        return fit_detail(
            design.years,
            design.counts,
            family.scale.invert(linear),
            errors.residuals,
            family.residual_scale,
            statistics,
            coefficients=self._coefficients(covariance),
            influence=influence(
                design.years, linear, leverage, errors, bool(family.spread_parameters)
            ),
            effects=effects(design, self.terms, self.solution.coefficients, covariance, errors),
            candidates=found.table(design) if found else (),
            candidates_tried=self.tried if searched else 0,
        )

    def _coefficients(self, covariance: Floats) -> tuple[Coefficient, ...]:
        estimates, standard_errors = self.solution.coefficients, np.sqrt(covariance.diagonal())
        t = estimates / np.where(standard_errors > 0, standard_errors, np.nan)
        p_values = 2 * scipy.special.stdtr(self._errors.t_freedom, -np.abs(t))
        inflation, slopes = np.full(len(estimates), np.nan), self.terms[:, 0] != ONE
        if slopes.sum() > 1:
            inflation[slopes] = variance_inflation(self.columns[slopes, :-1], self._errors.weights)
        return tuple(
            Coefficient(
                **worded(name=self.design.term_name(term)),
                estimate=estimates[i],
                standard_error=finite(standard_errors[i]),
                p_value=finite(p_values[i]),
                inflation=finite(inflation[i]),
            )
            for i, term in enumerate(self.terms)
        )

    def predict(self, rng: np.random.Generator, draws: int) -> Floats:
        variance = variance_at(self.columns, self._unit_covariance)[-1]
        return self.family.draw(rng, draws, self._linear[-1], variance, self._errors, self.solution)

    def bootstrap(self, resample: Resampler) -> Floats:
        design, reselect = self.design, resample.reselect and self.tried > 1
        used = list(range(len(design.variables))) if reselect else self._used
        counts = resample(design.counts)
        values = np.ones((len(counts), len(used) + 1, len(design.counts) + 1))
        # A replicate may hold what the data did not, such as a zero to log. It then fails.
        with np.errstate(divide="ignore", invalid="ignore"):
            for row, variable in enumerate(design.variables[number] for number in used):
                values[:, row] = variable.scaled(resample(variable.series))
            if reselect:
                replicates = zip(values, counts, strict=True)
                return np.array([search(design, self.family, *each).point for each in replicates])
            terms = np.where(self.terms == ONE, ONE, np.searchsorted(used, self.terms))
            return self._solve(columns_of(values, terms), counts)[1]

    def drivers(self, years: Integers) -> list[Push]:
        design = self.design

        def push(number: int) -> Push:
            variable = design.variables[number]
            name, raw = (
                (variable.name, variable.fish)
                if isinstance(variable, Siblings)
                else (variable.label, variable.shown)
            )

            def point_at(value: float) -> float:
                values = design.values[:, -1:].copy()
                values[number] = variable.scaled(np.append(raw[:-1], value))[-1]
                linear = self.solution.coefficients @ columns_of(values, self.terms)
                return float(self.family.forecast(linear[0], self.solution, len(design.counts)))

            return Push.of(name, raw, np.isin(design.years, years), self.point, point_at)

        return [push(number) for number in self._used]

    def notes(self) -> list[Note]:
        notes = [*self.design.notes, *self.family.notes(self._errors), *self._search_notes()]
        return notes + [note for i in self._used for note in self.design.variables[i].notes()]

    def _search_notes(self) -> list[Note]:
        notes, years, covariates = [], len(self.design.years), len(self.design.covariates)
        if covariates > MOST_SEARCHED:
            notes.append(Note.of(COVARIATES_SCREENED(covariates=covariates, kept=MOST_SEARCHED)))
        if self.tried > years:
            wide = WIDE_SEARCH(forms=self.tried, years=years)
            notes.append(Note.of(wide, NAME_FEW_COVARIATES(), level="warning"))
        return notes
