"""How a way of forecasting did in past years."""

import math
from dataclasses import dataclass
from typing import Literal, Self

from runsize.result.result import Result
from runsize.schema.forecast import Forecast
from runsize.schema.performance import Calibration, Hindcasts, Measures

STRONG_BIAS = 0.5
"""Kourentzes, Trapero and Svetunkov (2014) call a larger bias coefficient strong."""
UNLIKELY = 0.05
FEWEST_TO_JUDGE = 5
FEW_FISH = 5


@dataclass(frozen=True)
class Outcome:
    """One year's forecast, and the run that came."""

    year: int
    forecast: float
    actual: float
    counted: bool

    @property
    def error(self) -> float:
        return self.forecast - self.actual

    @property
    def relative_error(self) -> float | None:
        return self.error / self.actual if self.actual else None


def outcomes(past: Hindcasts) -> tuple[Outcome, ...]:
    """The years whose run is known."""
    rows = zip(past.years, past.forecast, past.actual, past.counted, strict=True)
    return tuple(
        Outcome(year, forecast, actual, counted)
        for year, forecast, actual, counted in rows
        if actual is not None
    )


@dataclass(frozen=True)
class TrackRecord:
    """The counted hindcasts of one age, or of the total."""

    age: str
    measures: Measures
    outcomes: tuple[Outcome, ...]

    @classmethod
    def of(cls, forecast: Forecast) -> Self | None:
        counted = tuple(outcome for outcome in outcomes(forecast.hindcasts) if outcome.counted)
        if not forecast.measures or not counted:
            return None
        return cls(forecast.age, forecast.measures, counted)

    @property
    def years(self) -> tuple[int, ...]:
        return tuple(outcome.year for outcome in self.outcomes)

    @property
    def too_high(self) -> int:
        return sum(outcome.error > 0 for outcome in self.outcomes)

    @property
    def too_low(self) -> int:
        return sum(outcome.error < 0 for outcome in self.outcomes)

    @property
    def worst(self) -> Outcome:
        """The largest miss in fish."""
        return max(self.outcomes, key=lambda outcome: abs(outcome.error))

    @property
    def worst_for_size(self) -> Outcome:
        """The largest miss as a ratio. It is the largest in fish where no year has a ratio."""
        both = [each for each in self.outcomes if min(each.forecast, each.actual) >= FEW_FISH]
        return max(both, key=lambda o: abs(math.log(o.forecast / o.actual)), default=self.worst)

    @property
    def largest_run(self) -> Outcome:
        return max(self.outcomes, key=lambda outcome: outcome.actual)

    @property
    def smallest_run(self) -> Outcome:
        return min(self.outcomes, key=lambda outcome: outcome.actual)

    @property
    def lean(self) -> Literal["high", "low"] | None:
        """The direction of a strong bias."""
        if abs(self.measures.bias) <= STRONG_BIAS:
            return None
        return "high" if self.measures.bias > 0 else "low"


@dataclass(frozen=True)
class Coverage:
    """How often past ranges, at the result's level, held the run."""

    n: int
    inside: int
    above: tuple[int, ...]
    """The years in which the run was above its range."""
    below: tuple[int, ...]
    verdict: Literal["too few", "narrow", "wide", "fits"]
    """`narrow` or `wide` where chance alone would seldom give a count so far out."""

    @classmethod
    def of(cls, past: Calibration | None, level: float) -> Self | None:
        if not past or not past.years:
            return None
        rows = list(zip(past.years, past.actual, past.lower, past.upper, strict=True))
        return cls(
            n=len(rows),
            inside=past.inside_level,
            above=tuple(year for year, run, _, upper in rows if run > upper),
            below=tuple(year for year, run, lower, _ in rows if run < lower),
            verdict=coverage_verdict(past.inside_level, len(rows), level / 100),
        )


def coverage_verdict(inside: int, n: int, p: float) -> Literal["too few", "narrow", "wide", "fits"]:
    """Two one-sided binomial tests."""
    if n < FEWEST_TO_JUDGE:
        return "too few"
    chances = [math.comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)]
    if sum(chances[: inside + 1]) < UNLIKELY:
        return "narrow"
    return "wide" if sum(chances[inside:]) < UNLIKELY else "fits"


@dataclass(frozen=True)
class LastYear:
    """What was said, or would have been said, of the year before the forecast year."""

    year: int
    forecast: float
    actual: float | None
    official: bool
    """False where the forecast is only a hindcast."""

    @classmethod
    def of(cls, result: Result) -> Self | None:
        stock, past = result.stock, result.final.total.hindcasts
        year = stock.year - 1
        actual = dict(zip(stock.years, stock.total, strict=True)).get(year)
        if year in result.settings.official_forecasts:
            return cls(year, result.settings.official_forecasts[year], actual, official=True)
        if year in past.years:
            return cls(year, past.forecast[past.years.index(year)], actual, official=False)
        return None
