"""A dynamic regression that works in proportions, and so can follow a run of any size."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Fact
from runsize.facts.kinds.forms import (
    DRIFTING_LEVEL,
    DRIFTING_LEVEL_ON,
    EMPTY_BROOD_FORM,
    EMPTY_LINE_FORM,
    LEVEL_OF_LINE,
    LEVEL_OF_LINE_ON,
    NONE_EXPECTED,
)
from runsize.facts.kinds.titles import TRACKING_SUMMARY, TRACKING_TITLE
from runsize.facts.wording import message
from runsize.models.base import Fit, Fits, Model, Resampler, Sampling, Unsuitable
from runsize.models.broods import delayed, younger_ages
from runsize.models.dynamic import terms as kinds
from runsize.models.dynamic.breaks import BreakingRegression
from runsize.models.dynamic.drift import DriftingRegression
from runsize.models.dynamic.fit import DriftingFit
from runsize.models.dynamic.model import LONGEST_MEMORY
from runsize.models.dynamic.terms import FEWEST_YEARS, TYPICAL_YEARS, Term
from runsize.models.predictors import CovariateChoice, counts_spawners, covariate_names
from runsize.models.scale import Scale
from runsize.models.scatter import LARGEST_LOG, student_draws
from runsize.schema.fit import FitDetail
from runsize.schema.forecast import Statistic
from runsize.stock.age import Age
from runsize.stock.changes import lost_broods
from runsize.stock.cycles import empty_line_years
from runsize.stock.stock import Stock

RUN_SHARE = 0.8
"""Each age is logged with this multiple of its usual part of that year's run added."""
LEAST_SHARE = 1e-4
LEAST_KEPT = 0.1
"""Taking the added fish away again leaves an age at least this part of its forecast."""
EMPTY_YEAR = 0.1
"""A year with no fish counts as this part of the one before it on its line."""
# The mean and standard deviation of each kind of slope, on logs: without a cycle, and with one.
SIBLING_PRIORS = (kinds.SIBLING_PRIORS, ((0.3, 0.2), (0.1, 0.1)))
SPAWNER_PRIORS = ((0.5, 0.3), (0.75, 0.25))
SIBLING_DISCOUNTS = (0.6, 0.8)


class Tracking(Model):
    """log(y + c(t)) = a(t) + Σ b·x + e, where c(t) is in proportion to that year's run.

    The level a(t) drifts, has a part for each cycle line, and may lately have stepped or begun to
    slide. The terms x are those of `dynamic`. A cycle line or a brood that has no fish is forecast
    to have none. Needs three years.
    Source: the dynamic linear model of West and Harrison, with their multi-process form of breaks.
    """

    name: ClassVar[str] = "tracking"
    summary: ClassVar[Fact] = TRACKING_SUMMARY()
    follows_level: ClassVar[bool] = True

    covariates: CovariateChoice = True
    """Use the file's covariates, or those of a list such as PDO+SST."""

    def label(self) -> Fact:
        return TRACKING_TITLE()

    def fit(self, pasts: Sequence[Stock], sampling: Sampling) -> list[Fits]:
        return [self._fit(past) for past in pasts]

    def _fit(self, past: Stock) -> Fits:
        if len(empty_line_years(past)):
            return dict.fromkeys(past.targets, NoFish(EMPTY_LINE_FORM(), overruling=True))
        sizes, lost = _Sizes(past), lost_broods(past)
        fits: dict[Age, Fit | Unsuitable] = {}
        for age in past.targets:
            try:
                is_lost = lost[past.column(age)]
                fits[age] = (
                    NoFish(EMPTY_BROOD_FORM(), overruling=True)
                    if is_lost
                    else self._fit_age(sizes, age)
                )
            except Unsuitable as refusal:
                fits[age] = refusal.with_traceback(None)
        _take_away_floors([fit for fit in fits.values() if isinstance(fit, TrackingFit)])
        return fits

    def _fit_age(self, sizes: "_Sizes", age: Age) -> Fit:
        past, column = sizes.past, sizes.past.column(age)
        counts, floors = past.series(age), RUN_SHARE * sizes.usual[:, column]
        rows = self.usable(np.isfinite(counts), FEWEST_YEARS)
        if not counts[rows[-TYPICAL_YEARS:]].any():
            return NoFish(NONE_EXPECTED(), overruling=False)
        known, terms = np.isfinite(counts + floors), list(sizes.sibling_terms(age))
        if has_sibling := bool(terms) and terms[0].informs(np.flatnonzero(known)):
            known &= np.isfinite(terms[0].raw)
        rows = self.usable(known, FEWEST_YEARS)[-(self.window or LONGEST_MEMORY) :]
        terms += sizes.predictor_terms(age, has_sibling)
        terms += kinds.covariate_terms(past, age, covariate_names(past, self.covariates))
        if not sizes.cyclic and len(past.ages) > 1:
            terms.append(
                replace(kinds.last_run_term(past), floor=delayed(sizes.runs - past.runs, 1))
            )
        terms = [term for term in terms if term.informs(rows)] if np.ptp(counts[rows]) else []
        years = np.append(past.years[rows], past.year)
        floors = floors[rows] + (sizes.runs * (past.runs == 0))[rows] * sizes.shares[column]
        return TrackingFit(
            years, counts[rows], rows, terms, floors, sizes.shares[column], past.cycle or 1
        )


class _Sizes:
    """The size of each year's run, and each age's usual part of it."""

    def __init__(self, past: Stock) -> None:
        self.past, self.cyclic = past, int((past.cycle or 1) > 1)
        counts, step = past.counts, past.cycle or 1
        with np.errstate(all="ignore"):
            roots = np.sqrt(counts / past.runs[:, None])[past.runs > 0][-TYPICAL_YEARS:]
            seen = np.maximum(np.isfinite(roots).sum(axis=0), 1)
            shares = np.maximum((np.nansum(roots, axis=0) / seen) ** 2, LEAST_SHARE)
            self.shares = shares / shares.sum()
            self.runs = runs = np.nansum(counts, axis=1) / (np.isfinite(counts) @ self.shares)
        least = min(runs[runs > 0].min(initial=1), 1) / 2
        for row in np.flatnonzero(runs == 0).tolist():
            if step > 1 and not np.nansum(counts[row % step :: step]):
                runs[row] = np.nan  # A line that never has fish says nothing of the others.
            else:
                runs[row] = np.fmax(EMPTY_YEAR * runs[row - step] if row >= step else 0, least)
        self.usual = runs[:, None] * self.shares

    def sibling_terms(self, age: Age) -> Iterator[Term]:
        past, priors = self.past, SIBLING_PRIORS[self.cyclic]
        each = zip(
            kinds.sibling_terms(past, age, len(priors)),
            younger_ages(past, age),
            priors,
            strict=False,
        )
        for lag, (term, sibling, (mean, spread)) in enumerate(each, start=1):
            floor = kinds.TERM_FLOOR * delayed(self.usual[:, past.column(sibling)], lag)
            yield replace(term, mean=mean, spread=spread, floor=floor)

    def predictor_terms(self, age: Age, has_sibling: bool) -> Iterator[Term]:
        """Two counts of the same fish, such as all spawners and the females, share one slope."""
        terms = [term for term in kinds.predictor_terms(self.past, age, 1) if term.raw[-1] >= 0]
        of_spawners = [counts_spawners(str(term.name)) for term in terms]
        for term, spawners in zip(terms, of_spawners, strict=True):
            mean, spread = SPAWNER_PRIORS[self.cyclic] if spawners else kinds.JUVENILE_PRIOR
            mean *= (SIBLING_DISCOUNTS[self.cyclic] if has_sibling else 1) / len(terms)
            recent = term.raw[np.isfinite(term.raw)][-TYPICAL_YEARS:]
            floor = kinds.TERM_FLOOR * np.median(recent) or recent.max() / 100 or 1
            yield replace(term, mean=mean, spread=spread, floor=np.full(len(term.raw), floor))


@dataclass
class TrackingFit(DriftingFit):
    years: Integers
    counts: Floats
    rows: Integers
    terms: list[Term]
    floors: Floats
    share: float
    cycle: int

    def __post_init__(self) -> None:
        response = np.log(self.counts + self.floors)
        self._breaking = BreakingRegression(self.years, response, *self.design(), self.cycle)
        self.with_floor = float(np.exp(min(self._breaking.forecast, LARGEST_LOG)))
        self.point = self.with_floor / (1 + RUN_SHARE)

    @cached_property
    def regression(self) -> DriftingRegression:
        return self._breaking.in_full()

    @property
    def overrules(self) -> float:
        return self._breaking.chance_of_change

    def describe(self) -> Fact:
        if self.cycle > 1:
            return self.form(LEVEL_OF_LINE, LEVEL_OF_LINE_ON)
        return self.form(DRIFTING_LEVEL, DRIFTING_LEVEL_ON)

    def fitted_fish(self, scaled: Floats) -> Floats:
        fish = np.exp(np.minimum(scaled, LARGEST_LOG)) / (1 + RUN_SHARE)
        fish[: self.cycle] = np.nan  # Each line's first year has nothing to go by.
        return fish

    def point_moved(self, change: float) -> float:
        return self.point * float(np.exp(change))

    def statistics(self) -> dict[str, float]:
        return {message("Chance of a recent change"): self.overrules}

    def predict(self, rng: np.random.Generator, draws: int) -> Floats:
        if not np.ptp(self.counts):
            return np.full(draws, self.point)
        fit = self.regression
        return self.point * student_draws(
            rng, draws, Scale(log=True), 0, fit.forecast_scale, fit.freedom
        )

    def bootstrap(self, resample: Resampler) -> Floats:
        responses = np.log(resample(self.counts) + self.floors)
        return self.point * np.exp(
            self.regression.forecasts_from(responses) - self.regression.one_step[-1]
        )


def _take_away_floors(fits: list[TrackingFit]) -> None:
    """The floors add a fixed part of the run, so the ages' forecasts together say how much."""
    with_floors = np.array([fit.with_floor for fit in fits])
    floors = RUN_SHARE * np.array([fit.share for fit in fits])
    run = with_floors.sum() / (1 + floors.sum())
    points = np.maximum(with_floors - floors * run, LEAST_KEPT * with_floors)
    for fit, point in zip(fits, points, strict=True):
        fit.point = (
            float(point * run / points.sum()) if np.ptp(fit.counts) else float(fit.counts[0])
        )


@dataclass
class NoFish(Fit):
    form: Fact
    overruling: bool
    point: float = 0.0

    @property
    def statistic(self) -> Statistic:
        return "median"

    @property
    def overrules(self) -> float:
        return float(self.overruling)

    def describe(self) -> Fact:
        return self.form

    def detail(self) -> FitDetail:
        return FitDetail(years=(), observed=(), fitted=(), residuals=(), scale="fish")

    def predict(self, rng: np.random.Generator, draws: int) -> Floats:
        return np.zeros(draws)

    def bootstrap(self, resample: Resampler) -> Floats:
        return np.zeros(len(resample(np.zeros(1))))
