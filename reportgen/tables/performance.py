"""The final forecast's hindcasts, and how they turned out."""

from collections.abc import Sequence

from reportgen.document.blocks import Cell, Table
from reportgen.facts.ages import AgeGroups
from reportgen.facts.record import Outcome, outcomes
from reportgen.language import numbers
from reportgen.language.phrases import age_heading
from reportgen.tables import grid
from reportgen.tables.grid import BLANK, Cells, number, row
from runsize.result.result import Result
from runsize.stock.age import TOTAL

UNCOUNTED = "* Not counted in the measures."


def measures(result: Result) -> Table:
    """The six measures and the bias coefficient, by age and in total."""
    cells, ages = Cells.of(result), AgeGroups.of(result.stock).shown
    columns = [result.final.at(age).measures for age in ages]
    rows = [
        row("Years tested", *(grid.whole(each.n if each else 0) for each in columns)),
        *(
            row(title, *(cells.measure(each, name) for each in columns))
            for name, title in grid.MEASURE_NAMES.items()
        ),
    ]
    footnotes = [grid.zero_years_footnote(columns)]
    return grid.table(["Measure", *map(age_heading, ages)], rows, footnotes)


def hindcasts(result: Result, ages: Sequence[str] = (TOTAL,)) -> Table:
    """Each past year's run, hindcast and error, for one age or for several side by side."""
    cells = Cells.of(result)
    columns = [{o.year: o for o in outcomes(result.final.at(age).hindcasts)} for age in ages]
    counted = {each.year for column in columns for each in column.values() if each.counted}
    headings = ["Actual", "Hindcast", "Error", *["Error, %"] * (len(ages) == 1)]

    def figures(outcome: Outcome | None) -> list[Cell]:
        if not outcome:
            return [BLANK] * len(headings)
        star = "*" if outcome.year in counted and not outcome.counted else ""
        error = Cell(numbers.signed(cells.write_fish(outcome.error)) + star, outcome.error)
        line = [cells.fish(outcome.actual), cells.fish(outcome.forecast), error, _miss(outcome)]
        return line[: len(headings)]

    rows = [
        row(
            _year(year, year in counted),
            *(cell for column in columns for cell in figures(column.get(year))),
        )
        for year in sorted({year for column in columns for year in column})
    ]
    above = [Cell(), *(Cell(age_heading(age), span=len(headings)) for age in ages)]
    uncounted = any(not each.counted for column in columns for each in column.values())
    return grid.table(
        ["Year", *headings * len(ages)],
        rows,
        [UNCOUNTED * uncounted],
        above=above if list(ages) != [TOTAL] else (),
    )


def coverage(result: Result) -> Table:
    """How many past runs fell inside the 50% range, the 80% range and the result's own."""
    rows = []
    if (past := result.final.calibration) and (n := len(past.years)):
        held = {50: past.inside_50, 80: past.inside_80, result.settings.level: past.inside_level}
        rows = [
            row(
                f"{level:g}% range",
                grid.whole(n),
                grid.tenths(n * level / 100),
                grid.whole(inside),
                number(inside / n, numbers.percent),
            )
            for level, inside in sorted(held.items())
        ]
    return grid.table(["Range", "Years", "Expected inside", "Runs inside", "Share inside"], rows)


def official(result: Result) -> Table:
    """The forecasts that were announced, beside the final forecast's hindcasts."""
    cells, rows = Cells.of(result), []
    announced = outcomes(result.official.forecasts) if result.official else ()
    ours = {outcome.year: outcome for outcome in outcomes(result.final.total.hindcasts)}
    for theirs in announced:
        hindcast = ours.get(theirs.year)
        rows.append(
            row(
                _year(theirs.year, theirs.counted),
                cells.fish(theirs.actual),
                cells.fish(theirs.forecast),
                _miss(theirs),
                *((cells.fish(hindcast.forecast), _miss(hindcast)) if hindcast else [BLANK] * 2),
            )
        )
    if result.official and result.official.measures:
        their_mape = cells.measure(result.official.measures, "mape")
        our_mape = cells.measure(result.official.our_measures, "mape")
        rows.append(row("MAPE", "", "", their_mape, "", our_mape, emphasis="total"))
    above = [Cell(span=2), Cell("Official", span=2), Cell("This method", span=2)]
    headings = ["Year", "Actual", "Forecast", "Error, %", "Hindcast", "Error, %"]
    uncounted = any(not each.counted for each in announced)
    return grid.table(headings, rows, [UNCOUNTED * uncounted], above=above)


def _year(year: int, counted: bool) -> Cell:
    return grid.year(year) if counted else Cell(f"{year}*")


def _miss(outcome: Outcome) -> Cell:
    return Cell(numbers.signed(numbers.percent(outcome.relative_error)), outcome.relative_error)
