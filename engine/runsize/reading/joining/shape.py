"""Where a joined table keeps its years, months, stocks and numbers."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from runsize.errors import InputError, Problem
from runsize.facts.wording import short_listing
from runsize.reading.cells.header import HEADER_DEPTH, Column, Role, key_of, role_of
from runsize.reading.cells.numerals import is_number, month_in, number_in, year_in
from runsize.reading.cells.table import Cell, Row, Table, index_of_letter, quoted, text_of
from runsize.reading.joining.calendar import (
    followed_by,
    heads_months,
    heads_years,
    month_named,
    month_of,
)
from runsize.reading.layout.shape import is_empty, is_numeric
from runsize.reading.options import Join

_ROW_NUMBERS = ("", "id", "index", "row", "x", "plotindex")


@dataclass(frozen=True)
class Shape:
    titles: tuple[Row, ...]
    header: Row
    rows: tuple[Row, ...]
    year: Column
    month: Column | None
    """Where months run down. It is the column of years too, if that holds dates."""
    months_across: dict[int, Column]
    stock: Column | None
    values: tuple[Column, ...]
    """Empty where months run across."""

    @property
    def is_monthly(self) -> bool:
        return bool(self.month or self.months_across)


def year_of(cell: Cell) -> int | None:
    """Also of a date, and of 1.950e+03, as some indices write it."""
    if date := month_in(cell):
        return date[0]
    return year_in(cell) or year_in(number_in(cell, ".") or "")


def shape_of(table: Table, join: Join, stocks: Collection[str]) -> Shape | None:
    """None if the table has no column of years. `stocks` are the keys of the stocks' names."""
    rows = _with_bare_months_headed(table.rows)
    position = _header_position(rows)
    if position is None:
        return None
    header, body = _without_comment_mark(rows[position]), rows[position + 1 :]
    columns = [
        Column(index, text_of(cell), Role.IGNORED, text_of(cell))
        for index, cell in enumerate(header.cells)
    ]
    years = [c for c in columns if heads_years(c.heading) and _holds_years(c, body)]
    year = _year_column(years, join)
    dated = [row for row in body if year_of(row.at(year.index))]
    others = [column for column in columns if column not in years]
    month = next((column for column in others if heads_months(column.heading)), None)
    if month is None and len({date[1] for r in dated if (date := month_in(r.at(year.index)))}) > 1:
        month = year
    across = {} if month else _months_across(others, header)
    stock = _stock_column(others, dated, stocks)
    free = [column for column in others if column not in (month, stock)]
    values = () if across else _value_columns(free, dated, join, header)
    return Shape(rows[:position], header, body, year, month, across, stock, values)


def _with_bare_months_headed(rows: tuple[Row, ...]) -> tuple[Row, ...]:
    """NOAA's plain format: the first and last years, then a year and twelve numbers a line."""
    if len(rows) < 2 or not all(len(row.cells) > 1 and year_in(row.at(0)) for row in rows[:2]):
        return rows
    span, first = ([cell for cell in row.cells if cell != ""] for row in rows[:2])
    if len(span) != 2 or len(first) != 13 or span[0] != first[0]:
        return rows
    header = Row(rows[0].line, ("Year", *map(str, range(1, 13))))
    return (header, *(row for row in rows[1:] if year_in(row.at(0))))


def _without_comment_mark(header: Row) -> Row:
    """In text that spaces separate, the # before a header would pass for a column."""
    is_marked = header.at(0) == "#" and heads_years(text_of(header.at(1)))
    return header._replace(cells=header.cells[1:]) if is_marked else header


def _header_position(rows: Sequence[Row]) -> int | None:
    """The last row that heads a column of years, above the first year in that column."""
    found, indexes = None, list[int]()
    for position, row in enumerate(rows[:HEADER_DEPTH]):
        if any(year_of(row.at(index)) for index in indexes):
            return found
        cells = _without_comment_mark(row).cells
        heading = [index for index, cell in enumerate(cells) if heads_years(text_of(cell))]
        if heading and len(cells) - cells.count("") > 1:
            found, indexes = position, heading
    return None


def _holds_years(column: Column, rows: Sequence[Row]) -> bool:
    return any(year_of(row.at(column.index)) for row in rows)


def _year_column(years: list[Column], join: Join) -> Column:
    """Of several, the one that is followed; else brood years; else plain years."""
    order = (join.follow or "brood", None, "brood", "ocean-entry", "return")
    return min(years, key=lambda column: order.index(followed_by(column.heading)))


def _months_across(columns: list[Column], header: Row) -> dict[int, Column]:
    months = [(month, c) for c in columns if (month := month_named(c.heading))]
    if len(months) < 2:
        months = [(month, c) for c in columns if (month := month_of(c.heading))]
        return dict(months) if [month for month, _ in months] == list(range(1, 13)) else {}
    if len(dict(months)) < len(months):
        text = "a month heads more than one column. Give each index a table of its own."
        raise InputError(Problem(text, header.line))
    return dict(months)


def _stock_column(
    columns: list[Column], rows: Sequence[Row], stocks: Collection[str]
) -> Column | None:
    """The column that names most of the stocks, or else one that is headed as stocks."""

    def merit(column: Column) -> tuple[int, bool, int]:
        is_headed = role_of(column.heading) == Role.STOCK
        cells = {row.at(column.index) for row in rows}
        names = {key_of(text_of(cell)) for cell in cells if is_headed or not is_number(cell)}
        return len(names.intersection(stocks)), is_headed and any(names), len(names)

    best = max(columns, key=merit, default=None)
    return best if best and any(merit(best)[:2]) else None


def _value_columns(
    columns: list[Column], rows: Sequence[Row], join: Join, header: Row
) -> tuple[Column, ...]:
    if join.columns:
        return tuple(dict.fromkeys(_asked_for(columns, join.columns, header)))
    headed = (c for c in columns if key_of(c.heading) not in _ROW_NUMBERS)
    return tuple(c for c in headed if is_numeric(c, rows) or is_empty(c, rows))


def _asked_for(columns: list[Column], asked: Sequence[str], header: Row) -> Iterator[Column]:
    for text in asked:
        found = [column for column in columns if column.heading == text]
        found = found or [c for c in columns if key_of(c.heading) == key_of(text) != ""]
        found = found or [c for c in columns if c.index == index_of_letter(text)]
        if len(found) != 1:
            headings = short_listing((quoted(c.heading) for c in columns if c.heading), 30)
            fault = "more than one column is" if found else "no column of values is"
            text = f"{fault} headed {quoted(text)}. The table has {headings}."
            raise InputError(Problem(text, header.line))
        yield replace(found[0], role=Role.COVARIATE)


def is_summary(row: Row, shape: Shape) -> bool:
    """A row of means or totals, a remark, or the header again."""
    first = next(text_of(cell) for cell in row.cells if cell != "")
    year = text_of(row.at(shape.year.index))
    return bool(re.match(r"\D*[^\W\d]{3}", year or first) and not re.search(r"^\d{4}", year))
