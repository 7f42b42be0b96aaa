"""Where a joined table keeps its years, months, stocks and numbers."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from runsize.errors import InputError, Problem
from runsize.reading.cells.declared import column_called
from runsize.reading.cells.header import HEADER_DEPTH, Column, Role, key_of, role_of
from runsize.reading.cells.numerals import is_number, month_in, number_in, year_in
from runsize.reading.cells.table import Cell, Row, Table, index_of_letter, text_of
from runsize.reading.findings import Findings
from runsize.reading.joining.calendar import (
    followed_by,
    heads_months,
    heads_years,
    month_named,
    month_of,
)
from runsize.reading.layout.picking import picked_rows
from runsize.reading.layout.shape import is_empty, is_numeric
from runsize.reading.options import Join
from runsize.stock.source import Follow, JoinRole

_ROW_NUMBERS = ("", "id", "index", "row", "x", "plotindex")
_YEAR_ROLES: dict[str, Follow] = {"brood-year": "brood", "return-year": "return"}
_VALUE_ROLES: dict[str, JoinRole | None] = {
    "spawners": "spawners",
    "smolts": "smolts",
    "covariate": "covariate",
    "count": None,
}


@dataclass(frozen=True)
class Shape:
    titles: tuple[Row, ...]
    header: Row
    rows: tuple[Row, ...]
    year: Column
    follow: Follow | None
    """The year of the fish's life that the column of years says it holds."""
    month: Column | None
    """Where months run down. It is the column of years too, if that holds dates."""
    months_across: dict[int, Column]
    stock: Column | None
    values: tuple[Column, ...]
    """Empty where months run across."""
    are_chosen: bool
    """Whether the user named the columns of values."""
    roles: dict[Column | None, JoinRole | None]
    """Those that the user gave them."""

    @property
    def is_monthly(self) -> bool:
        return bool(self.month or self.months_across)


def year_of(cell: Cell) -> int | None:
    """Also of a date, and of 1.950e+03, as some indices write it."""
    if date := month_in(cell):
        return date[0]
    return year_in(cell) or year_in(number_in(cell, ".") or "")


def shape_of(table: Table, join: Join, stocks: Collection[str], findings: Findings) -> Shape | None:
    """None if the table has no column of years. `stocks` are the keys of the stocks' names."""
    rows = _with_bare_months_headed(table.rows)
    declared = join.columns if isinstance(join.columns, dict) else {"count": join.columns}
    year_texts = [text for role in _YEAR_ROLES for text in declared.get(role, ())]
    position = _header_position(rows, year_texts)
    if position is None:
        return None
    header, body = _without_comment_mark(rows[position]), list(rows[position + 1 :])
    columns = [
        Column(index, text_of(cell), Role.IGNORED, text_of(cell))
        for index, cell in enumerate(header.cells)
    ]
    given = {column_called(t, columns): role for role, texts in declared.items() for t in texts}
    if unfit := set(given.values()) - {*_YEAR_ROLES, *_VALUE_ROLES, "stock", "ignore"}:
        raise InputError(f"a joined table cannot have a column of the role {min(unfit)}.")
    body = picked_rows(body, columns, join.where, findings)
    others = [column for column in columns if column not in given]
    years = [c for c in others if heads_years(c.heading) and _holds_years(c, body)]
    others = [column for column in others if column not in years]
    year = _year_column([c for c in given if given[c] in _YEAR_ROLES] or years, join)
    dated = [row for row in body if year_of(row.at(year.index))]
    month = _month_column(year, others, dated)
    across = {} if month else _months_across(others, header)
    stock = next((c for c in given if given[c] == "stock"), None)
    stock = stock or _stock_column(others, dated, stocks)
    chosen = [column for column in given if given[column] in _VALUE_ROLES]
    free = (c for c in others if c not in (month, stock) and key_of(c.heading) not in _ROW_NUMBERS)
    values = chosen or [c for c in free if is_numeric(c, dated) or is_empty(c, dated)]
    return Shape(
        titles=rows[:position],
        header=header,
        rows=tuple(body),
        year=year,
        follow=_YEAR_ROLES.get(given.get(year, "")) or followed_by(year.heading),
        month=month,
        months_across=across,
        stock=stock,
        values=() if across else tuple(values),
        are_chosen=bool(chosen),
        roles={column: _VALUE_ROLES[given[column]] for column in chosen},
    )


def _month_column(year: Column, others: list[Column], rows: Sequence[Row]) -> Column | None:
    months = {date[1] for row in rows if (date := month_in(row.at(year.index)))}
    headed = (column for column in others if heads_months(column.heading))
    return next(headed, year if len(months) > 1 else None)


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


def _header_position(rows: Sequence[Row], declared: Sequence[str]) -> int | None:
    """The last row that heads a column of years, above the first year in that column."""
    found, indexes = None, list[int]()
    for position, row in enumerate(rows[:HEADER_DEPTH]):
        if any(year_of(row.at(index)) for index in indexes):
            return found
        cells = _without_comment_mark(row).cells
        keys = [key_of(text_of(cell)) for cell in cells]
        heading = [index for index, cell in enumerate(cells) if heads_years(text_of(cell))]
        for text in declared:
            index = keys.index(key_of(text)) if key_of(text) in keys else index_of_letter(text)
            heading = [] if index is None else [index]
        if heading and len(cells) - cells.count("") > 1:
            found, indexes = position, heading
    return None


def _holds_years(column: Column, rows: Sequence[Row]) -> bool:
    return any(year_of(row.at(column.index)) for row in rows)


def _year_column(years: list[Column], join: Join) -> Column:
    """Of several, the one that is followed; else brood years; else plain years."""
    if not years:
        raise InputError("none of the rows that were picked has a year.")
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


def is_summary(row: Row, shape: Shape) -> bool:
    """A row of means or totals, a remark, or the header again."""
    first = next(text_of(cell) for cell in row.cells if cell != "")
    year = text_of(row.at(shape.year.index))
    return bool(re.match(r"\D*[^\W\d]{3}", year or first) and not re.search(r"^\d{4}", year))
