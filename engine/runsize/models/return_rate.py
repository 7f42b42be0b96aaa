"""Adults per smolt, release or spawner."""

from typing import ClassVar, Literal

import numpy as np
from pydantic import Field

from runsize.arrays import Floats
from runsize.facts.fact import Fact
from runsize.facts.kinds.reasons import NEGATIVE_PREDICTOR, NO_VALUE_FOR, YEARS_WITH_BOTH
from runsize.facts.kinds.titles import (
    BY_GEOMETRIC_MEAN,
    BY_MEAN,
    BY_MEDIAN,
    OVER_YEARS,
    RETURN_RATE_SUMMARY,
    RETURN_RATE_TITLE,
)
from runsize.models.base import AgeModel, Fit, Unsuitable, with_details
from runsize.models.predictors import predictor_name
from runsize.models.ratio import Rate, RatioFit, mean_ratio
from runsize.models.scale import Scale
from runsize.stock.age import Age
from runsize.stock.stock import Stock


class ReturnRate(AgeModel):
    """y = N × r, where N is the brood's predictor and r this age's average of y/N.

    Needs a `Pred_` column with a value for the forecast year.

    Source: Vélez-Espino et al. 2019, section 2.3.6.
    """

    name: ClassVar[str] = "return-rate"
    summary: ClassVar[Fact] = RETURN_RATE_SUMMARY()

    average: Literal["weighted", "mean", "median", "geometric"] = "weighted"
    """How to average the rates. Weighted is the sum of returns over the sum of the predictor."""
    years: int | None = Field(default=None, ge=1)
    """Average the last N broods only."""
    predictor: str | None = None
    """The Pred_ column to use, if not the first with data."""

    def label(self) -> Fact:
        averages = {"mean": BY_MEAN(), "median": BY_MEDIAN(), "geometric": BY_GEOMETRIC_MEAN()}
        years = OVER_YEARS(n=self.years) if self.years else None
        return with_details(RETURN_RATE_TITLE(), self.predictor, averages.get(self.average), years)

    def fit_age(self, past: Stock, age: Age) -> Fit:
        name = predictor_name(past, self.predictor)
        counts, predictor = past.series(age), past.predictors[name][:, past.column(age)]
        if np.isnan(predictor[-1]):
            raise Unsuitable(NO_VALUE_FOR(name=name, year=past.year))
        if (predictor < 0).any():
            raise Unsuitable(NEGATIVE_PREDICTOR(name=name))
        known = np.isfinite(counts) & (predictor > 0)
        rows = self.usable(known, min(self.years or 3, 3), YEARS_WITH_BOTH(name=name))
        return RatioFit(
            past.years[rows],
            counts[rows],
            np.append(predictor[rows], predictor[-1]),
            name,
            _RATES[self.average],
            "median" if self.average in ("median", "geometric") else "mean",
            self.years,
        )


def _weighted(counts: Floats, predictor: Floats) -> Floats:
    return counts.sum(axis=-1) / predictor.sum(axis=-1)


def _median(counts: Floats, predictor: Floats) -> Floats:
    return np.median(counts / predictor, axis=-1)


def _geometric(counts: Floats, predictor: Floats) -> Floats:
    rates = counts / predictor
    scale = Scale.of(rates)
    return scale.invert(scale.apply(rates).mean(axis=-1))


_RATES: dict[str, Rate] = {
    "weighted": _weighted,
    "mean": mean_ratio,
    "median": _median,
    "geometric": _geometric,
}
