"""The size and direction of past errors. Error is forecast minus actual."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.document.palette import GREY, NAVY, ORANGE, WHITE, tint
from reportgen.facts.record import STRONG_BIAS, Outcome, outcomes
from reportgen.figures import styles
from reportgen.figures.ages import grid, panel_title, shown_ages, shown_forecasts
from reportgen.figures.drawing.axis import Axis, spanning, unmarked, whole_numbers
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.labelling import Callout, label_above
from reportgen.figures.drawing.marks import QUIET, STRONG, TEXT, Markers, Style
from reportgen.figures.drawing.rows import rows_axis, text_column
from reportgen.figures.drawing.sheet import WIDTH, Sheet
from reportgen.figures.hindcasts import tested_forecasts, worst_misses
from reportgen.figures.ranges import range_name, reach
from reportgen.language.language import Language
from reportgen.language.rounding import Rounding
from runsize.facts.wording import message
from runsize.result.result import Result
from runsize.schema.forecast import Forecast
from runsize.stock.age import TOTAL

ERROR_TITLE = message("Error (forecast − run)")
STRONG_BIAS_ZONE = Style(fill=tint(ORANGE, 0.2))
TOO_HIGH = Style(fill=NAVY)
TOO_LOW = Style(fill=ORANGE)
UNCOUNTED_BAR = Style(GREY, 0.6, fill=WHITE)
PAST_ERROR = replace(styles.CASE, marker="up")


def error_densities(language: Language, result: Result, model: str | None = None) -> Sheet | None:
    stock, fish = result.stock, Rounding.of(result, language).label
    found = [
        (forecast, density, forecast.measures.mre)
        for forecast in shown_forecasts(result, model)
        if (density := forecast.error_density) and forecast.measures
    ]
    if not found:
        return None
    frames = [
        Frame(
            spanning(density.x, [0], title=language.say(ERROR_TITLE), margin=0.01),
            unmarked(0, 1.08 * max(density.y)),
            panel_title(language, stock, forecast.age),
            language.say("mean {mean}", mean=language.signed(fish(mean))),
        )
        for forecast, density, mean in found
    ]
    told = (
        f"{language.age_heading(forecast.age)}, {language.signed(fish(mean))}"
        for forecast, _, mean in found
    )
    sheet = grid(
        language,
        frames,
        alt=language.say(
            "Smoothed densities of past errors. Their means: {told:semicolons}.", told=told
        ),
        key=[
            (language.say("A year’s error"), PAST_ERROR),
            (language.say("Mean error"), styles.MEAN),
            (language.say("No error"), styles.REFERENCE),
        ],
        height=64,
    )
    for panel, (forecast, density, mean) in zip(sheet.panels, found, strict=True):
        panel.curve(density.x, density.y, styles.DENSITY)
        panel.upright(0, styles.REFERENCE)
        panel.upright(mean, styles.MEAN)
        errors = [case.error for case in outcomes(forecast.hindcasts) if case.counted]
        panel.marks.append(Markers(panel.points(errors, [0] * len(errors)) - (0, 2.2), PAST_ERROR))
    return sheet


def bias(language: Language, result: Result, model: str | None = None) -> Sheet | None:
    """Each age's bias coefficient on one scale."""
    found = {f.age: f.measures.bias for f in shown_forecasts(result, model) if f.measures}
    if not found:
        return None
    fonts = [STRONG if age == TOTAL else TEXT for age in found]
    titles = [language.age_heading(age) for age in found]
    texts = [language.signed(language.decimal(value)) for value in found.values()]
    names, values = text_column(titles, fonts, 80), text_column(texts, fonts, 80)
    sheet = Sheet(
        language,
        [Frame(Axis(-1.03, 1.03, language.say("Bias coefficient")), rows_axis(len(found)))],
        alt=language.say(
            "Bias coefficients, from −1 (always too low) to 1 (always too high). "
            "{told:semicolons}.",
            told=map(language.labelled, titles, texts),
        ),
        height=max(15 * len(found), 24),
        left=names.width + 12,
        right=values.width + 4,
        above=12,
    )
    (panel,) = sheet.panels
    for side in (-1, 1):
        panel.shade(side * STRONG_BIAS, side, -len(found), 1, STRONG_BIAS_ZONE)
    panel.upright(0, styles.REFERENCE)
    for row, value in enumerate(found.values()):
        panel.line([0, value], [-row, -row], Style(NAVY, 1.6))
        panel.dots([value], [-row], replace(styles.RUN_DOT, size=7.5))
    zones = {
        -0.75: language.say("Strongly low"),
        -0.25: language.say("Weakly low"),
        0.25: language.say("Weakly high"),
        0.75: language.say("Strongly high"),
    }
    label_above(panel, [Callout(at, text, QUIET) for at, text in zones.items()], leaders=False)
    names.write(panel, 2, "left")
    values.write(panel, WIDTH - 2, "right")
    return sheet


def errors_and_interval(
    language: Language, result: Result, model: str | None = None, age: str | None = None
) -> Sheet | None:
    """Past errors, against those that would leave this year's run inside its range."""
    stock = result.stock
    age = shown_ages(stock)[-1] if age == TOTAL else age
    tested = [pair for pair in tested_forecasts(result, model) if age in (None, pair[0].age)]
    if not tested:
        return None
    first = min(past[0].year for _, past in tested)
    years = whole_numbers([first, stock.year], featured=stock.year)
    uncounted = any(not case.counted for _, past in tested for case in past)
    sheet = grid(
        language,
        [
            Frame(
                years,
                _error_axis(language, f, past),
                panel_title(language, stock, f.age) if age is None else "",
            )
            for f, past in tested
        ],
        alt=language.say(
            "Bars of past errors, beside this year’s {range}. {worst_misses}",
            range=range_name(language, result),
            worst_misses=worst_misses(language, result, tested),
        ),
        key=[(language.say("Too high"), TOO_HIGH), (language.say("Too low"), TOO_LOW)]
        + [(language.say("Not counted"), UNCOUNTED_BAR)] * uncounted
        + [
            (
                language.say(
                    "Errors that this year’s {range} allows", range=range_name(language, result)
                ),
                styles.RANGE,
            )
        ],
    )
    for panel, (forecast, past) in zip(sheet.panels, tested, strict=True):
        low, high = _allowed_errors(forecast)
        panel.shade(years.low, stock.year, low, high, styles.WASH)
        for case in past:
            style = TOO_HIGH if case.error > 0 else TOO_LOW
            panel.columns([case.year], [case.error], style if case.counted else UNCOUNTED_BAR)
        panel.columns([stock.year], [high], styles.RANGE, base=[low], width=0.9)
        panel.level(0, styles.REFERENCE)
        panel.dots([stock.year], [0], replace(styles.FORECAST, size=5.5))
    return sheet


def _allowed_errors(forecast: Forecast) -> tuple[float, float]:
    """A run at the top of the range makes the forecast too low, so the range is upside down."""
    return forecast.point - forecast.interval.upper, forecast.point - forecast.interval.lower


def _error_axis(language: Language, forecast: Forecast, past: Sequence[Outcome]) -> Axis:
    errors = [0, *(case.error for case in past), *_allowed_errors(forecast)]
    limit = reach([case.actual for case in past], map(abs, errors))
    return spanning(
        [min(max(error, -limit), limit) for error in errors], title=language.say("Error")
    )
