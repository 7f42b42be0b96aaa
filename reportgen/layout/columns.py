"""Fits a table to the page: it wraps words, then shrinks the type, then splits the columns.

Every format takes its widths from here, so that a table looks the same in each. All in points.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from reportgen.document.blocks import Align, Cell, Row, Table
from reportgen.layout import typeface
from reportgen.layout.look import TEXT_WIDTH

SIZES = (9.0, 8.5, 8.0)
PADDING = 4.0
"""On each side of a cell."""
GUTTER = 8.0
"""Before words that follow a column of numbers, which would otherwise touch them."""
ROW_PADDING = 3.5
"""Above and below a row's text together, with its rule."""
_EDGES = 2 * PADDING + 1.5
_WRAPPED_WORDS = 10
_LONGEST_UNBROKEN = 14
_KEPT_WHOLE = 400
_NEVER_CUT_GROUP = 240
_WORDS = re.compile(r"[^\W\d]{3}")


@dataclass(frozen=True)
class Part:
    """A table, or as many of its columns as fit across the page."""

    table: Table
    widths: tuple[float, ...]
    size: float

    def placed(self, row: Row) -> Iterator[tuple[Cell, Align, float, bool]]:
        """Each cell with its alignment, its width and whether a gutter precedes it."""
        if row.emphasis == "group":
            yield replace(row.cells[0], span=len(self.widths)), "left", sum(self.widths), False
            return
        for start, cell in _starts(row):
            align = self.table.align[start]
            if cell.span > 1 and start:
                align = "center"
            gutter = align == "left" and _has_gutter(self.table, start)
            yield cell, align, sum(self.widths[start : start + cell.span]), gutter

    def height(self, row: Row, heading: bool = False) -> float:
        bold = heading or bool(row.emphasis)
        lines = max(
            typeface.line_count(
                cell.text, room - 2 * PADDING - gutter * GUTTER, self.size, bold or cell.strong
            )
            for cell, _, room, gutter in self.placed(row)
        )
        return lines * self.size * typeface.LINE + ROW_PADDING

    def holds_next(self, keep_whole: bool) -> list[bool]:
        """For each row, whether it must share a page with the next, or with the footnote.

        A short table stays whole. A long one breaks between its groups, if they are short, and
        leaves no row or two alone on a page. Rows cut off from their group lose its name.
        """
        rows = self.table.rows
        inner = [not 2 <= n < len(rows) - 3 or _leads(*two) for n, two in enumerate(pairwise(rows))]
        heights = [self.height(row) for row in rows]
        groups = [n for n, row in enumerate(rows) if row.emphasis == "group"]
        for start, end in [*[(0, len(rows))] * keep_whole, *pairwise([*groups, len(rows)])]:
            if sum(heights[start:end]) <= (_KEPT_WHOLE if keep_whole else _NEVER_CUT_GROUP):
                inner[start : end - 1] = [True] * (end - 1 - start)
        return [*inner, bool(self.table.footnote)] if rows else []


@lru_cache(maxsize=256)
def fit(table: Table, room: float = TEXT_WIDTH) -> tuple[Part, ...]:
    for size in SIZES[:2]:
        if sum(_needs(table, size)[1]) <= room:
            return (_part(table, size, room),)
    for size in SIZES:
        if sum(_needs(table, size)[0]) <= room:
            return (_part(table, size, room),)
    size = SIZES[1]
    parts = [_only(table, [0, *chunk]) for chunk in _chunks(table, size, room)]
    parts[:-1] = [replace(part, footnote="") for part in parts[:-1]]
    return tuple(_part(part, size, room) for part in parts)


def _leads(row: Row, following: Row) -> bool:
    return row.emphasis == "group" or following.emphasis == "total"


def _starts(row: Row) -> Iterator[tuple[int, Cell]]:
    start = 0
    for cell in row.cells:
        yield start, cell
        start += cell.span


def _has_gutter(table: Table, column: int) -> bool:
    return column > 0 and table.align[column - 1 : column + 1] == ("right", "left")


def _needs(table: Table, size: float) -> tuple[list[float], list[float], list[float]]:
    """Each column's least width, its width with the body unwrapped, and with nothing wrapped."""
    least, body, whole = ([size] * len(table.align) for _ in range(3))
    spanning = []
    for index, row in enumerate(table.header + table.rows):
        heading = index < len(table.header)
        for start, cell in _starts(row) if row.emphasis != "group" else ():
            bold = heading or bool(row.emphasis) or cell.strong
            full = typeface.width(cell.text, size, bold)
            word = min(typeface.longest_word(cell.text, size, bold), _LONGEST_UNBROKEN * size)
            if cell.span > 1:
                spanning.append((start, cell.span, max(word, min(full / 2, TEXT_WIDTH / 2))))
                continue
            left = table.align[start] == "left"
            # Words over or among numbers give way, so that the columns of numbers stay even.
            yields = heading or (not left and _WORDS.search(cell.text))
            unbroken = _WRAPPED_WORDS if left else _LONGEST_UNBROKEN
            narrowest = word if yields else max(word, min(full, unbroken * size))
            least[start] = max(least[start], narrowest)
            body[start] = max(body[start], max(word, full * 0.6) if yields else full)
            whole[start] = max(whole[start], body[start], min(full, _WRAPPED_WORDS * size))
    for widths in (least, body, whole):
        for column in range(len(widths)):
            widths[column] += _EDGES + GUTTER * _has_gutter(table, column)
        for start, span, needed in spanning:
            short = max(0.0, needed + _EDGES - sum(widths[start : start + span]))
            widths[start : start + span] = [w + short / span for w in widths[start : start + span]]
    return least, body, whole


def _part(table: Table, size: float, room: float) -> Part:
    least, body, whole = _needs(table, size)
    widths = [width * min(1, room / sum(least)) for width in least]
    for wanted in (body, whole):
        widths = _grow(widths, wanted, room)
    # Two narrow columns at opposite margins are hard to read across.
    target = room if len(widths) > 2 or sum(widths) > room / 2 else 0.6 * room
    numbers = [width for width, side in zip(widths, table.align, strict=True) if side != "left"]
    even = [0 if side == "left" else max(numbers) for side in table.align]
    widths = _grow(widths, even, (target + sum(widths)) / 2)
    spare = (target - sum(widths)) / len(widths)
    return Part(table, tuple(width + spare for width in widths), size)


def _grow(widths: list[float], wanted: Sequence[float], room: float) -> list[float]:
    """Shares out the spare room, first satisfying the columns that lack least."""
    grown = list(widths)
    order = sorted(range(len(widths)), key=lambda column: wanted[column] - widths[column])
    for done, column in enumerate(order):
        share = (room - sum(grown)) / (len(order) - done)
        grown[column] += max(0.0, min(wanted[column] - widths[column], share))
    return grown


def _chunks(table: Table, size: float, room: float) -> list[list[int]]:
    """Runs of about equal width after the first column. They keep a spanning heading whole if
    they can.
    """
    least = _needs(table, size)[0]
    room = max(room - least[0], room / 3)
    covered = {
        column
        for row in table.header
        for start, cell in _starts(row)
        if sum(least[start : start + cell.span]) <= room / 2
        for column in range(start + 1, start + cell.span)
    }
    cuts = [1, *(c for c in range(2, len(least)) if c not in covered), len(least)]

    def packed(limit: float) -> list[list[int]]:
        chunks: list[list[int]] = [[]]
        for start, end in pairwise(cuts):
            if chunks[-1] and sum(least[chunks[-1][0] : end]) > limit:
                chunks.append([])
            chunks[-1] += range(start, end)
        return chunks

    fewest = len(packed(room))
    trials = (packed(room * percent / 100) for percent in range(50, 101, 5))
    return next(chunks for chunks in trials if len(chunks) <= fewest)


def _only(table: Table, columns: list[int]) -> Table:
    kept = set(columns)

    def narrowed(row: Row) -> Row:
        if row.emphasis == "group":
            return row
        spans = ((c, len(kept.intersection(range(s, s + c.span)))) for s, c in _starts(row))
        return replace(row, cells=tuple(replace(c, span=span) for c, span in spans if span))

    return replace(
        table,
        header=tuple(map(narrowed, table.header)),
        rows=tuple(map(narrowed, table.rows)),
        align=tuple(table.align[column] for column in columns),
    )
