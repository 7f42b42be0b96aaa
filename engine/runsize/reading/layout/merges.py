"""Numbers in merged cells. A workbook keeps each in its first cell, and leaves the rest empty."""

from collections.abc import Sequence
from dataclasses import replace

from runsize.reading.cells.header import YEARS, Role
from runsize.reading.cells.numerals import is_number
from runsize.reading.cells.table import Merge, Row, quoted
from runsize.reading.findings import Findings
from runsize.reading.layout.shape import Layout


def filled_in(layout: Layout, merges: Sequence[Merge]) -> Layout:
    """A year, age, covariate or predictor holds for all the rows that it is merged over."""
    shared = {c.index for c in layout.having(*YEARS, Role.AGE, Role.COVARIATE, Role.PREDICTOR)}
    rows = {row.line: row for row in layout.body}
    for merge in merges:
        if merge.index in shared and (top := rows.get(merge.lines[0])):
            for line in filter(rows.__contains__, merge.lines[1:]):
                rows[line] = rows[line].with_cell(merge.index, top.at(merge.index))
    return replace(layout, body=tuple(rows.values()))


def refuse_merged_counts(
    layout: Layout, rows: Sequence[Row], merges: Sequence[Merge], findings: Findings
) -> None:
    """One count for several ages or years must not pass as the count of the first."""
    counts = {column.index: column for column in layout.having(Role.COUNT, Role.AGE_COUNT)}
    by_line = {row.line: row for row in rows}
    for merge in merges:
        row, column = by_line.get(merge.lines[0]), counts.get(merge.index)
        if not row or not column or not is_number(row.at(column.index)):
            continue
        covers_rows = any(line in by_line for line in merge.lines[1:])
        if covers_rows or any(index in counts for index in merge.indexes[1:]):
            findings.refuse(
                f"{quoted(row.at(column.index))} is merged over several ages or years. Unmerge "
                "the cells and give each its own count, or leave them empty.",
                row.line,
                column.label,
            )
