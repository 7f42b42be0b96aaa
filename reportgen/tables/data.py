"""The counts that went in."""

from dataclasses import replace

from reportgen.document.blocks import Cell, Table
from reportgen.facts.ages import AgeGroups
from reportgen.facts.history import History, left_out
from reportgen.language.language import Language
from reportgen.tables import grid
from reportgen.tables.grid import Cells, row
from runsize.record import Values
from runsize.result.result import Result
from runsize.stock.age import TOTAL

MOST_COLUMNS = 8
"""A narrow table of many years is set in as many blocks, side by side, as fit in this."""
FEWEST_ROWS = 8


def returns(language: Language, result: Result) -> Table:
    """The counts by return year and age."""
    stock, cells = result.stock, Cells.of(language, result)
    columns = _columns(language, result)
    marks = {language.age_heading(age.label): left_out(result, age.label) for age in stock.ages}
    first = min(History.of(stock).counted_years, default=stock.year)
    lines = [
        [
            grid.year(year),
            *(
                _marked(cells.fish(counts[i]), year in marks.get(heading, ()))
                for heading, counts in columns.items()
            ),
        ]
        for i, year in enumerate(stock.years)
        if first <= year < stock.year
    ]
    headings = [language.say("Year"), *columns]
    blocks = max(1, min(MOST_COLUMNS // len(headings), len(lines) // FEWEST_ROWS))
    depth = -(-len(lines) // blocks)
    unknown = any(cell.value is None for line in lines for cell in line)
    lines += [[Cell()] * len(headings)] * (blocks * depth - len(lines))
    rows = [row(*(cell for line in lines[i::depth] for cell in line)) for i in range(depth)]
    footnotes = [
        language.say("A dash is a count that is not known.") if unknown else "",
        language.say("† Left out of the fitting by the analyst.") if any(marks.values()) else "",
        *grid.age_footnotes(language, result),
    ]
    return grid.table(headings * blocks, rows, footnotes)


def _marked(cell: Cell, is_left_out: bool) -> Cell:
    return replace(cell, text=f"†{cell.text}") if is_left_out else cell


def _columns(language: Language, result: Result) -> dict[str, Values]:
    stock, ages = result.stock, AgeGroups.of(result.stock)
    counts = {age.label: age.counts for age in stock.ages}
    columns = {language.age_heading(age): counts[age] for age in counts if age not in ages.rare}
    if ages.rare:
        by_year = zip(*(counts[age] for age in ages.rare), strict=True)
        known = ([count for count in year if count is not None] for year in by_year)
        columns[language.say("Other ages")] = tuple(sum(year) if year else None for year in known)
    if len(stock.ages) > 1:
        columns[language.age_heading(TOTAL)] = stock.total
    return columns
