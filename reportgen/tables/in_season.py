"""The table of an in-season update."""

from reportgen.document.blocks import Cell, Emphasis, Row, Table
from reportgen.facts.in_season import estimate_of, rounding_of
from reportgen.language.language import Language
from reportgen.tables import grid
from reportgen.tables.grid import number, row
from runsize.result.update import Update
from runsize.schema.in_season import Span
from runsize.schema.management import Amount


def season_estimate(language: Language, update: Update) -> Table:
    """The preseason forecast, today's estimate, and what a harvest rule makes of it."""
    fish, advice = rounding_of(update, language).cell, update.advice

    def line(name: str, fishes: Span | Amount, emphasis: Emphasis | None = None) -> Row:
        values = (fishes.point, fishes.lower, fishes.upper)
        return row(name, *(number(value, fish) for value in values), emphasis=emphasis)

    today = language.say("Estimate on {date}", date=language.day(update.settings.as_of))
    rows = [
        line(language.say("Preseason forecast"), update.preseason),
        line(today, estimate_of(update), "best"),
    ]
    if update.whole_run and update.given:
        measure = language.measure(update.given.measure)
        name = language.say("The whole {measure}, counted or not", measure=measure)
        rows.append(line(name, update.whole_run))
    if advice and advice.plan.interception:
        rows.append(line(language.say("Taken on the way"), advice.intercepted))
        rows.append(line(language.say("Inshore run"), advice.inshore))
    if advice and advice.escapement and advice.harvest:
        rows.append(line(language.say("Escapement"), advice.escapement))
        rows.append(line(language.say("Harvest"), advice.harvest))
    above = [Cell(), Cell(), Cell(language.range_name(update.settings.level), span=2)]
    headings = ["", language.say("Fish"), language.say("Lower"), language.say("Upper")]
    return grid.table(headings, rows, above=above)
