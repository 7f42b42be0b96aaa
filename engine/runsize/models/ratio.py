"""The fit that ratio models share: a known number times a rate learned from past broods."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Fact, Words
from runsize.facts.kinds.forms import RATE_ON, RATE_TIMES
from runsize.facts.kinds.reasons import ONE_BROOD, ZERO_PREDICTOR
from runsize.facts.worded import worded
from runsize.models.base import Fit, Push, Resampler, Unsuitable
from runsize.models.extrapolation import extrapolation_notes
from runsize.models.residuals import fit_detail
from runsize.models.scale import Scale
from runsize.models.scatter import student_draws
from runsize.schema.fit import Coefficient, FitDetail
from runsize.schema.forecast import Statistic
from runsize.stock.notes import Note

Rate = Callable[[Floats, Floats], Floats]


def mean_ratio(counts: Floats, predictor: Floats) -> Floats:
    return (counts / predictor).mean(axis=-1)


@dataclass
class RatioFit(Fit):
    years: Integers
    counts: Floats
    predictor: Floats
    """One longer than `counts`: its last value is the forecast year's."""
    predictor_name: Words
    rate_of: Rate
    """Takes the counts and the past predictor, with broods on the last axis."""
    rate_is: Statistic = "mean"
    recent: int | None = None
    """Only so many of the last broods set the rate. The earlier ones still inform a bootstrap."""

    def __post_init__(self) -> None:
        self.used = slice(-(self.recent or len(self.counts)), None)
        self.rate = float(self._rate(self.counts, self.predictor))
        if not np.isfinite(self.rate):
            raise Unsuitable(ZERO_PREDICTOR(name=self.predictor_name))
        self.point = self.rate * float(self.predictor[-1])

    def _rate(self, counts: Floats, predictor: Floats) -> Floats:
        """NaN where a predictor of zero leaves no rate."""
        with np.errstate(divide="ignore", invalid="ignore"):
            rate = self.rate_of(counts[..., self.used], predictor[..., :-1][..., self.used])
        return np.where(np.isfinite(rate), rate, np.nan)

    @property
    def statistic(self) -> Statistic:
        return self.rate_is

    def describe(self) -> Fact:
        return RATE_TIMES(rate=self.rate, predictor=self.predictor_name)

    def _errors(self) -> tuple[Scale, Floats, Floats]:
        counts, fitted = self.counts[self.used], self.rate * self.predictor[:-1][self.used]
        scale = Scale.of(np.concatenate([counts, fitted, [self.point]]))
        return scale, fitted, scale.apply(counts) - scale.apply(fitted)

    def detail(self) -> FitDetail:
        scale, fitted, residuals = self._errors()
        rate = Coefficient(
            **worded(name=RATE_ON(predictor=self.predictor_name)), estimate=self.rate
        )
        years, counts = self.years[self.used], self.counts[self.used]
        return fit_detail(years, counts, fitted, residuals, scale.name, coefficients=(rate,))

    def predict(self, rng: np.random.Generator, draws: int) -> Floats:
        """A new brood's rate is lognormal, like the past ones."""
        scale, _, errors = self._errors()
        n = len(errors)
        if n < 2:
            raise Unsuitable(ONE_BROOD())
        spread = errors.std(ddof=1) * np.sqrt(1 + 1 / n)
        centre = float(scale.apply(np.array(self.point)) + errors.mean())
        return student_draws(rng, draws, scale, centre, spread, n - 1)

    def bootstrap(self, resample: Resampler) -> Floats:
        counts, predictor = resample(self.counts), resample(self.predictor)
        return self._rate(counts, predictor) * predictor[:, -1]

    def drivers(self, years: Integers) -> list[Push]:
        usual = np.isin(self.years, years)
        return [Push.of(self.predictor_name, self.predictor, usual, self.point, self.rate.__mul__)]

    def notes(self) -> list[Note]:
        return extrapolation_notes(self.predictor_name, self.predictor)
