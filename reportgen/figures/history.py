"""Past runs, with the forecast beside them."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.document.palette import NAVY
from reportgen.facts.history import History, left_out
from reportgen.figures import styles
from reportgen.figures.ages import (
    counts,
    forecast_at,
    grid,
    recorded_years,
    shown_forecasts,
)
from reportgen.figures.drawing.axis import from_zero, known, whole_numbers
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.labelling import Callout, label_right, margin_for
from reportgen.figures.drawing.marks import TEXT, Markers, Style
from reportgen.figures.drawing.panel import Panel
from reportgen.figures.drawing.sheet import POINTS_PER_INCH, Sheet
from reportgen.figures.ranges import range_key, range_name, reach, upright_range
from reportgen.language.language import Language
from reportgen.language.rounding import Rounding
from runsize.facts.wording import message
from runsize.record import Values
from runsize.result.result import Result
from runsize.schema.data import StockData
from runsize.schema.forecast import Forecast
from runsize.stock.age import TOTAL

SURROUND = 38
"""The points of `history`'s height that its key and its years take."""


def history(
    language: Language, result: Result, model: str | None = None, height: float = 2.9
) -> Sheet | None:
    """The total. `height` is the whole figure's, in inches."""
    forecast, stock = forecast_at(result, model, TOTAL), result.stock
    if forecast is None:
        return None
    line = History.of_line(result)
    past = line or History.of(stock)
    callouts = _forecast_callouts(language, result, forecast)
    fish = Rounding.of(result, language).label
    if past.runs:
        named = message("Cycle line’s mean {mean}") if line else message("{n}-year mean {mean}")
        text = language.say(named, n=len(past.recent), mean=fish(past.recent_mean))
        callouts.append(Callout(past.recent_mean, text, replace(TEXT, colour=NAVY)))
    goal = result.goal.goal if result.goal else None
    if goal:
        callouts.append(
            Callout(goal, language.say("Goal {goal}", goal=fish(goal)), styles.GOAL_FONT)
        )
    years = recorded_years(stock, stock.total)
    sheet = Sheet(
        language,
        [_frame(language, result, years, forecast, goal, alone=True)],
        alt=language.say(
            "Bars of each year’s total, {first} to {last}, and the forecast with its "
            "{range}. {told:semicolons}.",
            first=years[0],
            last=stock.year - 1,
            range=range_name(language, result),
            told=(callout.text for callout in callouts),
        ),
        height=max(height * POINTS_PER_INCH - SURROUND, 70),
        key=[(language.say("This cycle line"), styles.LINE_BAR)] * bool(line)
        + _key(language, result, [TOTAL]),
        right=margin_for(callouts) - 10,
    )
    (panel,) = sheet.panels
    run_bars(panel, stock, stock.total)
    if line:
        panel.columns(line.counted_years, [run.size for run in line.runs], styles.LINE_BAR)
    _mark_left_out(panel, result, TOTAL)
    if past.runs:
        panel.level(past.recent_mean, styles.MEAN, start=past.recent[0].year - 0.5)
    if goal:
        panel.level(goal, styles.GOAL)
    _draw_forecast(panel, stock.year, forecast)
    label_right(panel, callouts)
    return sheet


def history_by_age(language: Language, result: Result, model: str | None = None) -> Sheet | None:
    stock, forecasts = result.stock, shown_forecasts(result, model)
    if not stock.has_ages or not forecasts:
        return None
    fish = Rounding.of(result, language).label
    told = (
        language.say(
            "{age}: {point}, {lower} to {upper}",
            age=language.age_heading(f.age),
            point=fish(f.point),
            lower=fish(f.interval.lower),
            upper=fish(f.interval.upper),
        )
        for f in forecasts
    )
    sheet = grid(
        language,
        [
            _frame(language, result, stock.years, forecast, None, alone=False)
            for forecast in forecasts
        ],
        alt=language.say(
            "Past returns by age, with the {year} forecast and its {range}. {told:semicolons}.",
            year=stock.year,
            range=range_name(language, result),
            told=told,
        ),
        key=_key(language, result, [forecast.age for forecast in forecasts]),
    )
    for panel, forecast in zip(sheet.panels, forecasts, strict=True):
        run_bars(panel, stock, counts(stock, forecast.age))
        _mark_left_out(panel, result, forecast.age)
        _draw_forecast(panel, stock.year, forecast)
    return sheet


def run_bars(panel: Panel, stock: StockData, runs: Values) -> None:
    panel.columns(stock.years, runs, styles.RUN_BAR)
    mark_gaps(panel, stock, runs)


def mark_gaps(panel: Panel, stock: StockData, runs: Values) -> None:
    """A cross tells a year with no count from a year with no fish."""
    if gaps := _gaps(stock, runs):
        style = replace(styles.NO_COUNT, size=min(styles.NO_COUNT.size, 0.7 * panel.x.unit))
        panel.marks.append(Markers(panel.points(gaps, [0] * len(gaps)) - (0, 3.5), style))


def gap_key(
    language: Language, stock: StockData, series: Sequence[Values]
) -> list[tuple[str, Style]]:
    return (
        [(language.say("No count"), styles.NO_COUNT)]
        if any(_gaps(stock, runs) for runs in series)
        else []
    )


def _gaps(stock: StockData, runs: Values) -> list[int]:
    by_year = dict(zip(stock.years, runs, strict=True))
    return [year for year in recorded_years(stock, runs)[:-1] if by_year[year] is None]


def _mark_left_out(panel: Panel, result: Result, age: str) -> None:
    """The counts that were kept out of the fitting are the hollow part of a bar."""
    if fish := left_out(result, age):
        panel.columns(list(fish), list(fish.values()), styles.LEFT_OUT_BAR)


def _key(language: Language, result: Result, ages: Sequence[str]) -> list[tuple[str, Style]]:
    series = [counts(result.stock, age) for age in ages]
    past = [(language.say("Observed"), styles.RUN_BAR), *gap_key(language, result.stock, series)]
    if any(left_out(result, age) for age in ages):
        past.append((language.say("Left out of the fitting"), styles.LEFT_OUT_BAR))
    return [*past, (language.say("Forecast"), styles.FORECAST), *range_key(language, result)]


def _frame(
    language: Language,
    result: Result,
    years: Sequence[int],
    forecast: Forecast,
    goal: float | None,
    alone: bool,
) -> Frame:
    stock, fish = result.stock, Rounding.of(result, language).label
    essential = known(counts(stock, forecast.age), [goal])
    if not forecast.implausible:
        essential.append(forecast.point)
    top = reach(essential, [forecast.point, forecast.interval.upper])
    x = whole_numbers(years, featured=stock.year)
    frame = Frame(
        replace(x, high=stock.year + max(0.7, len(years) * (0.02 if alone else 0.05))),
        from_zero([top], title=stock.measure),
    )
    note = language.say("forecast {point}", point=fish(forecast.point))
    return frame if alone else replace(frame, title=language.age_heading(forecast.age), note=note)


def _draw_forecast(panel: Panel, year: int, forecast: Forecast) -> None:
    """In a long series the forecast is wider than a year, and stands a little to the right."""
    width = max(0.9, 6 / panel.x.unit)
    upright_range(panel, year + max(0, width / 2 - 0.5), forecast, width)


def _forecast_callouts(language: Language, result: Result, forecast: Forecast) -> list[Callout]:
    fish, interval = Rounding.of(result, language).label, forecast.interval
    text = language.say(
        "{year} forecast {point}", year=result.stock.year, point=fish(forecast.point)
    )
    point = Callout(forecast.point, text, styles.FORECAST_FONT)
    if interval.lower == interval.upper:
        return [point]
    return [
        point,
        Callout(
            interval.lower,
            language.say("Lower end {lower}", lower=fish(interval.lower)),
            styles.RANGE_FONT,
        ),
        Callout(
            interval.upper,
            language.say("Upper end {upper}", upper=fish(interval.upper)),
            styles.RANGE_FONT,
        ),
    ]
