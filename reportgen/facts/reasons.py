"""Why the forecast is high or low: the ages that are far from usual, and what moved them."""

import math
from dataclasses import dataclass

from reportgen.facts.ages import AgeGroups
from runsize.result.result import Result
from runsize.schema.forecast import Driver, FinalForecast

MOST_AGES = 2
NOTABLE = 0.1
"""A smaller change, on logs, or a smaller part of the run, is not worth a sentence."""


@dataclass(frozen=True)
class Reason:
    """One age whose forecast is well above or below its usual count."""

    age: str
    point: float
    usual: float
    cause: Driver | None
    """The input that does most to move it that way, if any does much."""
    mainly: bool
    """Whether that input does more than the stock's recent level."""


def reasons(result: Result) -> tuple[Reason, ...]:
    """The largest departure in fish comes first."""
    explained = [
        (forecast, usual)
        for age in AgeGroups.of(result.stock).modelled
        if (forecast := result.final.at(age)).drivers and (usual := forecast.drivers[0].usual)
    ]
    run = max(result.final.total.point, sum(usual for _, usual in explained))
    notable = [
        _reason(forecast, usual)
        for forecast, usual in explained
        if max(forecast.point, usual) >= NOTABLE * run
        and abs(_log(forecast.point / usual)) > NOTABLE
    ]
    return tuple(sorted(notable, key=lambda each: -abs(each.point - each.usual))[:MOST_AGES])


def _reason(forecast: FinalForecast, usual: float) -> Reason:
    way = 1 if forecast.point > usual else -1

    def push(driver: Driver) -> float:
        return way * _log(driver.factor)

    *inputs, other = forecast.drivers[1:]
    cause = max(inputs, key=push, default=None)
    if analyst := next((each for each in inputs if each.kind == "analyst"), None):
        return Reason(forecast.age, forecast.point, usual, analyst, mainly=True)
    if cause and push(cause) < NOTABLE / 2:
        cause = None
    return Reason(
        forecast.age, forecast.point, usual, cause, bool(cause and push(cause) > push(other))
    )


def _log(factor: float) -> float:
    return math.log(factor) if factor > 0 else -math.inf
