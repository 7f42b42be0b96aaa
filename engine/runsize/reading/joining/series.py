"""A joined table's numbers: a series of years for each stock and each thing measured."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from runsize.errors import InputError, Problem
from runsize.reading.cells.header import Column
from runsize.reading.cells.numerals import (
    DecimalMark,
    decimal_mark,
    is_missing,
    is_number,
    month_in,
    reads_either_way,
)
from runsize.reading.cells.table import Row, Table, quoted, text_of
from runsize.reading.findings import Findings
from runsize.reading.joining.calendar import When, month_of, yearly
from runsize.reading.joining.shape import Shape, is_summary, year_of
from runsize.reading.layout.spelling import Spelling

_CODES = frozenset({-9.9, -9.99, -99.0, 99.9, 99.99, 999.0, 999.9, 999.99, 9999.0})
"""What climate indices write for unknown, but a real value might be too."""


@dataclass(frozen=True)
class Series:
    values: Mapping[int, float]
    """By the table's own year, and only those that are known."""
    part_years: Sequence[int] = ()
    """The years that lack some of the months."""
    codes: Sequence[float] = ()
    """The numbers that were read as unknown."""
    lines: Mapping[When, tuple[float, int]] = field(default_factory=dict)
    """Each value as the table has it, with its line."""


@dataclass(frozen=True)
class Dated:
    """A row, with what it is about."""

    row: Row
    stock: str | None
    when: When


def dated_rows(table: Table, shape: Shape, findings: Findings) -> list[Dated]:
    """A stock's name holds until the next one, and so does a year above its months."""
    dated, stock, year = [], None, None
    columns = [*shape.values, *shape.months_across.values()]
    for row in shape.rows:
        cell = row.at(shape.year.index)
        if shape.stock and row.at(shape.stock.index) != "" and (cell == "" or year_of(cell)):
            stock = text_of(row.at(shape.stock.index))
        year = year_of(cell) or (year if cell == "" and shape.month else None)
        if not year_of(cell) and not any(is_number(row.at(c.index)) for c in columns):
            continue
        if year is None:
            if not is_summary(row, shape):
                text = "the row has numbers but no year. Write its year with four digits."
                findings.refuse(text, row.line, shape.year.label)
        elif fault := _damage(row, shape, table):
            findings.refuse(fault, row.line)
        elif shape.stock and stock is None:
            findings.refuse("the row names no stock. Fill it in.", row.line, shape.stock.label)
        elif (month := _month(row, shape, findings)) is not None:
            dated.append(Dated(row, stock, (year, month)))
    return dated


def _damage(row: Row, shape: Shape, table: Table) -> str | None:
    width = len(shape.header.cells)
    if table.separator and any(map(is_number, row.cells[width:])):
        return (
            "there are more numbers than headings. A number such as 1,234 may have been split "
            "at its comma: write 1234, or give the extra column a heading."
        )
    # The months of an unfinished year are missing from the end of its row.
    if table.separator == " " and row.at(width - 1) == "" and not shape.months_across:
        return (
            "there are fewer cells than headings, and spaces do not show which are empty. "
            "Type NA in each gap, or save the file as CSV."
        )
    return None


def _month(row: Row, shape: Shape, findings: Findings) -> int | None:
    if shape.month is None:
        return 0
    cell = row.at(shape.month.index)
    month = date[1] if (date := month_in(cell)) else month_of(cell)
    if month is None:
        text = f"{quoted(cell)} is not a month. Write it as a number from 1 to 12, or by name."
        findings.refuse(text, row.line, shape.month.label)
    return month


def decimal_of(table: Table, shape: Shape, rows: Sequence[Dated]) -> DecimalMark:
    columns = [*shape.values, *shape.months_across.values()]
    cells = [[one.row.at(column.index) for one in rows] for column in columns]
    if mark := decimal_mark(cells, table.separator):
        return mark
    row, column = next(
        (one.row, c) for one in rows for c in columns if reads_either_way(one.row.at(c.index))
    )
    text = (
        f"{quoted(row.at(column.index))} could be thousands or a fraction, and the other numbers "
        'do not settle it. Give the decimal mark, as in --decimal "."'
    )
    raise InputError(Problem(text, row.line, column.label, "decimal"))


@dataclass(frozen=True)
class SeriesReader:
    shape: Shape
    spelling: Spelling
    months: Sequence[int]
    findings: Findings

    def read(self, rows: Sequence[Dated], column: Column | None, *, is_count: bool) -> Series:
        """`column` is None where the months run across."""
        found: dict[When, dict[float, int]] = defaultdict(dict)
        for row, when, source in self._cells(rows, column):
            try:
                number = self.spelling.number(row.at(source.index), is_count=is_count)
            except ValueError as error:
                self.findings.refuse(str(error), row.line, source.label)
                continue
            if not math.isnan(number):
                found[when].setdefault(number, row.line)
        if conflict := next((pair for pair in found.items() if len(pair[1]) > 1), None):
            self._refuse_conflict(*conflict, column)
        values = {when: next(iter(numbers)) for when, numbers in found.items()}
        codes = [] if is_count else _codes_among(list(values.values()))
        known = {when: value for when, value in values.items() if value not in codes}
        lines = {when: (value, found[when][value]) for when, value in known.items()}
        return Series(*yearly(known, self.months), codes, lines)

    def _cells(
        self, rows: Sequence[Dated], column: Column | None
    ) -> Iterator[tuple[Row, When, Column]]:
        for one in rows:
            year, month = one.when
            for number, source in ({month: column} if column else self.shape.months_across).items():
                if not is_missing(one.row.at(source.index)):
                    yield one.row, (year, number), source

    def _refuse_conflict(self, when: When, lines: dict[float, int], column: Column | None) -> None:
        (first, line), (second, other_line), *_ = lines.items()
        period = f"month {when[1]} of {when[0]}" if when[1] else when[0]
        self.findings.refuse(
            f"{period} has the value {second:,.10g} here and {first:,.10g} on line {line}. Keep "
            "one row for each, or name each row's stock as the counts name it.",
            other_line,
            column.label if column else None,
        )


def _codes_among(values: list[float]) -> list[float]:
    """-9.9 may be a winter's temperature, but not among values that run from -3 to 3."""
    real = [value for value in values if value not in _CODES]
    low, high = min(real, default=0), max(real, default=0)
    margin = (high - low) / 2
    suspects = sorted(_CODES.intersection(values))
    return [c for c in suspects if c == 999.99 or not low - margin <= c <= high + margin]
