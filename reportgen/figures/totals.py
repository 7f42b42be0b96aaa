"""A group's past totals and hindcasts, with its forecast beside them."""

from dataclasses import replace

from reportgen.document.palette import NAVY
from reportgen.facts.briefing.lines import Line
from reportgen.figures import styles
from reportgen.figures.drawing.axis import from_zero, whole_numbers
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.labelling import Callout, label_right, margin_for
from reportgen.figures.drawing.marks import TEXT
from reportgen.figures.drawing.sheet import Sheet
from reportgen.figures.ranges import reach
from reportgen.language.language import Language


def total_history(language: Language, line: Line) -> Sheet | None:
    if not (past := line.past) or not past.history.runs:
        return None
    history, interval, fish = past.history, line.interval, line.rounding.label
    years, runs = zip(*((run.year, run.size) for run in history.runs), strict=True)
    point = language.say("{year} forecast {point}", year=line.year, point=fish(line.point))
    mean = language.say(
        "{n}-year mean {recent_mean}", n=len(history.recent), recent_mean=fish(history.recent_mean)
    )
    callouts = [
        Callout(line.point, point, styles.FORECAST_FONT),
        Callout(history.recent_mean, mean, replace(TEXT, colour=NAVY)),
    ]
    key = [
        (language.say("Observed"), styles.RUN_BAR),
        *[(language.say("Hindcast"), styles.HINDCAST_LINE)] * bool(past.hindcasts.years),
        (language.say("Forecast"), styles.FORECAST),
    ]
    if interval:
        key.append((language.range_name(line.level), styles.RANGE))
        lower = language.say("Lower end {lower}", lower=fish(interval.lower))
        upper = language.say("Upper end {upper}", upper=fish(interval.upper))
        callouts += [
            Callout(interval.lower, lower, styles.RANGE_FONT),
            Callout(interval.upper, upper, styles.RANGE_FONT),
        ]
    span = range(years[0], line.year + 1)
    x = whole_numbers(span, featured=line.year)
    top = reach([*runs, line.point], [*past.hindcasts.forecast, *(c.value for c in callouts)])
    sheet = Sheet(
        language,
        [
            Frame(
                replace(x, high=line.year + max(0.7, 0.02 * len(span))),
                from_zero([top], title=language.upper_first(line.measure)),
            )
        ],
        alt=language.say(
            "Bars of each year’s total, {first} to {last}, with its hindcast, and the forecast. "
            "{told:semicolons}.",
            first=years[0],
            last=years[-1],
            told=(callout.text for callout in callouts),
        ),
        height=125,
        key=key,
        right=margin_for(callouts) - 10,
    )
    (panel,) = sheet.panels
    panel.columns(years, runs, styles.RUN_BAR)
    made = dict(zip(past.hindcasts.years, past.hindcasts.forecast, strict=True))
    panel.line(span, [made.get(year) for year in span], styles.HINDCAST_LINE)
    panel.level(history.recent_mean, styles.MEAN, start=history.recent[0].year - 0.5)
    width = max(0.9, 6 / panel.x.unit)
    at = line.year + max(0, width / 2 - 0.5)
    if interval:
        panel.columns([at], [interval.upper], styles.RANGE, base=[interval.lower], width=width)
    panel.dots([at], [line.point], styles.FORECAST)
    label_right(panel, callouts)
    return sheet
