"""Places panels in rows and columns by arithmetic, and draws their axes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from reportgen.document.palette import HAIRLINE, INK, SLATE
from reportgen.figures.drawing.axis import Axis, Scale
from reportgen.figures.drawing.lettering import shortened
from reportgen.figures.drawing.marks import HEADING, QUIET, Box, Label, Mark, Style, segment
from reportgen.figures.drawing.panel import Panel
from reportgen.language.language import Language

LINE = 13
"""The height of a line of a key, a title or a row of ticks."""
EDGE = 2
GUTTER = 10
GRIDLINE = Style(HAIRLINE, 0.5)
BASELINE = Style(SLATE, 0.6)
FEATURED = replace(QUIET, colour=INK, bold=True)


@dataclass(frozen=True)
class Frame:
    """A panel before it has a place. `note` follows the title, if there is room."""

    x: Axis
    y: Axis
    title: str = ""
    note: str = ""
    wide: bool = False
    """Whether it takes the rest of its row, if it is the last."""


class Grid:
    """Panels of one size. An axis title is written once for the neighbours that share it."""

    def __init__(
        self,
        language: Language,
        frames: Sequence[Frame],
        columns: int,
        room: Box,
        height: float,
        shared: bool,
    ) -> None:
        self._language = language
        self._frames, self._columns, self._shared = frames, columns, shared
        cells, rows = range(len(frames)), math.ceil(len(frames) / columns)
        by_row = [cells[row * columns :][:columns] for row in range(rows)]
        heads = [max(map(self._head, row)) for row in by_row]
        feet = [max(map(self._foot, row)) for row in by_row]
        feet[:-1] = [
            5 if shared else foot + (3 if head > LINE else -2)
            for foot, head in zip(feet, heads[1:], strict=False)
        ]
        self._height = min(height, (room.bottom - room.top - sum(heads) - sum(feet)) / rows)
        self._margins = [max(map(self._margin, cells[c::columns])) for c in range(columns)]
        width = (room.right - room.left - sum(self._margins)) / columns - GUTTER
        self.panels = []
        for cell, frame in enumerate(frames):
            row, column = divmod(cell, columns)
            x = room.left + sum(self._margins[: column + 1]) + column * (width + GUTTER)
            y = room.top + sum(heads[: row + 1]) + row * self._height + sum(feet[:row])
            end = room.right - GUTTER if frame.wide and cell == cells[-1] else x + width
            scales = Scale(frame.x, x, end), Scale(frame.y, y + self._height, y)
            self.panels.append(Panel(frame.title, *scales))
        self.bottom = room.top + sum(heads) + rows * self._height + sum(feet)

    def axes(self) -> Iterator[Mark]:
        for cell, (frame, panel) in enumerate(zip(self._frames, self.panels, strict=True)):
            yield from _heading(frame, panel.box)
            yield from self._y_axis(cell, panel)
            yield from self._x_axis(cell, panel)

    def _x_labelled(self, cell: int) -> bool:
        return not self._shared or cell + self._columns >= len(self._frames)

    def _y_labelled(self, cell: int) -> bool:
        return not self._shared or cell % self._columns == 0

    def _x_title(self, cell: int) -> str:
        frames, columns = self._frames, self._columns
        alike = all(frame.x.title == frames[n % columns].x.title for n, frame in enumerate(frames))
        over_wide = frames[-1].wide and cell // columns < (len(frames) - 1) // columns
        covered = cell + columns < len(frames) or over_wide
        return "" if alike and covered else frames[cell].x.title

    def _y_title(self, cell: int) -> str:
        title = self._frames[cell].y.title
        return "" if cell % self._columns and self._frames[cell - 1].y.title == title else title

    def _head(self, cell: int) -> float:
        return LINE + 3 if self._frames[cell].title or self._frames[cell].note else 4

    def _foot(self, cell: int) -> float:
        ticks = LINE + 4 if self._frames[cell].x.wording else 4
        return ticks + (LINE - 2 if self._x_title(cell) else 0)

    def _margin(self, cell: int) -> float:
        ticks = (
            self._frames[cell].y.ticks(self._language, self._height, True)
            if self._y_labelled(cell)
            else ()
        )
        widest = max((QUIET.width(text) + 4 for _, text in ticks), default=2)
        return EDGE + widest + (LINE if self._y_title(cell) else 0)

    def _y_axis(self, cell: int, panel: Panel) -> Iterator[Mark]:
        left, top, right, bottom = panel.box
        for value, text in panel.y.axis.ticks(self._language, self._height, True):
            y = panel.y.at(value)
            yield segment(left, y, right, y, GRIDLINE)
            if self._y_labelled(cell):
                yield Label(text, left - 4, y, QUIET, "right")
        if len({frame.y.title for frame in self._frames}) == 1:
            if cell:
                return
            bottom = self.panels[-1].box.bottom
        if title := shortened(self._y_title(cell), bottom - top + 14, QUIET.size):
            x = left - self._margins[cell % self._columns] + EDGE + 4
            yield Label(title, x, (top + bottom) / 2, QUIET, upright=True)

    def _x_axis(self, cell: int, panel: Panel) -> Iterator[Mark]:
        left, _, right, bottom = panel.box
        yield segment(left, bottom, right, bottom, BASELINE)
        for value, text in panel.x.axis.ticks(self._language, right - left, False):
            x = panel.x.at(value)
            font = FEATURED if value == panel.x.axis.featured else QUIET
            half = font.width(text) / 2
            yield segment(x, bottom, x, bottom + 2.5, BASELINE)
            # A label at either end leans inwards to stay in its own cell, or else is left out.
            first = left - self._margins[cell % self._columns] + half
            place = min(max(x, first), right + GUTTER - EDGE - half)
            if self._x_labelled(cell) and abs(place - x) < 4:
                yield Label(text, place, bottom + 9, font, "centre")
        if title := shortened(self._x_title(cell), right - left + 8, QUIET.size):
            yield Label(title, (left + right) / 2, bottom + 20.5, QUIET, "centre")


def _heading(frame: Frame, box: Box) -> Iterator[Label]:
    x, y, end = box.left, box.top - 9, box.right + GUTTER - EDGE
    if title := shortened(frame.title, end - x, HEADING.size, bold=True):
        yield Label(title, x, y, HEADING)
        x += HEADING.width(title) + 5
    # A note may hold a number, so it is given whole or not at all.
    note = frame.note if title else frame.note[:1].upper() + frame.note[1:]
    if note and x + QUIET.width(note) <= end:
        yield Label(note, x, y + 0.32, QUIET)
