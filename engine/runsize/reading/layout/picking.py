"""Keeping only the rows that `where` asks for."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from runsize.errors import InputError, Problem
from runsize.facts.kinds.reading_notes import ROWS_PICKED
from runsize.facts.wording import short_listing
from runsize.reading.cells.declared import column_called
from runsize.reading.cells.header import DETAILS, YEARS, Column, Role
from runsize.reading.cells.numerals import is_missing, is_number, number_in
from runsize.reading.cells.table import Cell, Row, quoted, text_of
from runsize.reading.findings import Findings
from runsize.reading.layout.shape import Layout

Where = Mapping[str, Sequence[str]]


def with_rows_picked(layout: Layout, where: Where, findings: Findings) -> Layout:
    if not where:
        return layout
    rows = [row for row in layout.body if any(map(is_number, row.cells))]
    # What is said once, on a row that goes, must pass to the rows that stay.
    for column in layout.having(*DETAILS, *YEARS):
        if column.role in DETAILS or _labels_groups(column, rows):
            rows = _filled_down(column, rows)
    picked = {row.line: row for row in picked_rows(rows, layout.columns, where, findings)}
    dropped = {row.line for row in rows} - set(picked)
    body = tuple(picked.get(row.line, row) for row in layout.body if row.line not in dropped)
    used = [column_called(text, layout.columns) for text in where]
    spent = [column for column in used if column.role == Role.IGNORED]
    return replace(layout.recast(spent, Role.LEFT_OUT), body=body)


def picked_rows(
    rows: list[Row], columns: Sequence[Column], where: Where, findings: Findings
) -> list[Row]:
    """Those that have, in each named column, one of the values given for it."""
    named = [(column_called(text, columns, "where"), values) for text, values in where.items()]
    for column, values in named:
        if "" not in values and _labels_groups(column, rows):
            rows = _filled_down(column, rows)
    for column, values in named:
        held = {_key(row.at(column.index)): row.at(column.index) for row in rows}
        if absent := [value for value in values if _key(value) not in held]:
            others = short_listing(map(quoted, held.values()), 20)
            text = f"no row has {quoted(absent[0])}. The rows have {others}."
            raise InputError(Problem(text, column=column.label, option="where"))
        wanted = set(map(_key, values))
        rows = [row for row in rows if _key(row.at(column.index)) in wanted]
        findings.note(ROWS_PICKED(column=quoted(column.label), values=map(quoted, values)))
    return rows


def _key(cell: Cell) -> Cell:
    number = number_in(cell, ".")
    return text_of(cell).casefold() if number is None else number


def _labels_groups(column: Column, rows: Sequence[Row]) -> bool:
    """Whether each value is written just once, at the top of its rows, as in a pivot table."""
    cells = [row.at(column.index) for row in rows]
    repeats = any(above == below != "" for above, below in pairwise(cells))
    return bool(cells) and cells[0] != "" and 2 * cells.count("") >= len(cells) and not repeats


def _filled_down(column: Column, rows: list[Row]) -> list[Row]:
    filled, above = [], None
    for row in rows:
        cell = row.at(column.index)
        is_gap = cell == "" if column.role == Role.STOCK else is_missing(cell)
        filled.append(row.with_cell(column.index, above) if is_gap and above is not None else row)
        above = above if is_gap else cell
    return filled
