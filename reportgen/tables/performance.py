"""The final forecast's hindcasts, and how they turned out."""

from collections.abc import Sequence

from reportgen.document.blocks import Cell, Table
from reportgen.facts.ages import AgeGroups
from reportgen.facts.record import Outcome, outcomes
from reportgen.language.language import Language
from reportgen.tables import grid
from reportgen.tables.grid import BLANK, Cells, number, row
from runsize.facts.wording import message
from runsize.result.result import Result
from runsize.stock.age import TOTAL

UNCOUNTED = message("* Not counted in the measures.")


def measures(language: Language, result: Result) -> Table:
    """The six measures and the bias coefficient, by age and in total."""
    cells, ages = Cells.of(language, result), AgeGroups.of(result.stock).shown
    columns = [result.final.at(age).measures for age in ages]
    rows = [
        row(
            language.say("Years tested"),
            *(grid.whole(language, each.n if each else 0) for each in columns),
        ),
        *(
            row(language.say(title), *(cells.measure(each, name) for each in columns))
            for name, title in grid.MEASURE_NAMES.items()
        ),
    ]
    footnotes = [grid.zero_years_footnote(language, columns)]
    return grid.table([language.say("Measure"), *map(language.age_heading, ages)], rows, footnotes)


def hindcasts(language: Language, result: Result, ages: Sequence[str] = (TOTAL,)) -> Table:
    """Each past year's run, hindcast and error, for one age or for several side by side."""
    cells = Cells.of(language, result)
    columns = [{o.year: o for o in outcomes(result.final.at(age).hindcasts)} for age in ages]
    counted = {each.year for column in columns for each in column.values() if each.counted}
    headings = [
        language.say("Actual"),
        language.say("Hindcast"),
        language.say("Error"),
        *[language.say("Error, %")] * (len(ages) == 1),
    ]

    def figures(outcome: Outcome | None) -> list[Cell]:
        if not outcome:
            return [BLANK] * len(headings)
        star = "*" if outcome.year in counted and not outcome.counted else ""
        error = Cell(language.signed(cells.write_fish(outcome.error)) + star, outcome.error)
        line = [
            cells.fish(outcome.actual),
            cells.fish(outcome.forecast),
            error,
            _miss(language, outcome),
        ]
        return line[: len(headings)]

    rows = [
        row(
            _year(year, year in counted),
            *(cell for column in columns for cell in figures(column.get(year))),
        )
        for year in sorted({year for column in columns for year in column})
    ]
    above = [Cell(), *(Cell(language.age_heading(age), span=len(headings)) for age in ages)]
    uncounted = any(not each.counted for column in columns for each in column.values())
    return grid.table(
        [language.say("Year"), *headings * len(ages)],
        rows,
        [language.say(UNCOUNTED) * uncounted],
        above=above if list(ages) != [TOTAL] else (),
    )


def coverage(language: Language, result: Result) -> Table:
    """How many past runs fell inside the 50% range, the 80% range and the result's own."""
    rows = []
    if (past := result.final.calibration) and (n := len(past.years)):
        held = {50: past.inside_50, 80: past.inside_80, result.settings.level: past.inside_level}
        rows = [
            row(
                language.range_name(level),
                grid.whole(language, n),
                grid.tenths(language, n * level / 100),
                grid.whole(language, inside),
                number(inside / n, language.percent),
            )
            for level, inside in sorted(held.items())
        ]
    return grid.table(
        [
            language.say("Range"),
            language.say("Years"),
            language.say("Expected inside"),
            language.say("Runs inside"),
            language.say("Share inside"),
        ],
        rows,
    )


def official(language: Language, result: Result) -> Table:
    """The forecasts that were announced, beside the final forecast's hindcasts."""
    cells, rows = Cells.of(language, result), []
    announced = outcomes(result.official.forecasts) if result.official else ()
    ours = {outcome.year: outcome for outcome in outcomes(result.final.total.hindcasts)}
    for theirs in announced:
        hindcast = ours.get(theirs.year)
        rows.append(
            row(
                _year(theirs.year, theirs.counted),
                cells.fish(theirs.actual),
                cells.fish(theirs.forecast),
                _miss(language, theirs),
                *(
                    (cells.fish(hindcast.forecast), _miss(language, hindcast))
                    if hindcast
                    else [BLANK] * 2
                ),
            )
        )
    if result.official and result.official.measures:
        their_mape = cells.measure(result.official.measures, "mape")
        our_mape = cells.measure(result.official.our_measures, "mape")
        rows.append(row(language.say("MAPE"), "", "", their_mape, "", our_mape, emphasis="total"))
    above = [
        Cell(span=2),
        Cell(language.say("Official"), span=2),
        Cell(language.say("This method"), span=2),
    ]
    headings = [
        language.say("Year"),
        language.say("Actual"),
        language.say("Forecast"),
        language.say("Error, %"),
        language.say("Hindcast"),
        language.say("Error, %"),
    ]
    uncounted = any(not each.counted for each in announced)
    return grid.table(headings, rows, [language.say(UNCOUNTED) * uncounted], above=above)


def _year(year: int, counted: bool) -> Cell:
    return grid.year(year) if counted else Cell(f"{year}*")


def _miss(language: Language, outcome: Outcome) -> Cell:
    return Cell(language.signed(language.percent(outcome.relative_error)), outcome.relative_error)
