"""What moves each age's forecast from its usual count."""

import math
from collections.abc import Iterator

from reportgen.document.palette import NAVY, ORANGE
from reportgen.facts.ages import AgeGroups
from reportgen.figures import styles
from reportgen.figures.drawing.axis import Axis, percentages
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.marks import QUIET, STRONG, TEXT, Box, Style, rectangle
from reportgen.figures.drawing.rows import rows_axis, text_column
from reportgen.figures.drawing.sheet import WIDTH, Sheet
from reportgen.language.language import Language
from reportgen.language.number_formats import Format
from reportgen.language.rounding import Rounding
from runsize.result.result import Result
from runsize.schema.forecast import FinalForecast

RAISES = Style(fill=NAVY)
LOWERS = Style(fill=ORANGE)
ROW = 12.5
MOST_AGES = 4
MOST_INPUTS = 3
LEAST_CHANGE = 0.02
MOST_RISE = 3.0


def drivers(language: Language, result: Result) -> Sheet | None:
    """For the largest ages, a bar for each input that matters, and one for all the rest."""
    forecasts = [result.final.at(age) for age in AgeGroups.of(result.stock).modelled]
    explained = [each for each in forecasts if len(each.drivers) > 1]
    largest = sorted(explained, key=lambda each: -max(each.point, each.drivers[0].factor))
    rows = [
        row
        for each in explained
        if each in largest[:MOST_AGES]
        for row in _rows(language, result, each)
    ]
    if not rows:
        return None
    changes = [change for _, _, change in rows if change is not None]
    texts = [
        "" if change is None else language.signed(language.percent(change)) for *_, change in rows
    ]
    fonts = [STRONG if change is None else TEXT for *_, change in rows]
    names = text_column([name for name, _, _ in rows], fonts, 130)
    values = text_column(
        [value for _, value, _ in rows],
        [STRONG if font is STRONG else QUIET for font in fonts],
        150,
    )
    figures = text_column(texts, fonts, 60)
    reach = 1.08 * max(0.25, *map(abs, changes))
    axis = Axis(
        -min(reach, 1.03),
        min(reach, MOST_RISE),
        language.say("Effect on the forecast"),
        percentages,
    )
    told = (
        language.commas(filter(None, (*row[:2], text)))
        for row, text in zip(rows, texts, strict=True)
    )
    sheet = Sheet(
        language,
        [Frame(axis, rows_axis(len(rows)))],
        alt=language.say(
            "What raises or lowers each forecast from its usual count. {told:semicolons}.",
            told=told,
        ),
        height=max(ROW * len(rows), 28),
        key=[(language.say("Raises it"), RAISES), (language.say("Lowers it"), LOWERS)],
        left=names.width + values.width + 22,
        right=figures.width + 4,
    )
    (panel,) = sheet.panels
    for row, (_, _, change) in enumerate(rows):
        if change is None:
            stripe = Box(0, panel.y.at(0.5 - row), WIDTH, panel.y.at(-0.5 - row))
            panel.ground.append(rectangle(stripe, styles.WASH))
        elif change:
            panel.bar(min(change, 0), max(change, 0), -row, 7, RAISES if change > 0 else LOWERS)
    panel.upright(0, styles.REFERENCE)
    names.write(panel, 2, "left")
    values.write(panel, names.width + 14, "left")
    figures.write(panel, WIDTH - 2, "right")
    return sheet


def _rows(
    language: Language, result: Result, forecast: FinalForecast
) -> Iterator[tuple[str, str, float | None]]:
    """Each is a name, a value beside its usual, and a change. The age's heading has no change."""
    fish = Rounding.of(result, language).label

    def beside(write: Format, value: float | None, usual: float | None) -> str:
        return language.say("{value}, usually {usual}", value=write(value), usual=write(usual))

    baseline, *inputs, _ = forecast.drivers
    yield language.age_heading(forecast.age), beside(fish, forecast.point, baseline.factor), None
    leading = [d for place, d in enumerate(inputs) if place < MOST_INPUTS or d.kind == "analyst"]
    shown = [each for each in leading if abs(each.factor - 1) >= LEAST_CHANGE]
    for each in shown:
        write = {"covariate": language.significant, "predictor": language.fish}.get(each.kind, fish)
        name = (
            language.say("Same brood at {age}", age=each.name)
            if each.kind == "sibling"
            else each.name
        )
        yield (
            language.upper_first(name) if each.facts else name,
            "" if each.kind == "analyst" else beside(write, each.value, each.usual),
            each.factor - 1,
        )
    rest = forecast.point / baseline.factor / math.prod(each.factor for each in shown)
    yield language.say("Recent level, and all else"), "", rest - 1
