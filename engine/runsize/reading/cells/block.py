"""The part of a sheet that a range such as B9:K60 names."""

import re
from dataclasses import replace

from runsize.limits import MAX_COLUMNS, MAX_LINES
from runsize.reading.cells.table import Merge, Row, Table, filled_rows, index_of_letter

_CORNER = r"\$?([A-Za-z]{1,3})?\$?([1-9]\d{0,6})?"


def block_of(text: str) -> Merge:
    """A side that is left out, as in B9:K or 9:60, is the sheet's own. Raises ValueError."""
    found = re.fullmatch(f"{_CORNER}:{_CORNER}", text.replace(" ", ""))
    if found and any(found.groups()):
        left, top, right, bottom = found.groups("")
        first, last = index_of_letter(left) or 0, index_of_letter(right)
        lines = range(int(top or 1), int(bottom or MAX_LINES) + 1)
        indexes = range(first, MAX_COLUMNS if last is None else last + 1)
        if lines and indexes:
            return Merge(lines, indexes)
    raise ValueError("it should be the top left and bottom right cells, as in B9:K60")


def cropped(table: Table, block: Merge) -> Table:
    """Each cell that is left keeps its line and its column's letter."""
    margin = ("",) * min(block.index, MAX_COLUMNS)
    rows = filled_rows(
        Row(row.line, (*margin, *row.cells[block.index : block.indexes.stop]))
        for row in table.rows
        if row.line in block.lines
    )
    has_last_line = bool(rows) and rows[-1].line == table.rows[-1].line
    return replace(table, rows=rows, ends_mid_line=table.ends_mid_line and has_last_line)
