"""Places panels in rows and columns by arithmetic, and draws their axes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from reportgen.figures.drawing.axis import Axis, Scale
from reportgen.figures.drawing.lettering import shortened
from reportgen.figures.drawing.marks import HEADING, QUIET, Box, Label, Mark, Style, segment
from reportgen.figures.drawing.panel import Panel
from reportgen.palette import HAIRLINE, INK, SLATE

LINE = 13
"""The height of a line of a key, a title or a row of ticks."""
EDGE = 2
GUTTER = 10
GRIDLINE = Style(HAIRLINE, 0.5)
BASELINE = Style(SLATE, 0.6)
FEATURED = replace(QUIET, colour=INK, bold=True)


@dataclass(frozen=True)
class Frame:
    """A panel before it has a place. `note` stands opposite the title."""

    x: Axis
    y: Axis
    title: str = ""
    note: str = ""


class Grid:
    """Panels of one size. An axis title is written once for the neighbours that share it."""

    def __init__(
        self, frames: Sequence[Frame], columns: int, room: Box, height: float, shared: bool
    ) -> None:
        self._frames, self._columns, self._shared = frames, columns, shared
        cells, rows = range(len(frames)), math.ceil(len(frames) / columns)
        head = LINE + 3 if any(frame.title or frame.note for frame in frames) else 4
        feet = [max(map(self._foot, cells[row * columns :][:columns])) for row in range(rows)]
        if shared:
            feet[:-1] = [5] * (rows - 1)
        self._height = min(height, (room.bottom - room.top - sum(feet)) / rows - head)
        self._margins = [max(map(self._margin, cells[c::columns])) for c in range(columns)]
        width = (room.right - room.left - sum(self._margins)) / columns - GUTTER
        self.panels = []
        for cell, frame in enumerate(frames):
            row, column = divmod(cell, columns)
            x = room.left + sum(self._margins[: column + 1]) + column * (width + GUTTER)
            y = room.top + head + row * (head + self._height) + sum(feet[:row])
            scales = Scale(frame.x, x, x + width), Scale(frame.y, y + self._height, y)
            self.panels.append(Panel(frame.title, *scales))
        self.bottom = room.top + rows * (head + self._height) + sum(feet)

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
        title, below = self._frames[cell].x.title, self._frames[cell + self._columns :]
        return "" if below and below[0].x.title == title else title

    def _y_title(self, cell: int) -> str:
        title = self._frames[cell].y.title
        return "" if cell % self._columns and self._frames[cell - 1].y.title == title else title

    def _foot(self, cell: int) -> float:
        ticks = LINE + 4 if self._frames[cell].x.wording else 4
        return ticks + (LINE - 2 if self._x_title(cell) else 0)

    def _margin(self, cell: int) -> float:
        ticks = self._frames[cell].y.ticks(self._height, True) if self._y_labelled(cell) else ()
        widest = max((QUIET.width(text) + 4 for _, text in ticks), default=0)
        return EDGE + widest + (LINE if self._y_title(cell) else 0)

    def _y_axis(self, cell: int, panel: Panel) -> Iterator[Mark]:
        left, top, right, bottom = panel.box
        for value, text in panel.y.axis.ticks(self._height, True):
            y = panel.y.at(value)
            yield segment(left, y, right, y, GRIDLINE)
            if self._y_labelled(cell):
                yield Label(text, left - 4, y, QUIET, "right")
        if title := shortened(self._y_title(cell), self._height + 14, QUIET.size):
            x = left - self._margins[cell % self._columns] + EDGE + 4
            yield Label(title, x, (top + bottom) / 2, QUIET, upright=True)

    def _x_axis(self, cell: int, panel: Panel) -> Iterator[Mark]:
        left, _, right, bottom = panel.box
        yield segment(left, bottom, right, bottom, BASELINE)
        for value, text in panel.x.axis.ticks(right - left, False):
            x = panel.x.at(value)
            font = FEATURED if value == panel.x.axis.featured else QUIET
            half = font.width(text) / 2
            yield segment(x, bottom, x, bottom + 2.5, BASELINE)
            # A label that would reach the next panel's, or the edge of the sheet, is left out.
            lowest = left - self._margins[cell % self._columns] - (cell % self._columns > 0)
            if self._x_labelled(cell) and lowest <= x - half and x + half <= right + GUTTER - 2:
                yield Label(text, x, bottom + 9, font, "centre")
        if title := shortened(self._x_title(cell), right - left + 8, QUIET.size):
            yield Label(title, (left + right) / 2, bottom + 20.5, QUIET, "centre")


def _heading(frame: Frame, box: Box) -> Iterator[Label]:
    room, y = box.right - box.left, box.top - 9
    if title := shortened(frame.title, room + GUTTER - EDGE, HEADING.size, bold=True):
        yield Label(title, box.left, y, HEADING)
    # A note may hold a number, so it is given whole or not at all.
    if frame.note and QUIET.width(frame.note) <= room - HEADING.width(title) - 6:
        yield Label(frame.note, box.right, y + 0.3, QUIET, "right")
