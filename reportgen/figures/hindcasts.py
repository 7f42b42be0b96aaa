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
from reportgen.language.language import Language
from reportgen.language.rounding import Rounding
from runsize.result.result import Result
from runsize.schema.forecast import Forecast
from runsize.stock.age import TOTAL

MAX_PANELS = 60

EARLY_YEARS = Style(fill=tint(GREY, 0.2))


def tested_forecasts(result: Result, model: str | None) -> list[tuple[Forecast, Sequence[Outcome]]]:
    return [(f, past) for f in shown_forecasts(result, model) if (past := outcomes(f.hindcasts))]


def outcome_axis(past: Sequence[Outcome], title: str, also: float = 0) -> Axis:
    top = reach([also, *(case.actual for case in past)], [case.forecast for case in past])
    return from_zero([top], title=title, headroom=0.1)


def worst_misses(
    language: Language, result: Result, tested: list[tuple[Forecast, Sequence[Outcome]]]
) -> str:
    fish, told = Rounding.of(result, language).label, []
    for forecast, past in tested:
        worst = max(past, key=lambda case: (case.counted, abs(case.error)))
        told.append(
            language.say(
                "{age} in {year}, {forecast} against a run of {actual}",
                age=language.age_heading(forecast.age),
                year=worst.year,
                forecast=fish(worst.forecast),
                actual=fish(worst.actual),
            )
        )
    return language.say("The largest misses: {told:semicolons}.", told=told)


def hindcast_panels(
    language: Language, result: Result, model: str | None = None, age: str = TOTAL
) -> Sheet | None:
    """A panel for each hindcast year: the data known by then, the hindcast and the run."""
    stock, forecast = result.stock, forecast_at(result, model, str(age))
    if forecast is None or not (past := outcomes(forecast.hindcasts)):
        return None
    shown, runs = past[-MAX_PANELS:], counts(stock, forecast.age)
    x = whole_numbers(recorded_years(stock, runs)[:-1])
    x = replace(x, high=x.high + len(stock.years) / 25)
    y = outcome_axis(shown, stock.measure, max(known(runs)))
    sheet = Sheet(
        language,
        [Frame(x, y, str(case.year), _miss(language, case)) for case in shown],
        alt=language.say(
            "A panel for each hindcast from {first} to {last}. {misses}",
            first=shown[0].year,
            last=shown[-1].year,
            misses=worst_misses(language, result, [(forecast, shown)]),
        ),
        height=50 if len(shown) <= 16 else 42 if len(shown) <= 30 else 32,
        columns=_columns(len(shown)),
        key=[
            (language.say("Known by then"), styles.KNOWN_LINE),
            (language.say("Hindcast"), styles.HINDCAST),
            (language.say("Run"), styles.RUN_DOT),
        ],
        footnote=language.say("Beside each year is its error, as a share of the run.")
        + (
            " "
            + language.say(
                "These are the last {n} of {count} years.", n=len(shown), count=len(past)
            )
            if past != shown
            else ""
        ),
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


def _miss(language: Language, case: Outcome) -> str:
    return language.signed(language.percent(case.relative_error)) if case.actual else ""


def hindcast_series(language: Language, result: Result, model: str | None = None) -> Sheet | None:
    stock, tested = result.stock, tested_forecasts(result, model)
    if not tested:
        return None
    years = [case.year for _, past in tested for case in past]
    span = range(min(years), max(years) + 1)
    uncounted = any(not case.counted for _, past in tested for case in past)
    sheet = grid(
        language,
        [
            Frame(
                whole_numbers(span),
                outcome_axis(past, stock.measure),
                panel_title(language, stock, f.age),
            )
            for f, past in tested
        ],
        alt=language.say(
            "Hindcasts and runs from {first} to {last}. {misses}",
            first=span[0],
            last=span[-1],
            misses=worst_misses(language, result, tested),
        ),
        key=[
            (language.say("Run"), styles.RUN_LINE),
            (language.say("Hindcast"), styles.HINDCAST_LINE),
        ]
        + [(language.say("Not counted in the measures"), EARLY_YEARS)] * uncounted,
    )
    for panel, (_, past) in zip(sheet.panels, tested, strict=True):
        for case in past:
            if not case.counted:
                panel.shade(case.year - 0.5, case.year + 0.5, 0, panel.y.axis.high, EARLY_YEARS)
        cases = list(map({case.year: case for case in past}.get, span))
        panel.line(span, [case.actual if case else None for case in cases], styles.RUN_LINE)
        panel.line(span, [case.forecast if case else None for case in cases], styles.HINDCAST_LINE)
    return sheet


def hindcast_scatter(language: Language, result: Result, model: str | None = None) -> Sheet | None:
    stock, tested = result.stock, tested_forecasts(result, model)
    if not tested:
        return None
    axes = [outcome_axis(past, language.say("Run")) for _, past in tested]
    uncounted = any(not case.counted for _, past in tested for case in past)
    sheet = grid(
        language,
        [
            Frame(
                axis,
                replace(axis, title=language.say("Hindcast")),
                panel_title(language, stock, forecast.age),
            )
            for axis, (forecast, _) in zip(axes, tested, strict=True)
        ],
        alt=language.say(
            "Hindcasts against runs, labelled by year. {worst_misses}",
            worst_misses=worst_misses(language, result, tested),
        ),
        key=[(language.say("A year"), styles.CASE)]
        + [(language.say("Not counted in the measures"), styles.UNCOUNTED)] * uncounted
        + [(language.say("Hindcast equals run"), styles.REFERENCE)],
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
