"""Past forecasts against the goal, after Hand and Haeseker (2011)."""

from dataclasses import replace

from reportgen.document.palette import ORANGE, SLATE, VERMILION, tint
from reportgen.facts.record import outcomes
from reportgen.figures import styles
from reportgen.figures.ages import forecast_at
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.labelling import label_above
from reportgen.figures.drawing.marks import QUIET, STRONG, TEXT, Font, Label, Style
from reportgen.figures.drawing.panel import Panel
from reportgen.figures.drawing.sheet import Sheet
from reportgen.figures.hindcasts import dot_outcomes, label_years, outcome_axis
from reportgen.figures.ranges import upright_goal
from reportgen.language.language import Language
from reportgen.language.rounding import Rounding
from runsize.facts.wording import message
from runsize.result.result import Result
from runsize.schema.management import GoalRecord, Region
from runsize.stock.age import TOTAL

RISK = Style(fill=tint(VERMILION, 0.15))
LOST_HARVEST = Style(fill=tint(ORANGE, 0.2))
LETTER = Font(12, SLATE, bold=True)
MEANINGS: dict[Region, tuple[str, str]] = {
    "A": (message("Risk to the stock"), message("Forecast met the goal; run did not")),
    "B": (message("Rightly above"), message("Both met the goal")),
    "C": (message("Lost harvest"), message("Run met the goal; forecast did not")),
    "D": (message("Rightly below"), message("Neither met the goal")),
}


def goal_regions(language: Language, result: Result, model: str | None = None) -> Sheet | None:
    view, forecast = result.goal, forecast_at(result, model, TOTAL)
    if view is None or forecast is None:
        return None
    record = next((r for r in view.records if r.model == (model or "final")), None)
    past = [case for case in outcomes(forecast.hindcasts) if case.counted]
    if record is None or not past:
        return None
    goal = view.goal
    axis = outcome_axis(past, language.say("Run"), 1.25 * goal)
    text = language.say("Goal {goal}", goal=Rounding.of(result, language).label(goal))
    tally = (f"{name}, {language.years(len(record.regions.get(name, ())))}" for name in MEANINGS)
    sheet = Sheet(
        language,
        [Frame(axis, replace(axis, title=language.say("Hindcast")))],
        alt=language.say(
            "Hindcasts against runs, in four regions. {text}. By region: {tally:semicolons}.",
            text=text,
            tally=tally,
        ),
        height=190,
        right=145,
        above=12,
    )
    (panel,) = sheet.panels
    panel.shade(0, goal, goal, axis.high, RISK)
    panel.shade(goal, axis.high, 0, goal, LOST_HARVEST)
    panel.diagonal(styles.REFERENCE)
    panel.level(goal, styles.GOAL)
    label_above(panel, [upright_goal(language, panel, result.stock, goal)])
    wrong = {*record.regions.get("A", ()), *record.regions.get("C", ())}
    dot_outcomes(panel, [case for case in past if case.year not in wrong], styles.RUN_DOT)
    dot_outcomes(panel, [case for case in past if case.year in wrong], styles.FLAGGED)
    _name_regions(language, panel, record)
    label_years(panel, past)
    return sheet


def _name_regions(language: Language, panel: Panel, record: GoalRecord) -> None:
    left, top, right, bottom = panel.box.grown(-8)
    corners = [(left, top), (right - 14, top), (right, bottom), (left + 14, bottom)]
    for row, ((name, (meaning, detail)), corner) in enumerate(
        zip(MEANINGS.items(), corners, strict=True)
    ):
        x, y = right + 22, top + 8 + 44 * row
        panel.labels += [
            Label(name, *corner, LETTER, "centre"),
            Label(name, x, y, LETTER),
            Label(language.say(meaning), x + 13, y, STRONG),
            Label(language.say(detail), x + 13, y + 11, QUIET),
            Label(language.years(len(record.regions.get(name, ()))), x + 13, y + 22, TEXT),
        ]
