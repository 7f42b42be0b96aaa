"""Telling a table's rows of data from its footnotes and summaries."""

import re
from dataclasses import dataclass
from itertools import zip_longest

from runsize.reading.cells.header import (
    DETAILS,
    YEARS,
    Role,
    find_header,
    key_of,
    role_of,
)
from runsize.reading.cells.numerals import is_missing, is_number
from runsize.reading.cells.table import Row, Table, text_of
from runsize.reading.findings import Findings
from runsize.reading.layout.damaged_lines import whole_rows
from runsize.reading.layout.details import names_stock
from runsize.reading.layout.shape import Layout

_SUMMARY = re.compile(
    r"\b(totals?|subtotal|sum|mean|average|avg|median|min|max|minimum|maximum|sd|stdev|cv|"
    r"percent|moyenne|std|geomean)\b|^(n|count)$",
    re.IGNORECASE,
)
_REMARK = re.compile(r"#( |$)|(source|note)s?\s?:", re.IGNORECASE)
_ANNOTATED_YEAR = re.compile(r"([^\s:]+ )?[12]\d{3}\S*( \S+)?")
_OTHER_TABLE = "a second table starts here, with other columns."
SECOND_TABLE = "second-table"
"""The kind of that problem."""


@dataclass(frozen=True)
class Body:
    rows: tuple[Row, ...]
    ignored: tuple[Row, ...]


def sift(table: Table, layout: Layout, findings: Findings) -> Body:
    """A row with numbers but no year stays in, so that it is refused and not lost."""
    dated = {row.line: row for row in layout.body if layout.is_dated(row)}
    counted = (row for row in reversed(dated.values()) if sum(map(is_number, row.cells)) > 1)
    last = next(counted, None)
    rows: list[Row] = []
    ignored: list[Row] = []
    for row, below in zip_longest(layout.body, layout.body[1:]):
        if row.line in dated:
            (ignored if _is_comment(row, layout, last) else rows).append(row)
        elif _holds_data(row, layout, last) or (below and _holds_details(row, below, layout)):
            rows.append(row)
        elif _is_other_header(row, layout) or (rows and _heads_other_numbers(row, below, layout)):
            findings.refuse(_OTHER_TABLE, row.line, kind=SECOND_TABLE)
            break
        else:
            ignored.append(row)
    if table.separator:
        rows = whole_rows(table, layout, rows, findings)
    return Body(tuple(rows), tuple(ignored))


def _is_comment(row: Row, layout: Layout, last: Row | None) -> bool:
    """Prose whose commas happen to put a year under the year heading."""
    if layout.columns[0].role == Role.IGNORED:
        return False
    first = text_of(row.at(0))
    if _REMARK.match(first):
        return True
    if not _is_footnote(row, last):
        return False
    counts = [row.at(column.index) for column in layout.having(Role.COUNT, Role.AGE_COUNT)]
    return len(first.split()) > 3 or all(map(is_missing, counts))


def _is_footnote(row: Row, last: Row | None) -> bool:
    """Words at the start of a row, below the last row that has a year and a number."""
    first = text_of(row.at(0))
    if last is None or row.line <= last.line or first in last.cells:
        return False
    return len(re.findall(r"[^\W\d]", first)) > 3 and not first[0].isdigit()


def _holds_data(row: Row, layout: Layout, last: Row | None) -> bool:
    numeric = layout.having(Role.COUNT, Role.AGE_COUNT, Role.COVARIATE, Role.PREDICTOR)
    if not layout.only(Role.COUNT) and not layout.is_wide:
        numeric += layout.having(Role.IGNORED)
    values = [text_of(row.at(column.index)) for column in numeric]
    first = next(text_of(cell) for cell in row.cells if cell != "")
    years = [text_of(row.at(column.index)) for column in layout.years]
    if any(map(_SUMMARY.search, [first, *years])) or first.startswith("#"):
        return False
    if any(map(_ANNOTATED_YEAR.fullmatch, years)) and any(v[:1].isdigit() for v in values):
        return True
    is_remark = _is_footnote(row, last) or _repeats_header(row, layout)
    return any(map(is_number, values)) and not is_remark


def _holds_details(row: Row, below: Row, layout: Layout) -> bool:
    """A stock's name, with or without its other details, on a row of its own above its counts."""
    stock = layout.only(Role.STOCK)
    if stock is None or not names_stock(row.at(stock.index), row):
        return False
    if others := _others_filled(row, layout):
        is_heading = role_of(text_of(row.at(stock.index))) == Role.STOCK
        return len(others) > 1 and others <= set(DETAILS) and not is_heading
    # A lone cell is a remark, unless the first stock is named in the same way.
    is_usual = not _others_filled(layout.body[0], layout) and not _REMARK.match(text_of(row.at(0)))
    return is_usual and layout.is_dated(below) and is_missing(below.at(stock.index))


def _others_filled(row: Row, layout: Layout) -> set[Role]:
    return {c.role for c in layout.columns if not is_missing(row.at(c.index))} - {Role.STOCK}


def _repeats_header(row: Row, layout: Layout) -> bool:
    def keys(cells: Row) -> list[str]:
        return [key_of(text_of(cells.at(column.index))) for column in layout.columns]

    return keys(row) == keys(layout.header)


def _heads_other_numbers(row: Row, below: Row | None, layout: Layout) -> bool:
    """Words such as Low and High above the numbers of a forecast that is kept under the table."""
    if below is None or not layout.is_dated(below):
        return False
    years = [text_of(row.at(column.index)) for column in layout.years]
    if not all(text == "" or role_of(text) in YEARS for text in years):
        return False
    counts = [row.at(column.index) for column in layout.having(Role.COUNT, Role.AGE_COUNT)]
    words = [cell for cell in row.cells if not is_missing(cell) and not is_number(cell)]
    repeats = any(row.cells == top.cells for top in (*layout.titles, layout.body[0]))
    is_headed = len(words) > 1 and any(cell in words for cell in counts)
    return is_headed and not repeats and not _repeats_header(row, layout)


def _is_other_header(row: Row, layout: Layout) -> bool:
    header = find_header([row])
    return header is not None and header.recognised > 1 and not _repeats_header(row, layout)
