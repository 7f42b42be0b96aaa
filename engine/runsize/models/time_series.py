"""What ARIMA and ETS share: batching, the Box-Cox scale, and the way back to fish."""

import math
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, Protocol

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Fact, Words
from runsize.facts.kinds.fit_notes import BIAS_ADJUSTMENT, ROUGH_ADJUSTMENT
from runsize.facts.kinds.forms import WITH_LAMBDA
from runsize.facts.kinds.reasons import UNBELIEVABLE
from runsize.facts.kinds.titles import BOX_COX, BOX_COX_MEAN
from runsize.facts.worded import worded
from runsize.facts.wording import message
from runsize.models.base import Fit, Fits, Model, Resampler, Sampling, Unsuitable, with_details
from runsize.models.boxcox_scale import BoxCoxScale
from runsize.models.residuals import fit_detail
from runsize.models.scale import offset_notes
from runsize.record import finite
from runsize.schema.fit import Candidate, Coefficient, FitDetail
from runsize.schema.forecast import Statistic
from runsize.stock.age import Age
from runsize.stock.notes import Note
from runsize.stock.stock import Stock

FEWEST_YEARS = 10
CANDIDATES_KEPT = 10
LARGE_ADJUSTMENT = 2
CEILING = 100
"""Times the record run. With a negative λ, the way back to fish runs off to infinity."""


class Form(Protocol):
    @property
    def parameters(self) -> int: ...


class KernelFits(Protocol):
    """What the ARIMA and ETS kernels both hand back, with one fit in each row."""

    @property
    def forecast(self) -> Floats: ...
    @property
    def standard_error(self) -> Floats: ...
    @property
    def sigma(self) -> Floats: ...
    @property
    def aicc(self) -> Floats: ...
    def form(self, row: int) -> Form: ...
    def candidates(self, row: int) -> Mapping[Any, float]: ...


@dataclass(frozen=True)
class Term:
    """A coefficient, and what it measures: a level of the series, a change in it, or neither."""

    name: Words
    estimate: float
    kind: Literal["level", "change", "ratio"]
    standard_error: float = math.nan

    def coefficient(self, stretch: float, shift: float) -> Coefficient:
        """As it would be if the series were `shift + stretch * series`."""
        factor = 1.0 if self.kind == "ratio" else stretch
        estimate = factor * self.estimate + (shift if self.kind == "level" else 0.0)
        error = finite(factor * self.standard_error)
        tested = self.kind != "level"
        p_value = math.erfc(abs(estimate) / error / math.sqrt(2)) if error and tested else None
        return Coefficient(
            **worded(name=self.name), estimate=estimate, standard_error=error, p_value=p_value
        )


@dataclass(frozen=True)
class Explanation:
    """One fit, on the scale on which it was made."""

    fitted: Floats
    residuals: Floats
    terms: tuple[Term, ...]
    arma_parameters: int
    differences: int = 0
    relative: bool = False


@dataclass(frozen=True)
class Batch:
    """Series fitted together, each to forecast the year after the last column."""

    rows: Floats
    scale: BoxCoxScale | None
    fits: KernelFits
    points: Floats


class TimeSeriesModel(Model):
    """A model that forecasts each age from its own past counts."""

    abbreviation: ClassVar[Fact]

    boxcox: bool = False
    """Transform the counts first, and forecast the median."""
    biasadj: bool = False
    """With `boxcox`, forecast the mean."""

    @abstractmethod
    def run_kernel(self, rows: Floats, form: Any) -> KernelFits:
        """Fits the form, or a form for each row. With None, it chooses them."""

    @abstractmethod
    def explain(self, series: Floats, form: Any) -> Explanation: ...

    def named(self, form: Any) -> Words:
        return str(form)

    def label(self) -> Fact:
        transform = BOX_COX_MEAN() if self.biasadj else BOX_COX()
        return with_details(self.abbreviation, self.boxcox and transform)

    def fit(self, pasts: Sequence[Stock], sampling: Sampling) -> list[Fits]:
        fits: list[dict[Age, Fit | Unsuitable]] = [{} for _ in pasts]
        queue = []
        for past, by_age in zip(pasts, fits, strict=True):
            for age in past.targets:
                series = past.series(age)[:-1]
                try:
                    first = self.usable(np.isfinite(series), FEWEST_YEARS)[0]
                except Unsuitable as refusal:
                    by_age[age] = refusal.with_traceback(None)
                else:
                    by_age[age] = Unsuitable(UNBELIEVABLE())
                    queue.append((by_age, age, past.years[first:-1], series[first:]))
        if queue:
            batch = self.fit_rows(_padded([series for *_, series in queue]))
            for row, (by_age, age, years, _) in enumerate(queue):
                if np.isfinite(batch.points[row]):
                    by_age[age] = TimeSeriesFit(self, years, batch, row)
        return list(fits)

    def fit_rows(
        self, rows: Floats, form: Form | Sequence[Form] | None = None, power: float | None = None
    ) -> Batch:
        """Chooses the form and λ for each row, unless they are given."""
        scale = BoxCoxScale.of(rows, power) if self.boxcox else None
        scaled = scale.apply(rows) if scale else rows
        fits = self.run_kernel(scaled, form)
        if not scale:
            return Batch(rows, scale, fits, fits.forecast)
        spread = fits.standard_error[:, np.newaxis] if self.biasadj else None
        points = scale.invert(fits.forecast[:, np.newaxis], spread)[:, 0]
        lowest, highest = np.nanmin(rows, axis=1), np.nanmax(rows, axis=1)
        points = np.where(np.abs(points) <= CEILING * highest, points, np.nan)
        return Batch(rows, scale, fits, np.where(lowest == highest, highest, points))


def _padded(series: list[Floats]) -> Floats:
    rows = np.full((len(series), max(map(len, series))), np.nan)
    for row, values in zip(rows, series, strict=True):
        row[-len(values) :] = values
    return rows


class TimeSeriesFit(Fit):
    def __init__(self, model: TimeSeriesModel, years: Integers, batch: Batch, row: int) -> None:
        self.model, self.years, self.fits, self.row = model, years, batch.fits, row
        self.series = batch.rows[row, -len(years) :]
        self.scale = batch.scale.row(row) if batch.scale else None
        self.point = float(batch.points[row])

    @property
    def statistic(self) -> Statistic:
        return "median" if self.scale and not self.model.biasadj else "mean"

    @property
    def form(self) -> Form:
        return self.fits.form(self.row)

    @property
    def power(self) -> float | None:
        return self.scale.power.item() if self.scale else None

    def describe(self) -> Words:
        form = self.model.named(self.form)
        return form if self.power is None else WITH_LAMBDA(form=form, power=self.power)

    def detail(self) -> FitDetail:
        """On the usual Box-Cox scale, that of fish and not of the unit, so as to match R."""
        scaled = self.scale.apply(self.series) if self.scale else self.series
        explained = self.model.explain(scaled, self.form)
        stretch, shift = self.scale.usual if self.scale else (1.0, 0.0)
        years = np.isfinite(scaled).sum() - explained.differences
        aicc_shift = 2 * years * np.log(stretch)
        statistics = {
            message("AICc"): self.fits.aicc[self.row] + aicc_shift,
            message("Residual SD"): stretch * self.fits.sigma[self.row],
        }
        tried = self.fits.candidates(self.row)
        return fit_detail(
            self.years,
            self.series,
            self._in_fish(explained.fitted),
            stretch * explained.residuals,
            "Box-Cox" if self.scale else "relative" if explained.relative else "fish",
            statistics | ({} if self.power is None else {message("Box-Cox λ"): self.power}),
            explained.arma_parameters,
            coefficients=tuple(term.coefficient(stretch, shift) for term in explained.terms),
            candidates=self._candidates({form: aicc + aicc_shift for form, aicc in tried.items()}),
            candidates_tried=len(tried),
        )

    def _candidates(self, tried: Mapping[Form, float]) -> tuple[Candidate, ...]:
        forms = sorted((form for form in tried if np.isfinite(tried[form])), key=tried.__getitem__)
        weights = np.exp([(tried[forms[0]] - tried[form]) / 2 for form in forms])
        kept = forms[:CANDIDATES_KEPT]
        rows = np.tile(self.series, (len(kept), 1))
        points = self.model.fit_rows(rows, kept, self.power).points if kept else ()
        return tuple(
            Candidate(
                **worded(form=self.model.named(form)),
                parameters=form.parameters,
                aicc=tried[form],
                weight=weight / weights.sum(),
                point=finite(point),
            )
            for form, weight, point in zip(kept, weights, points, strict=False)
        )

    def predict(self, rng: np.random.Generator, draws: int) -> Floats:
        spread = self.fits.standard_error[self.row]
        if not spread:
            return np.full(draws, self.point)
        scaled = self.fits.forecast[self.row] + spread * rng.standard_normal(draws)
        return self._in_fish(scaled)

    def _in_fish(self, scaled: Floats) -> Floats:
        if not self.scale:
            return scaled
        limit = CEILING * np.nanmax(self.series)
        return np.clip(self.scale.invert(scaled), -limit, limit)

    def bootstrap(self, resample: Resampler) -> Floats:
        replicates = resample(self.series)
        if self.scale:
            replicates = np.maximum(replicates, 0)
        if resample.reselect:
            return self.model.fit_rows(replicates).points
        return self.model.fit_rows(replicates, self.form, self.power).points

    def notes(self) -> list[Note]:
        if not self.scale:
            return []
        notes = offset_notes(self.scale.offset.item())
        median = self._in_fish(self.fits.forecast[self.row]).item()
        if self.model.biasadj and self.point > LARGE_ADJUSTMENT * median > 0:
            raised = BIAS_ADJUSTMENT(median=median, mean=self.point)
            notes.append(Note.of(raised, ROUGH_ADJUSTMENT(), level="warning"))
        return notes
