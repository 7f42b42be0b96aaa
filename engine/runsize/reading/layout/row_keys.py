"""Finding the columns that tell a table's rows apart, where their headings are unfamiliar."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import product
from typing import get_args

from runsize.errors import InputError, Problem
from runsize.limits import MAX_AGES, MAX_STOCKS
from runsize.reading.cells.age_labels import AgeNotation, age_code, ages_of
from runsize.reading.cells.header import PLACES, Column, Role, key_of, year_role
from runsize.reading.cells.hints import (
    divides_a_stock,
    hints_at_age,
    hints_at_place,
    hints_at_stock,
    winters_in,
)
from runsize.reading.cells.numerals import is_missing, is_number, number_in, year_in
from runsize.reading.cells.table import Cell, Row, text_of
from runsize.reading.layout.contents import filled_cells, names_every_row, stock_keys
from runsize.reading.layout.shape import Layout, is_numeric

_MOST_TRIED = 5
_FEWEST_ROWS_OF_A_STOCK = 3


def with_winters_joined(layout: Layout, *, over_age: bool = False) -> Layout:
    """A freshwater age of 1 beside an ocean age of 2 becomes the European age 1.2."""
    fresh, ocean = layout.only(Role.FRESHWATER_AGE), layout.only(Role.OCEAN_AGE)
    if fresh and layout.only(Role.AGE) and over_age:
        return layout
    is_declared = bool(fresh or ocean)
    fresh, ocean = fresh or _winters(layout, "fresh"), ocean or _winters(layout, "ocean")
    if is_declared and not (fresh and ocean):
        text = "a European age needs both its parts. Give freshwater-age and ocean-age, or age."
        raise InputError(Problem(text, option="columns"))
    if not fresh or not ocean or (layout.only(Role.AGE) and not over_age and not is_declared):
        return layout

    def joined(row: Row) -> Row:
        if not is_number(row.at(ocean.index)):
            return row
        parts = (text_of(row.at(column.index)).removesuffix(".0") for column in (fresh, ocean))
        return row.with_cell(ocean.index, ".".join(parts))

    layout = layout.recast(layout.having(Role.AGE), Role.LEFT_OUT)
    layout = layout.recast([fresh], Role.FRESHWATER_AGE).recast([ocean], Role.AGE)
    return replace(layout, body=tuple(map(joined, layout.body)))


def _winters(layout: Layout, water: str) -> Column | None:
    found = [c for c in layout.having(Role.IGNORED) if winters_in(c.heading) == water]
    return found[0] if len(found) == 1 and is_numeric(found[0], layout.dated) else None


def with_years_inferred(layout: Layout) -> Layout:
    """A second year under an unfamiliar heading gives the ages of a table that has no others."""
    if layout.is_wide or layout.only(Role.AGE) or len(layout.years) > 1:
        return layout
    for column in layout.having(Role.IGNORED):
        is_other = {year_role(column.heading), layout.years[0].role} == {
            Role.RETURN_YEAR,
            Role.BROOD_YEAR,
        }
        if is_other and all(year_in(cell) for cell in _known(column, layout.dated)):
            return layout.inferring(column, year_role(column.heading) or Role.IGNORED)
    return layout


def with_keys_inferred(layout: Layout, *, adds_duplicates: bool) -> Layout:
    """Where rows share a stock, year and age, a column that tells them apart is one of those."""
    if not layout.having(Role.IGNORED):
        return layout
    repeats = repeats_in(layout)
    if repeats >= min(_FEWEST_ROWS_OF_A_STOCK, len(layout.dated) / 2) and not adds_duplicates:
        for stock, aged in product([None, *_stock_candidates(layout)], _with_finer_ages(layout)):
            tried = _with_stock(aged, stock) if stock else aged
            if repeats_in(tried) <= repeats / 10 and repeats_in(tried) <= len(layout.dated) / 20:
                return _with_hinted_keys(tried)
    return _with_hinted_keys(layout)


def repeats_in(layout: Layout, *more: Column) -> int:
    """How many rows have the stock, year and age of an earlier one, and its cells in `more`."""
    rows = layout.dated
    places = [*layout.years, *layout.having(Role.AGE)]
    keys: list[Sequence[Hashable]] = [stock_keys(layout, rows)]
    keys += [[row.at(column.index) for row in rows] for column in places]
    keys += [filled_cells(column, rows) for column in more]
    return len(rows) - len(set(zip(*keys, strict=True)))


def _with_hinted_keys(layout: Layout) -> Layout:
    """Columns that are headed as stocks or ages, though they do not settle every repeat."""
    lacks_ages = not layout.is_wide and not layout.only(Role.AGE)
    for column in layout.having(Role.IGNORED) if lacks_ages else ():
        if hints_at_age(column.heading) and _holds_ages(column, layout):
            aged = layout.inferring(column, Role.AGE)
            if layout.by_brood or repeats_in(aged) < repeats_in(layout):
                layout = aged
                break
    if layout.only(Role.STOCK):
        return layout
    # A familiar table of one stock keeps the name of its file.
    fewest = 2 if layout.is_familiar else 1
    named = (c for c in _stock_candidates(layout, fewest) if hints_at_stock(c.heading))
    return _with_stock(layout, first) if (first := next(named, None)) else layout


def _known(column: Column, rows: Sequence[Row]) -> list[Cell]:
    return [cell for row in rows if not is_missing(cell := row.at(column.index))]


def _with_stock(layout: Layout, column: Column) -> Layout:
    return layout.recast(layout.having(Role.STOCK), Role.IGNORED).inferring(column, Role.STOCK)


def _stock_candidates(layout: Layout, fewest: int = 2) -> list[Column]:
    """Columns of names that each have several rows, the likeliest first."""
    rows, found = layout.dated, []
    if any(c.is_declared or key_of(c.heading) not in PLACES for c in layout.having(Role.STOCK)):
        return []
    for column in layout.having(Role.IGNORED):
        cells = Counter(row.at(column.index) for row in rows)
        names = {
            text_of(c) for c in cells if not is_missing(c) or (c != "" and names_every_row(cells))
        }
        most = min(MAX_STOCKS + 1, max(len(rows) / _FEWEST_ROWS_OF_A_STOCK, 2))
        if not fewest <= len(names) <= most or rows[0].at(column.index) == "":
            continue
        are_codes = any(map(is_number, names)) or any(map(age_code, names))
        is_hinted = hints_at_stock(column.heading)
        if (is_hinted or not are_codes) and not divides_a_stock(column.heading, names):
            rank = (are_codes, not is_hinted, not hints_at_place(column.heading), len(names))
            found.append((rank, column))
    return [column for _, column in sorted(found, key=lambda pair: pair[0])][:_MOST_TRIED]


def _with_finer_ages(layout: Layout) -> list[Layout]:
    """The layout as it is, and with each other column that could be its ages."""
    if layout.is_wide or any(column.is_declared for column in layout.having(Role.AGE)):
        return [layout]
    bare = layout.recast(layout.having(Role.AGE), Role.LEFT_OUT)
    columns = [column for column in layout.having(Role.IGNORED) if _holds_ages(column, layout)]
    columns.sort(key=lambda column: not hints_at_age(column.heading))
    finer = [bare.inferring(column, Role.AGE) for column in columns[:_MOST_TRIED]]
    return [layout, *finer, with_winters_joined(layout, over_age=True)]


def _holds_ages(column: Column, layout: Layout) -> bool:
    """Its cells must be ages, and agree with any total age that the table already gives."""
    cells = Counter(_known(column, layout.dated))
    if not 1 < len(cells) <= MAX_AGES or not all(map(age_code, cells)):
        return False
    pairs = Counter(
        (code, total)
        for row in layout.dated
        if (code := age_code(row.at(column.index))) and (total := _total_age(row, layout))
    )
    if not pairs:
        return hints_at_age(column.heading) or all("age" in text_of(c).lower() for c in cells)
    for notation in get_args(AgeNotation):
        ages = ages_of({code for code, _ in pairs}, notation)
        agreeing = (
            n for (code, total), n in pairs.items() if code in ages and ages[code].years == total
        )
        if sum(agreeing) >= 0.95 * pairs.total():
            return True
    return False


def _total_age(row: Row, layout: Layout) -> float | None:
    years = [year_in(row.at(column.index)) for column in layout.years]
    if len(years) == 2 and years[0] and years[1]:
        return abs(years[0] - years[1])
    ages = layout.only(Role.AGE)
    return number_in(age_code(row.at(ages.index)) or "", ".") if ages else None
