"""The models side by side."""

import math
from dataclasses import replace

from reportgen.document.palette import GREY, INK, tint
from reportgen.facts.choice import Standings
from reportgen.figures import styles
from reportgen.figures.ages import grid, panel_title, shown_ages
from reportgen.figures.drawing.axis import Axis, from_zero, unmarked
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.labelling import label_above
from reportgen.figures.drawing.marks import QUIET, STRONG, TEXT, Style, segment
from reportgen.figures.drawing.rows import RowText, rows_axis, text_column
from reportgen.figures.drawing.sheet import WIDTH, Sheet
from reportgen.figures.errors import ERROR_TITLE
from reportgen.figures.ranges import (
    TOO_FAR,
    level_range,
    range_key,
    range_name,
    reach,
    upright_goal,
)
from reportgen.language.language import Language
from reportgen.language.rounding import Rounding
from runsize.result.result import Result
from runsize.schema.fit import Curve
from runsize.schema.forecast import Forecast, ModelForecast, ModelResult

ROW = 14.5
NAMED_MODELS = 4
FINAL_LINE = Style(INK, 2)
OTHER_LINE = Style(tint(GREY, 0.6), 0.7)


def ranked_totals(result: Result) -> list[tuple[ModelResult, ModelForecast]]:
    """The models that forecast the total: the best first, and the unranked last."""
    return [(entry.model, entry.forecast) for entry in Standings.of(result).entries]


def intervals(language: Language, result: Result) -> Sheet | None:
    """Each model's total and ranges, under the final forecast's."""
    ranked, final = ranked_totals(result), result.final.total
    if len(result.models) < 2 or not ranked:
        return None
    forecasts: list[Forecast] = [final, *(total for _, total in ranked)]
    goal = result.goal.goal if result.goal else None
    axis, fish = _totals_axis(result, forecasts, goal), Rounding.of(result, language).label
    fonts = [STRONG, *[TEXT] * len(ranked)]
    order = language.say("Models, best ranked first") if ranked[0][1].rank else ""
    names = text_column(
        [language.say("Final forecast"), *(model.title for model, _ in ranked)], fonts, 170, order
    )
    # A wild number's digits would take the room of the plot.
    wild = 20 * axis.high
    figures = [fish(f.point) if f.point < wild else language.say("off scale") for f in forecasts]
    points = text_column(figures, fonts, 100, language.say("Forecast"))
    spans = [
        f"{fish(f.interval.lower)} – {fish(f.interval.upper)}"
        if f.interval.upper < wild
        else language.say("off scale")
        for f in forecasts
    ]
    ranges = text_column(spans, [STRONG, *[QUIET] * len(ranked)], 160, range_name(language, result))
    sheet = Sheet(
        language,
        [Frame(axis, rows_axis(len(forecasts)))],
        alt=_intervals_alt(language, result, ranked),
        height=ROW * len(forecasts),
        key=[(language.say("Forecast"), styles.FORECAST), *range_key(language, result)],
        left=names.width + 6,
        right=points.width + ranges.width + 12,
        above=11,
    )
    (panel,) = sheet.panels
    panel.shade(final.interval.lower, final.interval.upper, -math.inf, math.inf, styles.WASH)
    panel.upright(final.point, styles.REFERENCE)
    if goal:
        label_above(panel, [upright_goal(language, panel, result.stock, goal)])
    pitch = abs(panel.y.unit)
    for row, forecast in enumerate(forecasts):
        level_range(panel, -row, forecast, pitch * (0.42 if row else 0.62))
        size = min(pitch * 0.45, 6) if row else 7.5
        panel.dots([forecast.point], [-row], replace(styles.FORECAST, size=size))
    _write_rows(sheet, names, points, ranges)
    return sheet


def _write_rows(sheet: Sheet, names: RowText, points: RowText, ranges: RowText) -> None:
    (panel,) = sheet.panels
    under_final = panel.y.at(-0.5)
    panel.marks.append(segment(2, under_final, WIDTH - 2, under_final, Style(GREY, 0.5)))
    names.write(panel, 2, "left")
    points.write(panel, WIDTH - ranges.width - 12, "right")
    ranges.write(panel, WIDTH - 2, "right")


def _totals_axis(result: Result, forecasts: list[Forecast], goal: float | None) -> Axis:
    """It has room for the final forecast, and for every model that is anywhere near it."""
    final, *_ = forecasts
    near = TOO_FAR * max(final.point, final.interval.p75) or math.inf
    wanted = [f.interval.upper for f in forecasts if not f.implausible and f.point <= near]
    top = reach([final.point, final.interval.upper], [*wanted, goal or 0])
    return from_zero([top], title=result.stock.measure, headroom=0.03)


def _intervals_alt(
    language: Language, result: Result, ranked: list[tuple[ModelResult, ModelForecast]]
) -> str:
    fish, points = Rounding.of(result, language).label, [total.point for _, total in ranked]
    return language.say(
        "Each model’s forecast of the total with its {range}, best ranked first. They "
        "run from {least} to {most}, and the final forecast is {final}. First is "
        "{model}, at {point}.",
        range=range_name(language, result),
        least=fish(min(points)),
        most=fish(max(points)),
        final=fish(result.final.total.point),
        model=ranked[0][0].title,
        point=fish(points[0]),
    )


def model_errors(language: Language, result: Result) -> Sheet | None:
    """Every model's error density. The best for the total are named, and the rest are grey."""
    ranked = [model for model, _ in ranked_totals(result)]
    models = ranked + [model for model in result.models if model not in ranked]
    looks = [*styles.LINES[:NAMED_MODELS], *[OTHER_LINE] * len(models)]
    curves: dict[str, list[tuple[Curve, Style]]] = {}
    for age in shown_ages(result.stock):
        forecasts = [result.final.at(age), *(model.at(age) for model in models)]
        lines = zip(forecasts, [FINAL_LINE, *looks], strict=False)
        found = [(f.error_density, look) for f, look in lines if f and f.error_density]
        if len(found) > 1:
            curves[age] = found
    if len(models) < 2 or not curves:
        return None
    named = [(model.title, look) for model, look in zip(models[:NAMED_MODELS], looks, strict=False)]
    others = [(language.say("Other models"), OTHER_LINE)] if len(models) > NAMED_MODELS else []
    sheet = grid(
        language,
        [
            _errors_frame(language, panel_title(language, result.stock, age), found)
            for age, found in curves.items()
        ],
        alt=language.say(
            "Overlaid densities of the past errors of {n} models and of the final forecast. "
            "Those named are {names:semicolons}.",
            n=len(models),
            names=(name for name, _ in named),
        ),
        key=[(language.say("Final forecast"), FINAL_LINE), *named, *others],
        height=84,
    )
    for panel, found in zip(sheet.panels, curves.values(), strict=True):
        panel.upright(0, styles.REFERENCE)
        for curve, look in reversed(found):
            panel.curve(curve.x, curve.y, look)
    return sheet


def _errors_frame(language: Language, title: str, found: list[tuple[Curve, Style]]) -> Frame:
    """The middle model sets the width, so that a wild one cannot flatten the others."""
    lows = sorted(curve.x[0] for curve, _ in found)
    highs = sorted(curve.x[-1] for curve, _ in found)
    first = found[0][0]
    low, high = lows[len(lows) // 2], highs[(len(highs) - 1) // 2]
    x = Axis(min(low, first.x[0], 0), max(high, first.x[-1], 0), language.say(ERROR_TITLE))
    top = reach(first.y, [max(curve.y) for curve, _ in found])
    return Frame(x, unmarked(0, top * 1.05), title)
