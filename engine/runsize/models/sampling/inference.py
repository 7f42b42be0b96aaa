"""One past's posterior, and the fit that each age gets from it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Fact, Words
from runsize.facts.kinds.reasons import NO_BOOTSTRAP
from runsize.facts.worded import worded
from runsize.models.base import Fit, Fits, Resampler, Sampling, Unsuitable
from runsize.models.cohorts import Cohorts
from runsize.models.residuals import fit_detail
from runsize.models.scale import Scale
from runsize.schema.fit import FitDetail
from runsize.schema.forecast import Statistic
from runsize.schema.posterior import PERCENTILES, Convergence, Outlook, Parameter
from runsize.stock.notes import Note
from runsize.stock.stock import Stock


class Inference(ABC):
    """One past's posterior, and the runs that it predicts."""

    runs: Floats
    """A row for each draw and a column for each of the stock's ages."""

    def __init__(self, cohorts: Cohorts, sampling: Sampling) -> None:
        self.cohorts, self.sampling = cohorts, sampling
        # Keyed by year, so that a past's draws do not depend on which others are fitted.
        self.rng = np.random.default_rng([sampling.seed, cohorts.past.year])

    @property
    @abstractmethod
    def form(self) -> Fact: ...

    @property
    def converged(self) -> bool:
        return True

    @abstractmethod
    def fitted(self) -> Floats:
        """The typical return of each cohort at each age; NaN where it was not fitted."""

    @abstractmethod
    def notes(self, column: int) -> list[Note]: ...

    @abstractmethod
    def parameters(self) -> tuple[Parameter, ...]: ...

    def refusal(self, column: int) -> Unsuitable | None:
        return None

    def fits(self) -> Fits:
        columns = zip(self.past.targets, self.cohorts.targets, strict=True)
        return {age: self.refusal(column) or PosteriorFit(self, column) for age, column in columns}

    @property
    def past(self) -> Stock:
        return self.cohorts.past

    @cached_property
    def forecast_columns(self) -> list[int]:
        return [c for c in self.cohorts.targets if self.refusal(c) is None]

    @cached_property
    def total(self) -> Floats:
        return self.runs[:, self.forecast_columns].sum(axis=1)

    def outlook(self, label: Words, fish: Floats, year: int, runs: int = 1) -> Outlook:
        percentiles = np.percentile(self._as_given(fish), PERCENTILES).tolist()
        return Outlook(**worded(label=label), percentiles=percentiles, year=year, runs=runs)

    @cached_property
    def median(self) -> float:
        return float(np.median(self._as_given(self.total)))

    def _as_given(self, fish: Floats) -> Floats:
        """The draws that the engine gets, so that all of a report's tables agree to the fish."""
        return fish[spread_evenly(fish, self.sampling.draws)]

    @cached_property
    def points(self) -> Floats:
        """The ages' medians, stretched to add up to the median of the total."""
        typical = np.median(self.runs, axis=0)
        if not typical[self.forecast_columns].any():
            typical = self.runs.mean(axis=0)
        return typical * self.median / (typical[self.forecast_columns].sum() or 1)


class SampledInference(Inference):
    convergence: Convergence

    @property
    def converged(self) -> bool:
        return self.convergence.reached

    def convergence_with(self, hindcasts: Mapping[int, Inference]) -> Convergence:
        failed = tuple(year for year, each in hindcasts.items() if not each.converged)
        return self.convergence.model_copy(update={"unconverged_years": failed})


def spread_evenly(total: Floats, draws: int) -> Integers:
    """The draws at evenly spaced ranks, which keep the quantiles of a far larger sample.

    They come in a shuffled order that depends on nothing but their number.
    """
    ranks = ((np.arange(draws) + 0.5) * len(total) / draws).astype(int)
    return np.argsort(total, kind="stable")[np.random.default_rng(0).permutation(ranks)]


@dataclass
class PosteriorFit(Fit):
    inference: Inference
    column: int

    def __post_init__(self) -> None:
        self.point = float(self.inference.points[self.column])

    @property
    def statistic(self) -> Statistic:
        return "median"

    @property
    def converged(self) -> bool:
        return self.inference.converged

    def describe(self) -> Fact:
        return self.inference.form

    def detail(self) -> FitDetail:
        cohorts = self.inference.cohorts
        observed, fitted = cohorts.counts[:, self.column], self.inference.fitted()[:, self.column]
        scale = Scale.of(np.concatenate([observed, fitted]))
        residuals = scale.apply(observed) - scale.apply(fitted)
        years = cohorts.years + cohorts.lags[self.column]
        return fit_detail(years, observed, fitted, residuals, scale.name)

    def predict(self, rng: np.random.Generator, draws: int) -> Floats:
        return self.inference.runs[spread_evenly(self.inference.total, draws), self.column]

    def bootstrap(self, resample: Resampler) -> Floats:
        raise Unsuitable(NO_BOOTSTRAP())

    def notes(self) -> list[Note]:
        return self.inference.notes(self.column)


Kind = TypeVar("Kind", bound=Inference)


def inference_behind(fits: Fits, kind: type[Kind]) -> Kind | None:
    """Only if it forecasts the whole run, give or take ages of next to no fish."""
    for fit in fits.values():
        if isinstance(fit, PosteriorFit) and isinstance(inference := fit.inference, kind):
            lacking = set(inference.cohorts.targets) - set(inference.forecast_columns)
            return inference if inference.cohorts.negligible(sorted(lacking)) else None
    return None


def inferences_behind(earlier: Mapping[int, Fits], kind: type[Kind]) -> dict[int, Kind]:
    found = {year: inference_behind(earlier[year], kind) for year in sorted(earlier)}
    return {year: inference for year, inference in found.items() if inference}
