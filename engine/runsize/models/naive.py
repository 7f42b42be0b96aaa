"""The mean of recent years, or the return of a cycle ago."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from pydantic import Field

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Fact
from runsize.facts.kinds.forms import GEOMETRIC_MEAN_OF, MEAN_OF, RETURN_OF
from runsize.facts.kinds.reasons import NO_COUNT_FOR, ONE_COUNT
from runsize.facts.kinds.titles import (
    GEOMETRIC_MEAN_TITLE,
    LAST_YEAR_TITLE,
    MEAN_TITLE,
    NAIVE_SUMMARY,
    YEARS_EARLIER_TITLE,
)
from runsize.models.base import AgeModel, Fit, Resampler, Unsuitable
from runsize.models.residuals import fit_detail
from runsize.models.scale import Scale, offset_notes
from runsize.models.scatter import student_draws
from runsize.schema.fit import FitDetail
from runsize.schema.forecast import Statistic
from runsize.stock.age import Age
from runsize.stock.notes import Note
from runsize.stock.stock import Stock


class Naive(AgeModel):
    """y(t) = the mean of the last N known counts, or y(t - lag). Needs only the counts.

    Source: Haeseker et al. 2008, as used by Vélez-Espino et al. 2019, section 2.3.1.
    """

    name: ClassVar[str] = "naive"
    summary: ClassVar[Fact] = NAIVE_SUMMARY()

    years: int = Field(default=3, ge=1, le=100)
    """How many recent years to average."""
    geometric: bool = False
    """Average the logs."""
    lag: int | None = Field(default=None, ge=1, le=100)
    """Take the return of this many years earlier, in place of an average."""

    def label(self) -> Fact:
        if (self.lag or self.years) == 1:
            return LAST_YEAR_TITLE()
        if self.lag:
            return YEARS_EARLIER_TITLE(n=self.lag)
        return (GEOMETRIC_MEAN_TITLE if self.geometric else MEAN_TITLE)(n=self.years)

    def fit_age(self, past: Stock, age: Age) -> Fit:
        series = past.series(age)
        span = min(self.years, self.window or self.years)
        rows = self.usable(np.isfinite(series), 1 if self.lag else span)
        if self.lag and len(series) - 1 - self.lag not in rows:
            raise Unsuitable(NO_COUNT_FOR(year=past.year - self.lag))
        kept = series.copy()
        kept[: rows[0]] = np.nan
        scale = Scale.of(series[rows[-span:]], self.geometric and not self.lag)
        return NaiveFit(self, past.years, kept, rows, span, scale)


@dataclass
class NaiveFit(Fit):
    model: Naive
    years: Integers
    series: Floats
    rows: Integers
    span: int
    scale: Scale

    def __post_init__(self) -> None:
        self.point = float(self._forecast(self.series, self.scale))

    def _forecast(self, series: Floats, scale: Scale) -> Floats:
        if self.model.lag:
            return series[..., -1 - self.model.lag]
        recent = scale.apply(series[..., self.rows[-self.span :]])
        return scale.invert(recent.sum(axis=-1) / self.span)

    @property
    def statistic(self) -> Statistic:
        return "median" if self.scale.log else "mean"

    @property
    def _whole_scale(self) -> Scale:
        """Earlier years may hold zeros that the years averaged do not."""
        return Scale.of(self.series, self.scale.log)

    def describe(self) -> Fact:
        if self.model.lag:
            return RETURN_OF(years=[self.years[-1] - self.model.lag])
        mean = GEOMETRIC_MEAN_OF if self.scale.log else MEAN_OF
        return (RETURN_OF if self.span == 1 else mean)(years=self.years[self.rows[-self.span :]])

    def _fitted(self) -> Floats:
        """On the model's scale."""
        scaled = self._whole_scale.apply(self.series)
        fitted = np.full(len(scaled), np.nan)
        if self.model.lag:
            fitted[self.model.lag :] = scaled[: -self.model.lag]
        else:
            means = sliding_window_view(scaled[self.rows], self.span).mean(axis=1)
            fitted[self.rows[self.span :]] = means[:-1]
        return fitted

    def detail(self) -> FitDetail:
        scale, fitted = self._whole_scale, self._fitted()
        residuals = scale.apply(self.series) - fitted
        return fit_detail(self.years, self.series, scale.invert(fitted), residuals, scale.name)

    def predict(self, rng: np.random.Generator, draws: int) -> Floats:
        scale = self._whole_scale
        errors = scale.apply(self.series) - self._fitted()
        errors = errors[np.isfinite(errors)]
        if len(errors) < 2:
            errors = np.diff(scale.apply(self.series[self.rows]))
        if not len(errors):
            raise Unsuitable(ONE_COUNT())
        centre, spread = float(scale.apply(np.array(self.point))), np.sqrt(np.mean(errors**2))
        return student_draws(rng, draws, scale, centre, spread, len(errors))

    def bootstrap(self, resample: Resampler) -> Floats:
        return self._forecast(resample(self.series, iid_if_uncorrelated=True), self._whole_scale)

    def notes(self) -> list[Note]:
        return offset_notes(self.scale.offset)
