"""A sibling regression whose intercept drifts from brood to brood."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, Literal

import numpy as np
import scipy
from pydantic import Field

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Fact
from runsize.facts.kinds.forms import (
    DRIFTING_INTERCEPT,
    LOG_AROUND,
    LOG_BEFORE,
    RECENT_INTERCEPT,
    STEADY_INTERCEPT,
)
from runsize.facts.kinds.reasons import NO_PEAK
from runsize.facts.kinds.titles import INTERCEPT_YEARS, KALMAN_SUMMARY, KALMAN_TITLE, UNLOGGED
from runsize.facts.worded import worded
from runsize.facts.wording import message
from runsize.models.base import Fit, Push, Resampler, Unsuitable, with_details
from runsize.models.broods import SiblingModel, sibling_name
from runsize.models.extrapolation import extrapolation_notes
from runsize.models.kalman_band import level_errors
from runsize.models.residuals import fit_detail
from runsize.models.scale import Scale, offset_notes
from runsize.models.scatter import student_draws
from runsize.record import finite
from runsize.schema.fit import Band, Coefficient, FitDetail
from runsize.schema.forecast import Statistic
from runsize.stock.age import Age
from runsize.stock.notes import Note
from runsize.stock.stock import Stock

if TYPE_CHECKING:
    from runsize.kernels.kalman import KalmanFits

FEWEST_BROODS = 6
START_VARIANCE = 10.0


class Kalman(SiblingModel):
    """log y = a(t) + b log x + e, where x is the younger sibling and a(t) is a random walk.

    Needs six broods with both ages counted. Source: Holt and Peterman 2004, as used by
    Vélez-Espino et al. 2019, section 2.3.7.
    """

    name: ClassVar[str] = "kalman"
    summary: ClassVar[Fact] = KALMAN_SUMMARY()

    scale: Literal["log", "raw"] = "log"
    """Work on logs, or on the counts themselves as ForecastR does."""
    years: int = Field(default=5, ge=1, le=100)
    """How many of the latest intercepts to average for the forecast."""

    def label(self) -> Fact:
        raw = self.scale == "raw" and UNLOGGED()
        usual = self.years == type(self).model_fields["years"].default
        return with_details(KALMAN_TITLE(), raw, not usual and INTERCEPT_YEARS(n=self.years))

    def fit_age(self, past: Stock, age: Age) -> Fit:
        rows, counts, siblings = self.pairs(past, age, FEWEST_BROODS)
        fit = KalmanFit(self, age, np.append(past.years[rows], past.year), counts, siblings)
        if not np.isfinite(fit.point):
            raise Unsuitable(NO_PEAK())
        return fit


@dataclass
class KalmanFit(Fit):
    model: Kalman
    age: Age
    years: Integers
    """Like `siblings`, these end with the brood to forecast."""
    counts: Floats
    siblings: Floats

    def __post_init__(self) -> None:
        log = self.model.scale == "log"
        self.y_scale, self.x_scale = Scale.of(self.counts, log), Scale.of(self.siblings, log)
        self.steps = self.years[:-1] - self.years[0]
        self.y, self.x = self.y_scale.apply(self.counts), self.x_scale.apply(self.siblings)
        self.fits, centres, points = self._fit(self.counts[None], self.siblings[None, :-1])
        self.centre, self.point = float(centres[0]), float(points[0])

    def _fit(self, counts: Floats, siblings: Floats) -> tuple["KalmanFits", Floats, Floats]:
        """The fit to each row of broods, and its forecast on the model's scale and in fish."""
        from runsize.kernels import kalman

        with np.errstate(divide="ignore", invalid="ignore"):
            y, x = self.y_scale.apply(counts), self.x_scale.apply(siblings)
        # ForecastR's variance is 10 on either scale: in fish, that is next to nothing. Taking it as
        # nothing, and centring the logs, keeps the forecast from depending on the units.
        log = self.y_scale.log
        start_variance = START_VARIANCE if log else 0.0
        fits = kalman.fit(self._by_year(y), self._by_year(x), start_variance, centred=log)
        recent = fits.intercepts[:, self.steps[-self.model.years :]]
        centres = recent.mean(axis=1) + fits.slope * self.x[-1]
        points = np.where(np.isfinite(y + x).all(axis=1), self.y_scale.invert(centres), np.nan)
        return fits, centres, np.where(np.ptp(counts, axis=1) == 0, counts[:, 0], points)

    def _by_year(self, broods: Floats) -> Floats:
        """The intercept drifts through missing years too, so they keep their place."""
        spaced = np.full((*broods.shape[:-1], self.steps[-1] + 1), np.nan)
        spaced[..., self.steps] = broods
        return spaced

    @property
    def statistic(self) -> Statistic:
        return "median" if self.y_scale.log else "mean"

    def describe(self) -> Fact:
        drifts = self.fits.drift[0] > 0.01 * self.fits.noise[0]
        name, kind = sibling_name(self.age), DRIFTING_INTERCEPT if drifts else STEADY_INTERCEPT
        return kind(predictor=LOG_BEFORE(term=name) if self.x_scale.log else name)

    @cached_property
    def _covariance(self) -> Floats:
        """Of the errors in each year's intercept, the forecast year's too, and then in the slope.

        It takes the two variances as known, and the first intercept and the slope as estimated.
        """
        n, steps = len(self.y), self.years - self.years[0]
        noise, drift = self.fits.noise[0] ** 2, self.fits.drift[0] ** 2
        if not noise:
            return np.zeros((n + 2, n + 2))
        walk = np.zeros((n + 2, n + 1))
        walk[:-1] = drift * np.minimum.outer(steps, steps)
        weights = np.linalg.inv(walk[:n, :n] + max(noise, 1e-6 * drift) * np.eye(n))
        mean, unit = self.x[:-1].mean(), self.x[:-1].std() if np.ptp(self.x[:-1]) else np.inf
        design = np.column_stack([np.ones(n), (self.x[:-1] - mean) / unit])
        wanted = np.array([*[(1, -mean / unit)] * (n + 1), (0, 1 / unit)])
        unexplained = wanted - walk[:, :n] @ weights @ design
        estimation = unexplained @ np.linalg.pinv(design.T @ weights @ design) @ unexplained.T
        return np.pad(walk, ((0, 0), (0, 1))) - walk[:, :n] @ weights @ walk[:, :n].T + estimation

    def detail(self) -> FitDetail:
        fits, freedom = self.fits, len(self.y) - 2
        predicted, slope = fits.predicted[0, self.steps], fits.slope[0]
        error = np.sqrt(max(self._covariance[-1, -1], 0)) or np.nan
        name = sibling_name(self.age)
        return fit_detail(
            self.years[:-1],
            self.counts,
            self.y_scale.invert(predicted),
            self.y - predicted,
            self.y_scale.name,
            {
                message("Log likelihood"): fits.log_likelihood[0],
                message("Residual SD"): fits.noise[0],
                message("SD of the intercept's yearly step"): fits.drift[0],
            },
            coefficients=(
                Coefficient(
                    **worded(name=RECENT_INTERCEPT()), estimate=self.centre - slope * self.x[-1]
                ),
                Coefficient(
                    **worded(name=LOG_AROUND(term=name) if self.x_scale.log else name),
                    estimate=slope,
                    standard_error=finite(error),
                    p_value=finite(2 * scipy.special.stdtr(freedom, -abs(slope) / error)),
                ),
            ),
            intercept=self._intercept_band(freedom),
        )

    def _intercept_band(self, freedom: int) -> Band:
        """At the mean sibling count. At zero, the slope's error would swamp any drift."""
        mean = self.x[:-1].mean()
        levels = self.fits.intercepts[0, self.steps] + self.fits.slope[0] * mean
        margin = np.zeros(len(levels))
        if self.fits.noise[0]:
            errors = level_errors(self.y, self.x[:-1] - mean, self.steps, levels)
            margin = scipy.special.stdtrit(freedom, 0.975) * errors
        return Band(
            x=self.years[:-1].tolist(),
            y=levels.tolist(),
            lower=(levels - margin).tolist(),
            upper=(levels + margin).tolist(),
        )

    def predict(self, rng: np.random.Generator, draws: int) -> Floats:
        if not self.fits.noise[0]:
            return np.full(draws, self.point)
        terms = np.array([1.0, self.x[-1]])
        variance = terms @ self._covariance[-2:, -2:] @ terms + self.fits.noise[0] ** 2
        # Averaging several intercepts puts the point off the latest, which is the model's own.
        latest = self.fits.intercepts[0, -1] + self.fits.slope[0] * self.x[-1]
        spread = np.sqrt(variance + (self.centre - latest) ** 2)
        return student_draws(rng, draws, self.y_scale, self.centre, spread, len(self.y) - 2)

    def bootstrap(self, resample: Resampler) -> Floats:
        counts = resample(self._by_year(self.counts))[:, self.steps]
        siblings = resample(self._by_year(self.siblings[:-1]))[:, self.steps]
        return self._fit(counts, siblings)[2]

    def drivers(self, years: Integers) -> list[Push]:
        def point_at(fish: float) -> float:
            change = self.fits.slope[0] * (self.x_scale.apply(np.array(fish)) - self.x[-1])
            return float(self.y_scale.invert(self.centre + change))

        usual = np.isin(self.years[:-1], years)
        return [Push.of(sibling_name(self.age), self.siblings, usual, self.point, point_at)]

    def notes(self) -> list[Note]:
        younger = sibling_name(self.age)
        return [
            *offset_notes(self.y_scale.offset),
            *offset_notes(self.x_scale.offset, younger),
            *extrapolation_notes(younger, self.siblings),
        ]
