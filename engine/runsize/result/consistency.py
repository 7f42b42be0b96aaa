"""Checks that a result's parts fit together, which its field types alone cannot say."""

from collections.abc import Iterator

from runsize.record import Record
from runsize.result.result import Result
from runsize.schema.data import StockData
from runsize.schema.fit import Band, Curve, FitDetail
from runsize.schema.performance import Calibration, Hindcasts
from runsize.stock.age import TOTAL

_SAME_LENGTH: dict[type[Record], tuple[str, ...]] = {
    Band: ("x", "y", "lower", "upper"),
    Calibration: ("years", "forecast", "actual", "lower", "upper", "quantile"),
    Curve: ("x", "y"),
    FitDetail: ("years", "observed", "fitted", "residuals"),
    Hindcasts: ("years", "actual", "forecast", "counted"),
    StockData: ("years", "total"),
}


def inconsistency(result: Result) -> str | None:
    """The first thing that is wrong, if any."""
    return next(_faults(result), None)


def _faults(result: Result) -> Iterator[str]:
    for record in _records(result):
        names = _SAME_LENGTH.get(type(record), ())
        if len({len(getattr(record, name)) for name in names}) > 1:
            yield f"its lists of {', '.join(names)} differ in length"
        if isinstance(record, StockData):
            yield from _data_faults(record)
    ages = [age.label for age in result.stock.ages if not age.excluded and age.label != TOTAL]
    if [forecast.age for forecast in result.final.forecasts] != [*ages, TOTAL]:
        yield "the final forecast does not cover the stock's ages and their total"
    named = {member.model for forecast in result.final.forecasts for member in forecast.members}
    named.update(spec for selection in result.selections for spec in selection.chosen.values())
    if not result.models or not named <= {model.spec for model in result.models}:
        yield "a model that it relies on is missing"


def _data_faults(stock: StockData) -> Iterator[str]:
    if not stock.ages or not stock.years or stock.years[-1] != stock.year:
        yield "its data do not run up to the forecast year"
    for age in stock.ages:
        columns = (age.counts, *age.covariates.values(), *age.predictors.values())
        if any(len(column) != len(stock.years) for column in columns):
            yield f"the data of age {age.label} do not match its years"


def _records(value: object) -> Iterator[Record]:
    if isinstance(value, Record):
        yield value
        for field in vars(value).values():
            yield from _records(field)
    elif isinstance(value, tuple) and value and isinstance(value[0], Record):
        for item in value:
            yield from _records(item)
