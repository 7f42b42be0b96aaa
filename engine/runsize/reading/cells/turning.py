"""A table whose years run across the top, turned so that they run down."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from runsize.errors import InputError, Problem
from runsize.limits import MAX_LINES
from runsize.reading.cells.age_labels import age_code
from runsize.reading.cells.header import HEADER_DEPTH, YEARS, Role, role_of, year_role
from runsize.reading.cells.numerals import is_number, year_in
from runsize.reading.cells.table import Cell, Origin, Row, Table, filled_rows, letter_of, text_of

_FEWEST_YEARS = 3
_LABELS = (Role.STOCK, Role.SPECIES, Role.AGE, *YEARS)
"""Columns that label the rows even if they stand after the years."""
_Groups = dict[tuple[Cell, ...], dict[int, Row]]
"""For each stock or other key, its rows by the place of the column that each becomes."""


def with_years_down(table: Table) -> Table:
    """Any other table stays as it is. The rows' labels, such as ages, become the headings."""
    position = _position_of_years(table.rows)
    if position is None:
        return table
    top, titles = table.rows[position], table.rows[:position]
    years = _years_in(top)
    body = [row for row in table.rows[position + 1 :] if any(row.at(i) != "" for i in years)]
    _refuse_damage(table, top, body)
    named = (i for i, cell in enumerate(top.cells) if role_of(text_of(cell)) in _LABELS)
    places = sorted({*range(min(years)), *named})
    labels = [index for index in places if any(row.at(index) != "" for row in body)]
    pivot = _pivot(top, labels, body)
    keys = [index for index in labels if index != pivot]
    headings, groups = _grouped(top, body, keys, pivot)
    header = Row(top.line, (*map(top.at, keys), _year_heading(top, titles), *headings))
    origin = Origin({}, {})
    turned = _turned(groups, years, headings, origin)
    return replace(
        table,
        rows=(*titles, header, *filled_rows(turned)),
        merges=(),
        ends_mid_line=False,
        origin=origin,
    )


def _years_in(row: Row) -> dict[int, int]:
    """By column. R writes a year as X2001 in a heading."""
    cells = (re.sub(r"(?i)^(x|by|ry)[ _]?", "", text_of(cell)) for cell in row.cells)
    return {index: year for index, cell in enumerate(cells) if (year := year_in(cell))}


def _position_of_years(rows: Sequence[Row]) -> int | None:
    """The first row of numbers, if it holds years in order and nothing else."""
    for position, row in enumerate(rows[:HEADER_DEPTH]):
        years = _years_in(row)
        others = [cell for i, cell in enumerate(row.cells) if i not in years and is_number(cell)]
        if len(years) >= _FEWEST_YEARS and not others:
            steps = Counter(later - earlier for earlier, later in pairwise(years.values()))
            is_run = any(2 * (steps[s] + steps[2 * s]) > steps.total() for s in (1, -1))
            # A first row of 2001, 2002 and 2003 fish stands under a heading for each.
            above = rows[position - 1] if position else Row(0, ())
            is_headed = sum(above.at(index) != "" for index in years) > len(years) / 2
            return position if is_run and not (is_headed and _heads_years(above, years)) else None
        if others and len(years) + len(others) > 1:
            return None
    return None


def _heads_years(row: Row, years: dict[int, int]) -> bool:
    return 0 < sum(bool(year_role(text_of(row.at(index)))) for index in years) < len(years)


def _refuse_damage(table: Table, top: Row, body: Sequence[Row]) -> None:
    years = _years_in(top)
    merged = {merge.lines[0] for merge in table.merges if merge.index in years}
    for row in body:
        if sum(year == years.get(i) for i, year in _years_in(row).items()) >= _FEWEST_YEARS:
            text = "a second table starts here. Choose one with --range, as in --range A1:Z9."
        elif table.separator and any(map(is_number, row.cells[len(top.cells) :])):
            text = "there are more numbers than years. One such as 1,234 may have been split."
        elif table.separator == " " and len(row.cells) <= max(years):
            text = "there are fewer cells than years. Type NA in each gap, or save it as CSV."
        elif row.line in merged:
            text = "a number is merged over several cells. Give each its own, or leave them empty."
        else:
            continue
        raise InputError(Problem(text, row.line))


def _pivot(top: Row, labels: list[int], body: Sequence[Row]) -> int | None:
    """The column of labels that names what each row measures, and not whose it is."""

    def merit(index: int) -> tuple[bool, int, int]:
        named = sum(role_of(text_of(row.at(index))) != Role.IGNORED for row in body)
        return role_of(text_of(top.at(index))) == Role.AGE, named, index

    keyed = (Role.STOCK, Role.SPECIES)
    return max(
        (i for i in labels if role_of(text_of(top.at(i))) not in keyed), key=merit, default=None
    )


def _grouped(
    top: Row, body: Sequence[Row], keys: list[int], pivot: int | None
) -> tuple[list[str], _Groups]:
    places: dict[tuple[str, int], int] = {}
    groups: _Groups = defaultdict(dict)
    seen: Counter[tuple[tuple[Cell, ...], str]] = Counter()
    key: tuple[Cell, ...] = ("",) * len(keys)
    for row in body:
        key = tuple(row.at(i) if row.at(i) != "" else old for i, old in zip(keys, key, strict=True))
        heading = "Count" if pivot is None else _heading(top.at(pivot), row.at(pivot))
        seen[key, heading] += 1
        groups[key][places.setdefault((heading, seen[key, heading]), len(places))] = row
    return [heading for heading, _ in places], groups


def _heading(corner: Cell, label: Cell) -> str:
    is_bare_age = is_number(label) and age_code(label) and role_of(text_of(corner)) == Role.AGE
    return f"Age {text_of(label)}" if is_bare_age else text_of(label)


def _year_heading(top: Row, titles: Sequence[Row]) -> str:
    """From the corner, or from a cell above the years, or from their own prefix."""
    first = min(_years_in(top))
    above = titles[-1].cells if titles else ()
    texts = [text_of(cell) for cell in (*top.cells, *above)]
    texts += [part for text in texts[:first] for part in re.split(r"[/\\]", text)]
    texts.append(text_of(top.at(first))[:2])
    named = (text.strip() for text in texts if role_of(text) in YEARS[:2])
    return next(named, "Year")


def _turned(
    groups: _Groups, years: dict[int, int], headings: list[str], origin: Origin
) -> Iterator[Row]:
    """The new rows are numbered beyond any real line, and `origin` learns where each was."""
    line = MAX_LINES
    for key, rows in groups.items():
        lines = {headings[place][:60]: row.line for place, row in rows.items()}
        for index, year in years.items():
            line += 1
            origin.letters[line], origin.lines[line] = letter_of(index), lines
            values = (rows[p].at(index) if p in rows else "" for p in range(len(headings)))
            yield Row(line, (*key, str(year), *values))
