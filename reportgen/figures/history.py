"""Past runs, with the forecast beside them."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from reportgen.figures import styles
from reportgen.figures.ages import (
    age_title,
    counts,
    forecast_at,
    grid,
    panel_title,
    shown_forecasts,
)
from reportgen.figures.drawing.axis import from_zero, known, whole_numbers
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.labelling import Callout, label_right, margin_for
from reportgen.figures.drawing.marks import TEXT, Markers, Style
from reportgen.figures.drawing.panel import Panel
from reportgen.figures.drawing.sheet import POINTS_PER_INCH, Sheet
from reportgen.figures.ranges import range_key, range_name, reach, upright_range
from reportgen.numbers import fish_format
from reportgen.palette import NAVY
from runsize.data.age import TOTAL
from runsize.record import Values
from runsize.result.data import StockData
from runsize.result.forecast import Forecast
from runsize.result.result import Result

RECENT_YEARS = 10
SURROUND = 41
"""The points of `history`'s height that its key and its years take."""


def history(result: Result, model: str | None = None, height: float = 2.9) -> Sheet | None:
    """The total. `height` is the whole figure's, in inches."""
    forecast, stock = forecast_at(result, model, TOTAL), result.stock
    if forecast is None:
        return None
    runs = [(y, run) for y, run in zip(stock.years, stock.total, strict=True) if run is not None]
    recent = runs[-RECENT_YEARS:]
    callouts = _forecast_callouts(result, forecast)
    fish = fish_format(stock)
    if recent:
        mean = fmean(run for _, run in recent)
        text = f"{len(recent)}-year mean {fish(mean)}"
        callouts.append(Callout(mean, text, replace(TEXT, colour=NAVY)))
    goal = result.goal.goal if result.goal else None
    if goal:
        callouts.append(Callout(goal, f"Goal {fish(goal)}", styles.GOAL_FONT))
    frame = _frame(stock, forecast, goal)
    sheet = Sheet(
        [replace(frame, title="", note="")],
        alt=f"Bars of each year's total, {stock.years[0]} to {stock.year - 1}, and the forecast"
        f" with its {range_name(result)}. {'; '.join(callout.text for callout in callouts)}.",
        height=max(height * POINTS_PER_INCH - SURROUND, 70),
        key=_key(result, [stock.total]),
        right=margin_for(callouts) - 10,
    )
    (panel,) = sheet.panels
    run_bars(panel, stock.years[:-1], stock.total[:-1])
    if recent:
        panel.level(mean, styles.MEAN, start=recent[0][0] - 0.5)
    if goal:
        panel.level(goal, styles.GOAL)
    _draw_forecast(panel, stock.year, forecast)
    label_right(panel, callouts)
    return sheet


def history_by_age(result: Result, model: str | None = None) -> Sheet | None:
    stock, forecasts = result.stock, shown_forecasts(result, model)
    if not stock.has_ages or not forecasts:
        return None
    fish = fish_format(stock)
    told = (
        f"{age_title(f.age)}: {fish(f.point)} ({fish(f.interval.lower)} to {fish(f.interval.upper)})"
        for f in forecasts
    )
    sheet = grid(
        [_frame(stock, forecast, None) for forecast in forecasts],
        alt=f"Past returns by age, with the {stock.year} forecast and its {range_name(result)}."
        f" {'; '.join(told)}.",
        key=_key(result, [counts(stock, forecast.age) for forecast in forecasts]),
    )
    for panel, forecast in zip(sheet.panels, forecasts, strict=True):
        run_bars(panel, stock.years[:-1], counts(stock, forecast.age)[:-1])
        _draw_forecast(panel, stock.year, forecast)
    return sheet


def run_bars(panel: Panel, years: Sequence[int], runs: Values) -> None:
    panel.columns(years, runs, styles.RUN_BAR)
    mark_gaps(panel, years, runs)


def mark_gaps(panel: Panel, years: Sequence[int], runs: Values) -> None:
    """A cross tells a year with no count from a year with no fish."""
    if gaps := [year for year, run in zip(years, runs, strict=True) if run is None]:
        style = replace(styles.NO_COUNT, size=min(styles.NO_COUNT.size, 0.7 * panel.x.unit))
        panel.marks.append(Markers(panel.points(gaps, [0] * len(gaps)) - (0, 3.5), style))


def gap_key(series: Sequence[Values]) -> list[tuple[str, Style]]:
    """Each series ends with the forecast year, which is no gap."""
    return [("No count", styles.NO_COUNT)] if any(None in runs[:-1] for runs in series) else []


def _key(result: Result, series: Sequence[Values]) -> list[tuple[str, Style]]:
    past = [("Observed", styles.RUN_BAR), *gap_key(series)]
    return [*past, ("Forecast", styles.FORECAST), *range_key(result)]


def _frame(stock: StockData, forecast: Forecast, goal: float | None) -> Frame:
    essential = known(counts(stock, forecast.age), [goal])
    if not forecast.implausible:
        essential.append(forecast.point)
    top = reach(essential, [forecast.point, forecast.interval.upper])
    years = whole_numbers(stock.years, featured=stock.year)
    return Frame(
        replace(years, high=years.high + len(stock.years) / 50),
        from_zero([top], title=stock.measure),
        panel_title(stock, forecast.age),
        f"forecast {fish_format(stock)(forecast.point)}",
    )


def _draw_forecast(panel: Panel, year: int, forecast: Forecast) -> None:
    """In a long series the forecast is wider than a year, and stands a little to the right."""
    width = max(0.9, 6 / panel.x.unit)
    upright_range(panel, year + max(0, width / 2 - 0.5), forecast, width)


def _forecast_callouts(result: Result, forecast: Forecast) -> list[Callout]:
    fish, interval = fish_format(result.stock), forecast.interval
    text = f"{result.stock.year} forecast {fish(forecast.point)}"
    point = Callout(forecast.point, text, styles.FORECAST_FONT)
    if interval.lower == interval.upper:
        return [point]
    return [
        point,
        Callout(interval.lower, f"Lower end {fish(interval.lower)}", styles.RANGE_FONT),
        Callout(interval.upper, f"Upper end {fish(interval.upper)}", styles.RANGE_FONT),
    ]
