"""Telling a table's rows of data from its footnotes and summaries."""

import re
from dataclasses import dataclass

from runsize.data.damaged_lines import whole_rows
from runsize.data.findings import Findings
from runsize.data.header import DETAILS, YEARS, Role, find_header, key_of, role_of
from runsize.data.layout import Layout
from runsize.data.numerals import is_missing, is_number
from runsize.data.table import Row, Table, text_of

_SUMMARY = re.compile(
    r"\b(totals?|subtotal|sum|mean|average|avg|median|min|max|minimum|maximum|sd|stdev|cv|"
    r"percent|moyenne)\b",
    re.IGNORECASE,
)
_REMARK = re.compile(r"#( |$)|(source|note)s?\s?:", re.IGNORECASE)
_ANNOTATED_YEAR = re.compile(r"([^\s:]+ )?[12]\d{3}\S*( \S+)?")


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
    for row in layout.body:
        if row.line in dated:
            (ignored if _is_comment(row, layout, last) else rows).append(row)
        elif _holds_data(row, layout, last) or _holds_details(row, layout):
            rows.append(row)
        elif _starts_other_table(row, layout):
            findings.refuse(
                "a second table starts here, with other columns. Give it a sheet or file of "
                "its own.",
                row.line,
            )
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
    years = [text_of(row.at(column.index)) for column in layout.having(*YEARS)]
    if any(map(_SUMMARY.search, [first, *years])) or first.startswith("#"):
        return False
    if any(map(_ANNOTATED_YEAR.fullmatch, years)) and any(v[:1].isdigit() for v in values):
        return True
    is_remark = _is_footnote(row, last) or _repeats_header(row, layout)
    return any(map(is_number, values)) and not is_remark


def _holds_details(row: Row, layout: Layout) -> bool:
    """A stock's name and details, on a row of their own above its counts."""
    filled = {
        column.role
        for column in layout.columns
        if not is_missing(cell := row.at(column.index)) and role_of(text_of(cell)) != column.role
    }
    is_last = row is layout.body[-1]
    return Role.STOCK in filled and len(filled) > 2 and filled <= set(DETAILS) and not is_last


def _repeats_header(row: Row, layout: Layout) -> bool:
    def keys(cells: Row) -> list[str]:
        return [key_of(text_of(cells.at(column.index))) for column in layout.columns]

    return keys(row) == keys(layout.header)


def _starts_other_table(row: Row, layout: Layout) -> bool:
    header = find_header([row])
    return header is not None and header.recognised > 1 and not _repeats_header(row, layout)
