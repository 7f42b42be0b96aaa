"""Which ages a figure by age shows, what it shows of each, and how their panels are arranged."""

import math
from collections.abc import Sequence

from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.sheet import Key, Sheet
from runsize.data.age import TOTAL
from runsize.errors import InputError
from runsize.record import Values
from runsize.result.data import StockData
from runsize.result.forecast import Forecast, ModelResult
from runsize.result.result import Result
from runsize.settings import suggestion


def age_title(label: str) -> str:
    return label if label == TOTAL else f"Age {label}"


def panel_title(stock: StockData, label: str) -> str:
    """A stock without ages has one panel, which needs no title."""
    return age_title(label) if stock.has_ages else ""


def shown_ages(stock: StockData) -> list[str]:
    """The ages that are forecast and not rare, then the total."""
    ages = [age.label for age in stock.ages if not age.rare and not age.excluded]
    return [*ages, TOTAL] if stock.has_ages else [TOTAL]


def counts(stock: StockData, label: str) -> Values:
    """For each of the stock's years."""
    return next((age.counts for age in stock.ages if age.label == label), stock.total)


def named_model(result: Result, spec: str) -> ModelResult:
    specs = [model.spec for model in result.models]
    if spec not in specs:
        raise InputError(f"The result has no model '{spec}'. {suggestion(str(spec), specs)}")
    return result.model(spec)


def forecast_at(result: Result, model: str | None, age: str) -> Forecast | None:
    """A model's forecast of one age, or with no model the final one."""
    source = result.final if model is None else named_model(result, model)
    return next((forecast for forecast in source.forecasts if forecast.age == age), None)


def shown_forecasts(result: Result, model: str | None) -> list[Forecast]:
    found = (forecast_at(result, model, age) for age in shown_ages(result.stock))
    return [forecast for forecast in found if forecast]


def grid(
    frames: Sequence[Frame], *, alt: str, key: Key = (), footnote: str = "", height: float = 78
) -> Sheet:
    """Panels of one kind, in as many columns as keep the figure short and its rows full."""
    count = len(frames)
    columns = {1: 1, 2: 2, 4: 2}.get(count, 3 if count <= 12 else 4)
    stretch = {1: 1.7, 2: 1.3, 3: 1.2}.get(count, 1 if math.ceil(count / columns) <= 3 else 0.8)
    return Sheet(
        frames, alt=alt, height=height * stretch, columns=columns, key=key, footnote=footnote
    )
