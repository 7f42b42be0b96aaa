"""Which ages a figure by age shows, what it shows of each, and how their panels are arranged."""

import math
from collections.abc import Sequence
from dataclasses import replace

from reportgen.facts.ages import AgeGroups
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.sheet import WIDTH, Key, Sheet
from reportgen.language.language import Language
from runsize.errors import InputError
from runsize.record import Values
from runsize.result.result import Result
from runsize.schema.data import StockData
from runsize.schema.forecast import Forecast, ModelResult
from runsize.settings import suggestion
from runsize.stock.age import TOTAL


def panel_title(language: Language, stock: StockData, label: str) -> str:
    """A stock without ages has one panel, which needs no title."""
    return language.age_heading(label) if stock.has_ages else ""


def shown_ages(stock: StockData) -> list[str]:
    """The ages that are forecast and not rare, then their total, as in the tables."""
    return list(AgeGroups.of(stock).shown)


def counts(stock: StockData, label: str) -> Values:
    """For each of the stock's years."""
    return next((age.counts for age in stock.ages if age.label == label), stock.total)


def recorded_years(stock: StockData, runs: Values) -> tuple[int, ...]:
    """From the first year with a count to the forecast year. The older ages start later."""
    first = next((index for index, run in enumerate(runs) if run is not None), 0)
    return stock.years[first:]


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
    language: Language,
    frames: Sequence[Frame],
    *,
    alt: str,
    key: Key = (),
    footnote: str = "",
    height: float = 78,
    square: bool = False,
) -> Sheet:
    """Panels of one kind, in as many columns as keep the figure short and its rows full.

    The total takes any places left over, unless the panels must stay about `square`.
    """
    count = len(frames)
    columns = {1: 1, 2: 2, 4: 2}.get(count, 3 if count <= 12 else 4)
    stretch = {1: 1.7, 2: 1.3, 3: 1.2}.get(count, 1 if math.ceil(count / columns) <= 2 else 0.85)
    *rest, last = frames
    side = WIDTH / 5 if square and count == 1 else 0
    return Sheet(
        language,
        [*rest, replace(last, wide=last.title == language.age_heading(TOTAL) and not square)],
        alt=alt,
        height=height * stretch,
        columns=columns,
        key=key,
        footnote=footnote,
        left=side,
        right=side,
    )
