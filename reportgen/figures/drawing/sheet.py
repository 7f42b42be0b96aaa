"""A whole figure: a key, a grid of panels with their axes, and a footnote."""

import math
from collections.abc import Iterator, Sequence
from contextvars import ContextVar

import numpy as np

from reportgen.figures.drawing.grid import EDGE, LINE, Frame, Grid
from reportgen.figures.drawing.lettering import shortened
from reportgen.figures.drawing.marks import (
    QUIET,
    Box,
    Font,
    Label,
    Mark,
    Markers,
    Style,
    rectangle,
    segment,
)
from reportgen.figures.drawing.panel import OFF_SCALE
from reportgen.language.language import Language

POINTS_PER_INCH = 72
WIDTH = 6.5 * POINTS_PER_INCH
MAX_HEIGHT = 8 * POINTS_PER_INCH
SCREEN_HEIGHT = 194
"""Enlarged to the width of a slide, a sheet this tall leaves room for a caption."""
ON_SCREEN = ContextVar("ON_SCREEN", default=False)
"""While it is set, every sheet takes the shape of a slide."""
_MOST_STRETCH = 1.6
KEY_FONT = Font(8.5)

Key = Sequence[tuple[str, Style]]


class Sheet:
    """Lays the frames out in rows, as `panels` to draw on.

    `height` is each panel's, and shrinks if the sheet would be too tall for a page. `left`, `right`
    and `above` keep room round the grid for the figure's own labels.
    Frames that are `shared` have the same axes, which are labelled only on the outside.
    """

    def __init__(
        self,
        language: Language,
        frames: Sequence[Frame],
        *,
        alt: str,
        height: float,
        columns: int = 1,
        key: Key = (),
        footnote: str = "",
        left: float = 0,
        right: float = 0,
        above: float = 0,
        shared: bool = False,
    ) -> None:
        self._language = language
        self.alt = alt
        self.key = key
        self.footnote = footnote
        self._key, key_height = _key(key)
        tallest = MAX_HEIGHT
        if ON_SCREEN.get():
            tallest, height = SCREEN_HEIGHT, height * _MOST_STRETCH
        room = Box(left, EDGE + key_height + above, WIDTH - right, tallest - LINE - 1)
        self._grid = Grid(language, frames, columns, room, height, shared)
        self.panels = self._grid.panels

    @property
    def height(self) -> int:
        return math.ceil(self._grid.bottom + (LINE if self.footnote or self._clipped else 0))

    def marks(self) -> Iterator[Mark]:
        """In the order of painting."""
        yield from self._key
        for panel in self.panels:
            yield from panel.ground
        yield from self._grid.axes()
        for panel in self.panels:
            yield from panel.marks
            yield from panel.labels
        x, y = float(EDGE), self._grid.bottom + LINE / 2
        if self._clipped:
            warning = Label(self._language.say("Beyond the axis."), x + 10, y, QUIET)
            yield from (Markers(np.array([(x + 4, y)]), OFF_SCALE), warning)
            x = warning.box.right + 6
        if self.footnote:
            yield Label(shortened(self.footnote, WIDTH - x - EDGE, QUIET.size), x, y, QUIET)

    @property
    def _clipped(self) -> bool:
        return any(panel.clipped for panel in self.panels)


def _key(key: Key) -> tuple[list[Mark], float]:
    """Its marks, and its height."""
    marks: list[Mark] = []
    x, y = float(EDGE), EDGE + 5.0
    for name, style in key:
        text = shortened(name, WIDTH / 2, KEY_FONT.size)
        swatch = 18 if _is_line(style) else 9
        length = swatch + 4 + KEY_FONT.width(text)
        if x + length > WIDTH - EDGE:
            x, y = EDGE, y + LINE - 1
        marks += [*_swatch(style, x, y, swatch), Label(text, x + swatch + 4, y, KEY_FONT)]
        x += length + 12
    return marks, y + 8 if key else 0


def _is_line(style: Style) -> bool:
    return style.width > 1 if style.marker else not style.fill


def _swatch(style: Style, x: float, y: float, length: float) -> Iterator[Mark]:
    if style.fill and not style.marker:
        yield rectangle(Box(x, y - 4, x + length, y + 4), style)
    elif _is_line(style):
        yield segment(x, y, x + length, y, style)
    if style.marker:
        yield Markers(np.array([(x + length / 2, y)]), style)
