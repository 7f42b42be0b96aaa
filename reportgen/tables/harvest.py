"""The harvest of one stock or group. These take a result, or a line of a briefing."""

from reportgen.document.blocks import Cell, Table
from reportgen.facts.advised import Advised
from reportgen.facts.briefing.lines import Line
from reportgen.language.language import Language
from reportgen.tables import grid
from reportgen.tables.grid import number, row
from runsize.errors import InputError
from runsize.result.result import Result
from runsize.schema.management import Decision


def harvest(language: Language, subject: Result | Line) -> Table:
    """The run and what becomes of it, each with its range."""
    if not (advised := Advised.of(subject, language)):
        raise InputError("There is no harvest rule or interception, so there is no such table.")
    advice, is_intercepted = advised.advice, bool(advised.advice.intercepted.point)
    taken = language.say("Inshore harvest") if is_intercepted else language.say("Harvest")
    amounts = {
        language.say("Escapement"): advice.escapement,
        taken: advice.harvest,
        language.say("Inshore run"): advice.inshore if is_intercepted else None,
        language.say("Caught on the way"): advice.intercepted if is_intercepted else None,
        language.say("Total run"): advice.run,
    }
    rows = [
        row(
            name,
            *(
                number(fish, advised.rounding.cell)
                for fish in (amount.point, amount.lower, amount.upper)
            ),
            emphasis="total" if amount is advice.run or amount is advice.inshore else None,
        )
        for name, amount in amounts.items()
        if amount
    ]
    return grid.table(
        ["", language.say("If the run is as forecast"), language.say("From"), language.say("To")],
        rows,
        [language.say("The first column adds up. The ends of the ranges need not.")],
        above=[Cell(span=2), Cell(language.range_name(advised.level), span=2)],
    )


def decisions(language: Language, subject: Result | Line) -> Table:
    """For each harvest that might be fixed before the season, the chance of missing the goal."""
    advised = Advised.of(subject, language)
    if not advised or not (found := advised.advice.decisions):
        raise InputError("There is no goal with a harvest rule or a risk, so no such table.")
    choices, safe = list(found.rows), None
    if found.largest_harvest:
        choices.append(safe := Decision(harvest=found.largest_harvest, p_below=found.risk))
    inshore = advised.advice.inshore.point
    rows = [
        row(
            number(choice.harvest, advised.rounding.cell),
            number(max(inshore - choice.harvest, 0.0), advised.rounding.cell),
            number(choice.p_below, language.chance),
            emphasis="best" if choice is safe else None,
        )
        for choice in sorted(choices, key=lambda choice: choice.harvest)
    ]
    headings = [
        language.say("Harvest"),
        language.say("Escapement, if the run is as forecast"),
        language.say("Chance of fewer than {goal}", goal=advised.rounding.cell(found.goal)),
    ]
    footnote = language.say(
        "The marked row is the largest harvest within a risk of {risk:percent}.", risk=found.risk
    )
    return grid.table(headings, rows, [footnote * bool(safe)], words=())
