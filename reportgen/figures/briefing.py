"""Many stocks side by side, each against its own recent runs."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from reportgen.document.palette import GREY, tint
from reportgen.figures import styles
from reportgen.figures.drawing.axis import Axis, percentages
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.marks import QUIET, TEXT, Box, Label, Style, rectangle
from reportgen.figures.drawing.panel import Panel
from reportgen.figures.drawing.rows import rows_axis, text_column
from reportgen.figures.drawing.sheet import WIDTH, Sheet
from reportgen.language.language import Language

if TYPE_CHECKING:
    from reportgen.facts.briefing.summary import Summary

ROW, TIGHT_ROW, ROOMY_UP_TO = 16, 12.5, 6
STRIPE = Style(fill=tint(GREY, 0.125))
LEAST_REACH, MOST_REACH = 1.5, 4.0
"""The axis ends between these multiples of the mean, so that one wild stock cannot squash all."""


def stocks_against_means(language: Language, stocks: Sequence["Summary"]) -> Sheet | None:
    """A stock with no recent fish has nothing to be set against, and gets no row."""
    shown = [(one, mean) for one in stocks if (mean := one.recent_mean)]
    if not shown:
        return None
    changes = [language.signed(language.percent(one.point / mean - 1)) for one, mean in shown]
    names = text_column([one.label for one, _ in shown], [TEXT] * len(shown), 190)
    figures = text_column(changes, [TEXT] * len(shown), 60, language.say("Change"))
    reach = max(LEAST_REACH, *(max(one.interval.upper, one.point) / mean for one, mean in shown))
    title = language.say("Share of the stock’s own recent mean")
    axis = Axis(0, 1.04 * min(reach, MOST_REACH), title, percentages)
    level, *others = {one.level for one, _ in shown}
    told = language.semicolons(
        f"{one.label} {text}" for (one, _), text in zip(shown, changes, strict=True)
    )
    sheet = Sheet(
        language,
        [Frame(axis, rows_axis(len(shown)))],
        alt=language.say(
            "Each stock’s forecast and range, against its own recent mean. {told}.", told=told
        ),
        height=max((ROW if len(shown) <= ROOMY_UP_TO else TIGHT_ROW) * len(shown), 30),
        key=[
            (language.say("Forecast"), styles.FORECAST),
            *(
                [(language.range_name(50), styles.MIDDLE_HALF)]
                if max([level, *others]) > 50
                else []
            ),
            (language.say("Range") if others else language.range_name(level), styles.RANGE),
        ],
        left=names.width + 8,
        right=figures.width + 4,
        above=11,
    )
    (panel,) = sheet.panels
    for row, (one, mean) in enumerate(shown):
        if row % 2:
            stripe = Box(0, panel.y.at(0.5 - row), WIDTH, panel.y.at(-0.5 - row))
            panel.ground.append(rectangle(stripe, STRIPE))
        _draw_range(panel, -row, one, mean)
    panel.upright(1, styles.MEAN)
    for row, (one, mean) in enumerate(shown):
        panel.dots([one.point / mean], [-row], replace(styles.FORECAST, size=6.5))
    panel.labels.append(
        Label(language.say("Recent mean"), panel.x.at(1), panel.y.end - 7, QUIET, "centre")
    )
    names.write(panel, 2, "left")
    figures.write(panel, WIDTH - 2, "right")
    return sheet


def _draw_range(panel: Panel, y: int, stock: "Summary", mean: float) -> None:
    interval = stock.interval
    panel.bar(interval.lower / mean, interval.upper / mean, y, 6.5, styles.RANGE)
    if stock.level > 50:
        panel.bar(interval.p25 / mean, interval.p75 / mean, y, 6.5, styles.MIDDLE_HALF)
