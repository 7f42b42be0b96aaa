"""The risk that a harvest carries."""

from dataclasses import replace

from reportgen.document.palette import NAVY
from reportgen.facts.advised import Advised
from reportgen.facts.briefing.lines import Line
from reportgen.figures import styles
from reportgen.figures.drawing.axis import from_zero, proportions
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.labelling import Callout, label_above, label_right, margin_for
from reportgen.figures.drawing.marks import Style
from reportgen.figures.drawing.sheet import Sheet
from reportgen.language.language import Language
from runsize.result.result import Result

CURVE = Style(NAVY, 1.9)


def decision(language: Language, subject: Result | Line) -> Sheet | None:
    """The chance of missing the goal, against a harvest that is fixed before the season."""
    advised = Advised.of(subject, language)
    if not advised or not (found := advised.advice.decisions) or not found.curve:
        return None
    harvests, chances = zip(*((each.harvest, each.p_below) for each in found.curve), strict=True)
    safe, fish = found.largest_harvest, advised.rounding.label
    risk = Callout(
        found.risk, language.say("Risk {risk:percent}", risk=found.risk), styles.GOAL_FONT
    )
    sheet = Sheet(
        language,
        [
            Frame(
                from_zero(harvests, title=language.say("Harvest"), headroom=0),
                proportions(language.say("Chance of missing the goal")),
            )
        ],
        alt=language.say(
            "The chance of an escapement under {goal} rises from {least:chance} with no harvest to "
            "{most:chance} with a harvest of {harvest}.",
            goal=fish(found.goal),
            least=chances[0],
            most=chances[-1],
            harvest=fish(harvests[-1]),
        ),
        height=115,
        above=13,
        right=margin_for([risk]) - 10,
    )
    (panel,) = sheet.panels
    panel.level(found.risk, styles.GOAL)
    panel.curve(harvests, chances, CURVE)
    if safe:
        panel.shade(0, safe, 0, 1, styles.WASH)
        panel.upright(safe, styles.FORECAST_LINE)
        panel.dots([safe], [found.risk], replace(styles.FLAGGED, size=6.5))
        text = language.say("Largest harvest {harvest}", harvest=fish(safe))
        label_above(panel, [Callout(safe, text, styles.FORECAST_FONT)])
    label_right(panel, [risk])
    return sheet
