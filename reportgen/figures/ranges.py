"""A forecast and its ranges, drawn the same way wherever they appear."""

from collections.abc import Iterable

from reportgen.figures import styles
from reportgen.figures.drawing.axis import Data, known
from reportgen.figures.drawing.labelling import Callout
from reportgen.figures.drawing.marks import Style
from reportgen.figures.drawing.panel import Panel
from reportgen.language.language import Language
from runsize.result.result import Result
from runsize.schema.data import StockData
from runsize.schema.forecast import Forecast

TOO_FAR = 2.5
"""An axis stretches to this many times what it must show, and cuts off anything wilder."""


def range_name(language: Language, result: Result) -> str:
    return language.range_name(result.settings.level)


def range_key(language: Language, result: Result) -> list[tuple[str, Style]]:
    outer = [(range_name(language, result), styles.RANGE)]
    return (
        outer
        if result.settings.level <= 50
        else [(language.range_name(50), styles.MIDDLE_HALF), *outer]
    )


def reach(essential: Data, wanted: Iterable[float]) -> float:
    """The top of an axis that shows all that is essential, and as much as it can of the rest."""
    floor = max(known(essential), default=0)
    return max([floor, *(min(value, TOO_FAR * floor) if floor else value for value in wanted)])


def upright_range(panel: Panel, x: float, forecast: Forecast, width: float) -> None:
    """`width` is in the units of x."""
    for low, high, style in _bands(forecast):
        panel.columns([x], [high], style, base=[low], width=width)
    panel.dots([x], [forecast.point], styles.FORECAST)


def level_range(panel: Panel, y: float, forecast: Forecast, thickness: float) -> None:
    for low, high, style in _bands(forecast):
        panel.bar(low, high, y, thickness, style)


def upright_goal(language: Language, panel: Panel, stock: StockData, goal: float) -> Callout:
    """Draws the goal's line and gives its label. A goal beyond the axis gets an arrow instead."""
    text = language.say("Goal {goal}", goal=language.fish_format(stock)(goal))
    if goal > panel.x.axis.high:
        return Callout(goal, f"{text} →", styles.GOAL_FONT)
    panel.upright(goal, styles.GOAL)
    return Callout(goal, text, styles.GOAL_FONT)


def _bands(forecast: Forecast) -> list[tuple[float, float, Style]]:
    interval = forecast.interval
    bands = [(interval.lower, interval.upper, styles.RANGE)]
    if interval.lower < interval.p25 or interval.p75 < interval.upper:
        bands.append((interval.p25, interval.p75, styles.MIDDLE_HALF))
    return bands
