"""The final forecast's distribution."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from reportgen.document.palette import NAVY, TEAL
from reportgen.figures import styles
from reportgen.figures.ages import grid, panel_title, shown_ages
from reportgen.figures.drawing.axis import Axis, from_zero, proportions, spanning, unmarked
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.labelling import (
    Callout,
    label_above,
    label_points,
    label_right,
    margin_for,
)
from reportgen.figures.drawing.marks import STRONG, Style
from reportgen.figures.drawing.panel import Panel
from reportgen.figures.drawing.sheet import Sheet
from reportgen.figures.ranges import range_name, reach, upright_goal
from reportgen.language.language import Language
from reportgen.language.rounding import Rounding
from runsize.record import Numbers
from runsize.result.result import Result
from runsize.schema.forecast import FinalForecast
from runsize.settings import BOOTSTRAPS

AT_MOST = Style(NAVY, 1.9)
ABOVE = Style(TEAL, 1.9, (5, 2))
GOAL_CHANCE = replace(styles.FLAGGED, size=6.5)


def profile(language: Language, result: Result) -> Sheet | None:
    """The chance of at most each number of fish, and the chance of more."""
    total, fish = result.final.total, Rounding.of(result, language).label
    if not total.quantiles:
        return None
    lower, upper = total.interval.lower, total.interval.upper
    goal = result.goal
    chances = np.arange(1, len(total.quantiles) + 1) / (len(total.quantiles) + 1)
    axis = _fish_axis(
        total,
        result.stock.measure,
        min(goal.goal, reach([upper], [goal.goal])) if goal else total.point,
    )
    at_edge = float(np.interp(axis.high, total.quantiles, chances))
    curves = [
        Callout(at_edge, language.say("This many or fewer"), replace(STRONG, colour=NAVY)),
        Callout(1 - at_edge, language.say("More than this"), replace(STRONG, colour=TEAL)),
    ]
    marked = [
        Callout(
            total.point,
            language.say("Forecast {point}", point=fish(total.point)),
            styles.FORECAST_FONT,
        )
    ]
    alt = language.say(
        "Two curves: the chance of at most each number of fish rises as the chance of "
        "more falls. They cross at {p50}. The {range} is {lower} to {upper}.",
        p50=fish(total.interval.p50),
        range=range_name(language, result),
        lower=fish(lower),
        upper=fish(upper),
    )
    key = [(range_name(language, result), styles.WASH)]
    resampled = result.settings.interval in BOOTSTRAPS
    if goal:
        short = (
            language.say("Resampled forecasts below the goal")
            if resampled
            else language.say("Chance of missing the goal")
        )
        key.append((language.labelled(short, language.chance(goal.p_below)), GOAL_CHANCE))
        alt += " " + language.say(
            "{missing_the_goal} of {goal}: {p:chance}.",
            missing_the_goal=short,
            goal=fish(goal.goal),
            p=goal.p_below,
        )
    sheet = Sheet(
        language,
        [
            Frame(
                axis,
                proportions(
                    language.say("Share of forecasts") if resampled else language.say("Chance")
                ),
            )
        ],
        alt=alt,
        height=135,
        key=key,
        above=13,
        right=margin_for(curves) - 10,
    )
    (panel,) = sheet.panels
    panel.shade(lower, upper, 0, 1, styles.WASH)
    panel.upright(total.point, styles.FORECAST_LINE)
    _draw_curves(panel, total.quantiles, chances)
    if goal:
        marked.append(upright_goal(language, panel, result.stock, goal.goal))
        panel.dots([goal.goal], [goal.p_below], GOAL_CHANCE)
    label_above(panel, marked)
    _label_range(language, panel, result)
    label_right(panel, curves)
    return sheet


def _draw_curves(panel: Panel, quantiles: Numbers, chances: NDArray[np.float64]) -> None:
    """Both run from edge to edge, and level off beyond the last quantile at either end."""
    low, high = panel.x.axis.low, panel.x.axis.high
    shown = int(np.searchsorted(quantiles, high))
    x = [low, *quantiles[:shown], high]
    at_most = np.array([chances[0], *chances[:shown], np.interp(high, quantiles, chances)])
    panel.line(x, 1 - at_most, ABOVE)
    panel.line(x, at_most, AT_MOST)


def _label_range(language: Language, panel: Panel, result: Result) -> None:
    """Gives each end of the range where the rising curve passes it."""
    interval, fish = result.final.total.interval, Rounding.of(result, language).label
    if interval.lower == interval.upper:
        return
    tail = (1 - result.settings.level / 100) / 2
    panel.dots(
        [interval.lower, interval.upper], [tail, 1 - tail], replace(styles.RUN_DOT, size=5.5)
    )
    ends = [(interval.lower, max(tail - 0.01, 0.04)), (interval.upper, 0.96 - tail)]
    label_points(panel, [(x, y, fish(x)) for x, y in ends], replace(STRONG, colour=NAVY), gap=6)


def _fish_axis(forecast: FinalForecast, title: str, also: float) -> Axis:
    """The distribution's body. A long upper tail is cut, so that it cannot squeeze the rest."""
    interval, quantiles = forecast.interval, forecast.quantiles or (forecast.point,)
    tail = min(quantiles[-1], interval.p90 + 0.9 * (interval.p90 - interval.p10))
    ends = [quantiles[0], tail, interval.lower, interval.upper, forecast.point, also]
    if min(ends) < max(ends) / 3:
        return from_zero(ends, title=title, headroom=0.03)
    return spanning(ends, title=title)


def distributions(language: Language, result: Result) -> Sheet | None:
    stock, fish = result.stock, Rounding.of(result, language).label
    forecasts = [f for f in result.final.forecasts if f.age in shown_ages(stock)]
    if not any(forecast.density for forecast in forecasts):
        return None
    frames = [
        Frame(
            _fish_axis(f, stock.measure, f.point),
            unmarked(0, 1.08 * max(f.density.y) if f.density else 1),
            panel_title(language, stock, f.age),
            language.say("forecast {point}", point=fish(f.point)),
        )
        for f in forecasts
    ]
    told = (
        language.labelled(
            language.age_heading(f.age),
            language.from_to(fish(f.interval.lower), fish(f.interval.upper)),
        )
        for f in forecasts
    )
    sheet = grid(
        language,
        frames,
        alt=language.say(
            "The forecast’s distribution, with its {range}. {told:semicolons}.",
            range=range_name(language, result),
            told=told,
        ),
        key=[
            (language.say("Forecast"), styles.FORECAST_LINE),
            (range_name(language, result), styles.RANGE),
        ],
        height=64,
    )
    for panel, forecast in zip(sheet.panels, forecasts, strict=True):
        if density := forecast.density:
            inside = np.linspace(forecast.interval.lower, forecast.interval.upper, 80)
            panel.curve(density.x, density.y, styles.WASH)
            panel.curve(inside, np.interp(inside, density.x, density.y), styles.RANGE)
            panel.curve(density.x, density.y, styles.ESTIMATE)
        panel.upright(forecast.point, styles.FORECAST_LINE)
    return sheet
