"""Numbers that a result holds twice, in different forms. One that was edited by hand disagrees."""

from collections.abc import Iterator, Sequence
from math import ceil, floor, fsum, isclose

from runsize.advice.advising import own_advice
from runsize.errors import InputError
from runsize.facts.kinds.forecast_notes import OUTSIDE_INTERVAL
from runsize.facts.wording import TOTAL, ages_named, amount
from runsize.record import Record
from runsize.result.result import Result
from runsize.schema.forecast import FinalForecast, Forecast, Interval
from runsize.schema.region import Outlook

_ROUNDING = 1e-6
_PERCENTILES = {"p10": 0.1, "p25": 0.25, "p50": 0.5, "p75": 0.75, "p90": 0.9}


def contradiction(result: Result) -> str | None:
    """The first that is found, in a result whose parts are known to fit together."""
    return next(_contradictions(result), None)


def _contradictions(result: Result) -> Iterator[str]:
    yield from _sums("its total", result.final.forecasts)
    for model in result.models:
        yield from _sums(f"the total of '{model.spec}'", model.forecasts)
        if not all(_in_order(each.interval) for each in model.forecasts):
            yield f"the percentiles of '{model.spec}' are out of order"
    for forecast in result.final.forecasts:
        yield from range_contradictions(forecast, result.settings.level)
    yield from _point(result)
    yield from _goal(result)
    yield from _advice(result)
    if result.settings.year not in (None, result.stock.year):
        yield f"it forecasts {result.stock.year}, but its settings say {result.settings.year}"


def _at_most(one: float, other: float) -> bool:
    return one <= other + _ROUNDING * abs(other) + 1e-12


def _same(one: float, other: float) -> bool:
    return _at_most(one, other) and _at_most(other, one)


def _in_order(interval: Interval) -> bool:
    ends = [getattr(interval, name) for name in _PERCENTILES]
    return all(map(_at_most, ends, ends[1:])) and _at_most(interval.lower, interval.upper)


def _sums(what: str, forecasts: Sequence[Forecast]) -> Iterator[str]:
    if len(forecasts) > 1 and (total := forecasts[-1]).age == TOTAL:
        ages = fsum(forecast.point for forecast in forecasts[:-1])
        if not _same(total.point, ages):
            yield f"{what} is {amount(total.point)}, but the ages add up to {amount(ages)}"


def range_contradictions(forecast: FinalForecast | Outlook, level: float) -> Iterator[str]:
    """Each percentile lies between the two saved quantiles that are nearest to it."""
    if not forecast.interval:
        return
    quantiles, tail = forecast.quantiles, (100 - level) / 200
    for name, chance in {**_PERCENTILES, "lower": tail, "upper": 1 - tail}.items():
        place, value = round(chance * (len(quantiles) + 1), 6) - 1, getattr(forecast.interval, name)
        if 0 <= place <= len(quantiles) - 1 and not (
            _at_most(quantiles[floor(place)], value) and _at_most(value, quantiles[ceil(place)])
        ):
            what = f"{name[1:]}th percentile" if name in _PERCENTILES else f"{level:g}% range"
            yield f"the {what} of {ages_named(forecast.age)} is not that of its distribution"


def _point(result: Result) -> Iterator[str]:
    total = result.final.total
    if any(
        r.marks == "point" and not _same(r.threshold, total.point) for r in result.final.profile
    ):
        yield f"its total is {amount(total.point)}, but its probability profile has another"
    inside = _at_most(total.interval.lower, total.point) and _at_most(
        total.point, total.interval.upper
    )
    if not inside and all(note.kind != OUTSIDE_INTERVAL.name for note in result.notes):
        yield f"its total of {amount(total.point)} lies outside its own range"


def _goal(result: Result) -> Iterator[str]:
    view, total = result.goal, result.final.total
    if (view and view.goal) != result.settings.goal:
        yield "its goal is not the one in its settings"
    elif view:
        zone = (
            "red"
            if total.point < view.goal
            else "yellow"
            if total.point <= view.green_from
            else "green"
        )
        steps = len(total.quantiles) + 1
        below = sum(fish < view.goal for fish in total.quantiles) / steps
        # Few draws make the distribution a staircase, and the quantiles cut its corners.
        slack = 2 / steps + 2 / max(result.settings.draws - result.final.failed_draws, 1)
        if view.zone != zone or abs(view.p_below - below) > slack:
            yield "its chance of missing the goal, or its zone, is not that of its forecast"


def _advice(result: Result) -> Iterator[str]:
    try:
        again = own_advice(result.final.total, result.settings, result.goal)
    except InputError:
        yield "its goal range or its harvest rule is impossible"
    else:
        if not agree(result.advice, again):
            yield "its advice does not follow from its forecast and its settings"


def agree(one: object, other: object) -> bool:
    """Whether two records, or any of their parts, are the same but for rounding."""
    if isinstance(one, Record) and isinstance(other, Record):
        return agree(tuple(vars(one).values()), tuple(vars(other).values()))
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(agree, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return isclose(one, other, rel_tol=_ROUNDING, abs_tol=_ROUNDING)
    return one == other
