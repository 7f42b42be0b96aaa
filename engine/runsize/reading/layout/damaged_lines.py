"""Lines of a text file whose cells cannot be under the right headings."""

import re
from collections import Counter
from itertools import pairwise

from runsize.reading.cells.header import Role
from runsize.reading.cells.numerals import is_missing, is_number
from runsize.reading.cells.table import Row, Table, text_of
from runsize.reading.findings import Findings
from runsize.reading.layout.shape import Layout

_SPLIT_COUNT = re.compile(r"[1-9]\d{0,2},0\d\d")


def whole_rows(table: Table, layout: Layout, rows: list[Row], findings: Findings) -> list[Row]:
    """The rows that are sound. Each of the others leaves a problem."""
    width = len(layout.header.cells)
    lengths = Counter(len(row.cells) for row in rows)
    whole = []
    for row in rows:
        if len(row.cells) > width and _is_shifted(row, width, lengths, table.separator):
            findings.refuse(
                f"there are {len(row.cells)} cells under {width} headings. A number such as "
                "1,234 may have been split at its comma: write 1234, or give the extra column "
                "a heading.",
                row.line,
            )
        elif table.separator == "," and (split := _split_count(row, layout)):
            findings.refuse(
                f"{split} seems to be one number, split at its comma. Write it without the comma.",
                row.line,
            )
        elif table.separator == " " and layout.is_dated(row) and _has_gaps(row, layout):
            findings.refuse(
                "there are fewer cells than headings, and spaces do not show which are empty. "
                "Type NA in each gap, or save the file as CSV.",
                row.line,
            )
        elif table.ends_mid_line and row is table.rows[-1] and _is_cut(row, width, lengths):
            findings.refuse(
                "the file stops in the middle of this line, so it was probably cut short. "
                "Copy or save it again.",
                row.line,
            )
        else:
            whole.append(row)
    return whole


def _is_shifted(row: Row, width: int, lengths: Counter[int], separator: str | None) -> bool:
    cells = [text_of(cell) for cell in row.cells]
    spills = any(cell and (is_number(cell) or is_missing(cell)) for cell in cells[width:])
    uneven = len(lengths) > 1
    splits = separator in (",", " ") and any(
        re.fullmatch(r"-?\d{1,3} \d{3}(\.\d+)?", f"{left} {right}")
        for left, right in pairwise(cells)
    )
    # A remark beyond the last heading is harmless; so is a separator that ends every line.
    return spills or (uneven and splits and not any(cells[width:]) and width in lengths)


def _split_count(row: Row, layout: Layout) -> str | None:
    """A count that is followed by a cell such as 013, which no one types alone."""
    for column in layout.having(Role.COUNT, Role.AGE_COUNT):
        pair = f"{row.at(column.index)},{row.at(column.index + 1)}"
        if _SPLIT_COUNT.fullmatch(pair):
            return pair
    return None


def _has_gaps(row: Row, layout: Layout) -> bool:
    used = (column for column in layout.columns if column.role != Role.IGNORED)
    return any(row.at(column.index) == "" for column in used)


def _is_cut(row: Row, width: int, lengths: Counter[int]) -> bool:
    short = sum(count for length, count in lengths.items() if length < width)
    return len(row.cells) < width and short == 1 and lengths.total() > 1
