"""Hindcasts against the runs that came."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.document.palette import GREY, tint
from reportgen.facts.record import Outcome, outcomes
from reportgen.figures import styles
from reportgen.figures.ages import (
    counts,
    forecast_at,
    grid,
    panel_title,
    recorded_years,
    shown_forecasts,
)
from reportgen.figures.drawing.axis import Axis, from_zero, known, whole_numbers
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.labelling import label_points
from reportgen.figures.drawing.marks import Style
from reportgen.figures.drawing.panel import Panel
from reportgen.figures.drawing.sheet import Sheet
from reportgen.figures.ranges import reach
from reportgen.language.numbers import fish_format, percent, signed
from reportgen.language.phrases import age_heading
from runsize.result.result import Result
from runsize.schema.forecast import Forecast
from runsize.stock.age import TOTAL

MAX_PANELS = 60
NOT_COUNTED = "Not counted in the measures"
EARLY_YEARS = Style(fill=tint(GREY, 0.2))


def tested_forecasts(result: Result, model: str | None) -> list[tuple[Forecast, Sequence[Outcome]]]:
    return [(f, past) for f in shown_forecasts(result, model) if (past := outcomes(f.hindcasts))]


def outcome_axis(past: Sequence[Outcome], title: str, also: float = 0) -> Axis:
    top = reach([also, *(case.actual for case in past)], [case.forecast for case in past])
    return from_zero([top], title=title, headroom=0.1)


def worst_misses(result: Result, tested: list[tuple[Forecast, Sequence[Outcome]]]) -> str:
    fish, told = fish_format(result.stock), []
    for forecast, past in tested:
        worst = max(past, key=lambda case: (case.counted, abs(case.error)))
        told.append(
            f"{age_heading(forecast.age)} in {worst.year}, {fish(worst.forecast)} against a run of"
            f" {fish(worst.actual)}"
        )
    return f"The largest misses: {'; '.join(told)}."


def hindcast_panels(result: Result, model: str | None = None, age: str = TOTAL) -> Sheet | None:
    """A panel for each hindcast year: the data known by then, the hindcast and the run."""
    stock, forecast = result.stock, forecast_at(result, model, str(age))
    if forecast is None or not (past := outcomes(forecast.hindcasts)):
        return None
    shown, runs = past[-MAX_PANELS:], counts(stock, forecast.age)
    x = whole_numbers(recorded_years(stock, runs)[:-1])
    x = replace(x, high=x.high + len(stock.years) / 25)
    y = outcome_axis(shown, stock.measure, max(known(runs)))
    sheet = Sheet(
        [Frame(x, y, str(case.year), _miss(case)) for case in shown],
        alt=f"A panel for each hindcast from {shown[0].year} to {shown[-1].year}."
        f" {worst_misses(result, [(forecast, shown)])}",
        height=50 if len(shown) <= 16 else 42 if len(shown) <= 30 else 32,
        columns=_columns(len(shown)),
        key=[
            ("Known by then", styles.KNOWN_LINE),
            ("Hindcast", styles.HINDCAST),
            ("Run", styles.RUN_DOT),
        ],
        footnote="Beside each year is its error, as a share of the run."
        + (f" These are the last {len(shown)} of {len(past)} years." if past != shown else ""),
        shared=True,
    )
    for panel, case in zip(sheet.panels, shown, strict=True):
        before = stock.years.index(case.year)
        panel.line(stock.years[:before], runs[:before], styles.KNOWN_LINE)
        panel.line(
            [case.year] * 2, [case.actual, case.forecast], replace(styles.ESTIMATE, width=0.7)
        )
        panel.dots([case.year], [case.forecast], styles.HINDCAST)
        panel.dots([case.year], [case.actual], styles.RUN_DOT)
    return sheet


def _columns(panels: int) -> int:
    """Of the widths that suit so many panels, the one that leaves the last row fullest."""
    widths = (min(panels, 4),) if panels <= 4 else (5, 4) if panels <= 20 else (6,)
    return min(widths, key=lambda columns: -panels % columns)


def _miss(case: Outcome) -> str:
    return signed(percent(case.relative_error)) if case.actual else ""


def hindcast_series(result: Result, model: str | None = None) -> Sheet | None:
    stock, tested = result.stock, tested_forecasts(result, model)
    if not tested:
        return None
    years = [case.year for _, past in tested for case in past]
    span = range(min(years), max(years) + 1)
    uncounted = any(not case.counted for _, past in tested for case in past)
    sheet = grid(
        [
            Frame(whole_numbers(span), outcome_axis(past, stock.measure), panel_title(stock, f.age))
            for f, past in tested
        ],
        alt=f"Hindcasts and runs from {span[0]} to {span[-1]}. {worst_misses(result, tested)}",
        key=[("Run", styles.RUN_LINE), ("Hindcast", styles.HINDCAST_LINE)]
        + [(NOT_COUNTED, EARLY_YEARS)] * uncounted,
    )
    for panel, (_, past) in zip(sheet.panels, tested, strict=True):
        for case in past:
            if not case.counted:
                panel.shade(case.year - 0.5, case.year + 0.5, 0, panel.y.axis.high, EARLY_YEARS)
        cases = list(map({case.year: case for case in past}.get, span))
        panel.line(span, [case.actual if case else None for case in cases], styles.RUN_LINE)
        panel.line(span, [case.forecast if case else None for case in cases], styles.HINDCAST_LINE)
    return sheet


def hindcast_scatter(result: Result, model: str | None = None) -> Sheet | None:
    stock, tested = result.stock, tested_forecasts(result, model)
    if not tested:
        return None
    axes = [outcome_axis(past, "Run") for _, past in tested]
    uncounted = any(not case.counted for _, past in tested for case in past)
    sheet = grid(
        [
            Frame(axis, replace(axis, title="Hindcast"), panel_title(stock, forecast.age))
            for axis, (forecast, _) in zip(axes, tested, strict=True)
        ],
        alt=f"Hindcasts against runs, labelled by year. {worst_misses(result, tested)}",
        key=[("A year", styles.CASE)]
        + [(NOT_COUNTED, styles.UNCOUNTED)] * uncounted
        + [("Hindcast equals run", styles.REFERENCE)],
        height=94,
        square=True,
    )
    for panel, (_, past) in zip(sheet.panels, tested, strict=True):
        panel.diagonal(styles.REFERENCE)
        for counted, style in ((False, styles.UNCOUNTED), (True, styles.CASE)):
            dot_outcomes(panel, [case for case in past if case.counted == counted], style)
        label_years(panel, past)
    return sheet


def dot_outcomes(panel: Panel, past: Sequence[Outcome], style: Style) -> None:
    panel.dots([case.actual for case in past], [case.forecast for case in past], style)


def label_years(panel: Panel, past: Sequence[Outcome]) -> None:
    """The worst misses have first claim on the room. A small panel gets two figures a year."""
    short = panel.x.end - panel.x.start < 200
    label_points(
        panel,
        [
            (case.actual, case.forecast, f"’{case.year % 100:02d}" if short else str(case.year))
            for case in sorted(past, key=lambda case: -abs(case.error))
        ],
    )
