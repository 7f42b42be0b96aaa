"""Stocks that are listed one below another, each under a title and with no column of names."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from runsize.facts.kinds.reading_notes import STOCKS_UNDER_TITLES, TITLE_AMONG_ROWS
from runsize.reading.cells.header import Column, Role, stated_in
from runsize.reading.cells.table import Cell, Row, quoted, text_of
from runsize.reading.findings import Findings
from runsize.reading.layout.body import Body
from runsize.reading.layout.shape import Layout

_LONGEST_TITLE = 8
"""Words. Anything longer is a remark."""
_REMARK = re.compile(r"[#*†(\[]|(source|note)s?\b|\w[/)] ", re.IGNORECASE)


def with_titled_stocks(
    layout: Layout, body: Body, findings: Findings, *, adds_duplicates: bool
) -> tuple[Layout, Body]:
    """Blocks of the same years are stocks. Blocks of different years may be eras of one."""
    if layout.only(Role.STOCK) or not body.rows:
        return layout, body
    blocks = _blocks(layout, body)
    if len(blocks) < 2:
        return layout, body
    years = [{_year(row, layout) for row in rows} for _, rows in blocks]
    overlap = any(len(above & below) > 1 for above, below in pairwise(years))
    are_stated = all(title and stated_in([title], Role.STOCK) for title, _ in blocks)
    names = [_name(title) for title, _ in blocks if title]
    if len(names) < len(blocks) or not (are_stated or (overlap and not adds_duplicates)):
        later = [title for title, _ in blocks[1:] if title]
        titles, lines = [quoted(_name(row) or "") for row in later], (row.line for row in later)
        if len(set(names)) > 1 or len(names) < len(blocks):
            findings.warn(TITLE_AMONG_ROWS(titles=titles, lines=findings.lines_named(lines)))
        return layout, body
    column = Column(len(layout.columns), "", Role.STOCK, "", "declared")
    rows = (
        row.with_cell(column.index, name or "")
        for name, (_, own) in zip(names, blocks, strict=True)
        for row in own
    )
    findings.note(STOCKS_UNDER_TITLES())
    return replace(layout, columns=(*layout.columns, column)), replace(body, rows=tuple(rows))


def _year(row: Row, layout: Layout) -> Cell:
    return row.at(layout.years[0].index)


def _blocks(layout: Layout, body: Body) -> list[tuple[Row | None, list[Row]]]:
    """Each run of rows, with the title above it."""
    blocks: list[tuple[Row | None, list[Row]]] = []
    data = {row.line for row in body.rows}
    between: list[Row] = []
    for row in sorted((*layout.titles, *body.ignored, *body.rows), key=lambda row: row.line):
        if row.line not in data:
            between.append(row)
            continue
        title = _title_among(between)
        if title or not blocks:
            blocks.append((title, []))
        blocks[-1][1].append(row)
        between = []
    return blocks


def _title_among(rows: Sequence[Row]) -> Row | None:
    stated = [row for row in rows if stated_in([row], Role.STOCK)]
    return next(reversed(stated or [row for row in rows if _name(row)]), None)


def _name(row: Row) -> str | None:
    if stated := stated_in([row], Role.STOCK):
        return stated
    first, *others = (text_of(cell) for cell in row.cells if cell != "")
    is_short = len(first.split()) <= _LONGEST_TITLE and bool(re.search(r"[^\W\d]{2}", first))
    return first if is_short and not others and not _REMARK.match(first) else None
