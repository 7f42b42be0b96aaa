"""What the user says that a table's columns are, which beats every guess."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from runsize.errors import InputError, Problem
from runsize.facts.wording import short_listing
from runsize.reading.cells.age_labels import age_code
from runsize.reading.cells.header import (
    HEADER_DEPTH,
    Column,
    Header,
    Role,
    columns_headed,
    find_header,
    key_of,
    stacked,
)
from runsize.reading.cells.numerals import is_number, year_in
from runsize.reading.cells.parents import ParentKind, predictor_named
from runsize.reading.cells.table import Row, Table, index_of_letter, letter_of, quoted, text_of

Declared = Mapping[str, Sequence[str]]
"""Headings or letters, by role."""

_ROLES = {
    "stock": Role.STOCK,
    "species": Role.SPECIES,
    "return-year": Role.RETURN_YEAR,
    "brood-year": Role.BROOD_YEAR,
    "age": Role.AGE,
    "freshwater-age": Role.FRESHWATER_AGE,
    "ocean-age": Role.OCEAN_AGE,
    "count": Role.COUNT,
    "covariate": Role.COVARIATE,
    "ignore": Role.LEFT_OUT,
}


def column_called(text: str, columns: Sequence[Column], option: str | None = None) -> Column:
    """By its heading or, if none is so headed, by its letter."""
    found = [column for column in columns if column.heading == text]
    found = found or [c for c in columns if key_of(c.heading) == key_of(text) != ""]
    found = found or [c for c in columns if c.index == index_of_letter(text)]
    if len(found) == 1:
        return found[0]
    if found:
        letters = short_listing((letter_of(column.index) for column in found), 10)
        fault = f"columns {letters} are all headed {quoted(text)}. Name one by its letter."
    else:
        headings = short_listing((quoted(c.heading) for c in columns if c.heading), 30)
        fault = f"no column is headed {quoted(text)}. The table has {headings}."
    raise InputError(Problem(fault, option=option))


def declared_header(table: Table, declared: Declared) -> tuple[Table, Header] | None:
    """The header, with the roles that were given. A table without one gains an empty row."""
    texts = [text for group in declared.values() for text in group]
    header = _header_with_most(table.rows, texts, find_header(table.rows))
    if header is None:
        position = _first_dated(table.rows, declared)
        if position is None:
            return None
        if position == 0 or sum(cell != "" for cell in table.rows[position - 1].cells) < 2:
            first = table.rows[position]
            blank = Row(first.line - 1, ("",) * max(len(row.cells) for row in table.rows))
            table = replace(table, rows=(*table.rows[:position], blank, *table.rows[position:]))
            position += 1
        header = Header(position - 1, columns_headed(table.rows[position - 1].cells), 1)
    width = max(len(row.cells) for row in table.rows)
    columns = [*header.columns, *columns_headed([""] * width)[len(header.columns) :]]
    given = {column.index: column for column in _declared_columns(columns, declared)}
    last = max([len(header.columns) - 1, *given])
    return table, replace(header, columns=tuple(given.get(c.index, c) for c in columns[: last + 1]))


def _header_with_most(rows: Sequence[Row], texts: list[str], usual: Header | None) -> Header | None:
    """The row that has most of the named headings. Where rows tie, the usual header wins."""
    keys = set(map(key_of, texts)) - {""}

    def found(header: Header | None) -> int:
        return len(keys & {key_of(column.heading) for column in header.columns}) if header else 0

    best = usual
    for position, row in enumerate(rows[:HEADER_DEPTH]):
        if any(map(year_in, row.cells)) and sum(map(is_number, row.cells)) > 1:
            break
        if sum(cell != "" for cell in row.cells) > 1:
            spellings = [row.cells, *([stacked(rows[position - 1], row)] if position else [])]
            for depth, cells in enumerate(spellings, start=1):
                header = Header(position, columns_headed(cells), depth)
                best = header if found(header) > found(best) else best
    return best


def _first_dated(rows: Sequence[Row], declared: Declared) -> int | None:
    texts = [*declared.get("return-year", ()), *declared.get("brood-year", ())]
    indexes = [index for text in texts if (index := index_of_letter(text)) is not None]
    for position, row in enumerate(rows[:HEADER_DEPTH]):
        cells = [row.at(index) for index in indexes] or row.cells
        if any(map(year_in, cells)) and sum(cell != "" for cell in row.cells) > 1:
            return position
    return None


def _declared_columns(columns: Sequence[Column], declared: Declared) -> Iterator[Column]:
    roles: dict[int, str] = {}
    for role, texts in declared.items():
        for text in texts:
            column = column_called(text, columns, "columns")
            if (other := roles.setdefault(column.index, role)) != role:
                fault = f"the column {quoted(text)} is given as both {other} and {role}. Keep one."
                raise InputError(Problem(fault, option="columns"))
            yield replace(_in_role(column, role), basis="declared")


def _in_role(column: Column, role: str) -> Column:
    if role.startswith("age:"):
        return replace(column, role=Role.AGE_COUNT, name=age_code(role[4:]) or "")
    is_prefixed = column.role in (Role.COVARIATE, Role.PREDICTOR, Role.COUNT)
    name = column.name if is_prefixed else text_of(column.heading)
    if role in ("spawners", "smolts"):
        kind: ParentKind = "spawners" if role == "spawners" else "smolts"
        name = predictor_named(name or role.title(), kind)
        return replace(column, role=Role.PREDICTOR, name=name)
    unheaded = "Count" if role == "count" else f"Column {letter_of(column.index)}"
    return replace(column, role=_ROLES[role], name=name or unheaded)
