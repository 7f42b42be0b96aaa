"""A result's numbers as unrounded tables, with one observation in each row."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from runsize.errors import InputError, Problem
from runsize.result.result import Result
from runsize.schema.forecast import Forecast, Interval
from runsize.settings import MEASURES, suggestion

Row = tuple[str | float | bool | None, ...]
QUANTILES = ("p10", "p25", "p50", "p75", "p90")


@dataclass(frozen=True)
class TidyTable:
    columns: tuple[str, ...]
    rows: list[Row]


def tidy_table(result: Result, name: str) -> TidyTable:
    check_table_name(name)
    columns, rows = TIDY_TABLES[name]
    return TidyTable(("stock", *columns), [(result.stock.name, *row) for row in rows(result)])


def check_table_name(name: str) -> None:
    if name not in TIDY_TABLES:
        hint = suggestion(name, list(TIDY_TABLES))
        raise InputError(Problem(f"There is no table '{name}'. {hint}"))


def quantiles_of(interval: Interval) -> tuple[float, ...]:
    return tuple(getattr(interval, name) for name in QUANTILES)


def _every_forecast(result: Result) -> Iterator[tuple[str, Forecast]]:
    for model in result.models:
        for forecast in model.forecasts:
            yield model.spec, forecast
    for final in result.final.forecasts:
        yield "final", final


def _forecasts(result: Result) -> Iterator[Row]:
    for model, forecast in _every_forecast(result):
        interval = forecast.interval
        yield (
            *(model, forecast.age, result.stock.year, forecast.description, forecast.point),
            *quantiles_of(interval),
            *(interval.lower, interval.upper, forecast.implausible),
        )


def _hindcasts(result: Result) -> Iterator[Row]:
    for model, forecast in _every_forecast(result):
        past = forecast.hindcasts
        for row in zip(past.years, past.actual, past.forecast, past.counted, strict=True):
            yield model, forecast.age, *row


def _measures(result: Result) -> Iterator[Row]:
    for model, forecast in _every_forecast(result):
        if measures := forecast.measures:
            six = (getattr(measures, name) for name in MEASURES)
            yield model, forecast.age, measures.n, *six, measures.bias


def _ranks(result: Result) -> Iterator[Row]:
    for model in result.models:
        for forecast in model.forecasts:
            if rank := forecast.rank:
                each = (rank.by_measure.get(name) for name in MEASURES)
                yield model.spec, forecast.age, rank.average, *each


def _weights(result: Result) -> Iterator[Row]:
    for forecast in result.final.forecasts:
        for member in forecast.members:
            yield member.model, forecast.age, member.weight


def _drivers(result: Result) -> Iterator[Row]:
    for forecast in result.final.forecasts:
        for driver in forecast.drivers:
            yield forecast.age, driver.name, driver.value, driver.usual, driver.factor


def _profile(result: Result) -> Iterator[Row]:
    for row in result.final.profile:
        yield row.threshold, row.p_at_most, row.p_above, row.p_between, row.marks


_FORECAST = ("model", "age", "year", "description", "point")
TIDY_TABLES: dict[str, tuple[tuple[str, ...], Callable[[Result], Iterator[Row]]]] = {
    "forecasts": ((*_FORECAST, *QUANTILES, "lower", "upper", "implausible"), _forecasts),
    "hindcasts": (("model", "age", "year", "actual", "forecast", "counted"), _hindcasts),
    "measures": (("model", "age", "n", *MEASURES, "bias"), _measures),
    "ranks": (("model", "age", "average_rank", *(f"rank_{name}" for name in MEASURES)), _ranks),
    "weights": (("model", "age", "weight"), _weights),
    "drivers": (("age", "driver", "value", "usual", "factor"), _drivers),
    "profile": (("threshold", "p_at_most", "p_above", "p_between", "marks"), _profile),
}
