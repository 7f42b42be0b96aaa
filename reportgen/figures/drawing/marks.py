"""The three things that can be painted: a shape, a set of markers and a label."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reportgen.document.palette import INK, SLATE
from reportgen.figures.drawing.lettering import CAP_HEIGHT, DESCENT, text_width

Points = NDArray[np.float64]
Align = Literal["left", "centre", "right"]
Marker = Literal["circle", "square", "diamond", "cross", "up", "down", "left", "right"]

_TURN = np.linspace(0, 2 * np.pi, 20, endpoint=False)
_ARROW = np.array([(0, -0.65), (0.6, 0.45), (-0.6, 0.45)])
_CROSS_ARM = np.array([(0, 0), (0.5, 0.5)])
MARKER_OUTLINES: dict[Marker, Points] = {
    "circle": 0.5 * np.column_stack([np.cos(_TURN), np.sin(_TURN)]),
    "square": 0.45 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]),
    "diamond": 0.65 * np.array([(0, -1), (1, 0), (0, 1), (-1, 0)]),
    "cross": np.vstack([_CROSS_ARM * way for way in [(1, 1), (1, -1), (-1, -1), (-1, 1)]]),
    "up": _ARROW,
    "down": -_ARROW,
    "left": _ARROW[:, ::-1],
    "right": -_ARROW[:, ::-1],
}
"""For a marker of size 1."""


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def corners(self) -> Points:
        left, top, right, bottom = self
        return np.array([(left, top), (right, top), (right, bottom), (left, bottom)])

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def overlaps(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom

    def holds(self, other: "Box") -> bool:
        across = self.left <= other.left and other.right <= self.right
        return across and self.top <= other.top and other.bottom <= self.bottom


@dataclass(frozen=True)
class Style:
    """How a line, an area or a marker looks. Colours are opaque, so the order of marks matters."""

    stroke: str | None = None
    width: float = 1.0
    dash: tuple[float, ...] = ()
    fill: str | None = None
    marker: Marker | None = None
    size: float = 4.0


@dataclass(frozen=True)
class Font:
    size: float = 9.0
    colour: str = INK
    bold: bool = False

    def width(self, text: str) -> float:
        return text_width(text, self.size, self.bold)


TEXT = Font()
STRONG = Font(bold=True)
HEADING = Font(9.5, bold=True)
QUIET = Font(8.5, SLATE)
SMALL = Font(7.5, SLATE)


@dataclass(frozen=True, eq=False)
class Shape:
    points: Points
    style: Style
    closed: bool = False


@dataclass(frozen=True, eq=False)
class Markers:
    points: Points
    style: Style

    @property
    def outline(self) -> Points:
        return MARKER_OUTLINES[self.style.marker or "circle"] * self.style.size


@dataclass(frozen=True)
class Label:
    """One line of text. `y` is the middle of its capitals; an upright label is centred on both."""

    text: str
    x: float
    y: float
    font: Font = TEXT
    align: Align = "left"
    upright: bool = False

    @property
    def origin(self) -> tuple[float, float]:
        """Where its baseline starts."""
        length, drop = self.font.width(self.text), self.font.size * CAP_HEIGHT / 2
        if self.upright:
            return self.x + drop, self.y + length / 2
        return self.x - length * {"left": 0, "centre": 0.5, "right": 1}[self.align], self.y + drop

    @property
    def box(self) -> Box:
        (x, y), length = self.origin, self.font.width(self.text)
        rise, descent = self.font.size * (CAP_HEIGHT + 0.05), self.font.size * DESCENT
        if self.upright:
            return Box(x - rise, y - length, x + descent, y)
        return Box(x, y - rise, x + length, y + descent)


Mark = Shape | Markers | Label


def segment(x0: float, y0: float, x1: float, y1: float, style: Style) -> Shape:
    return Shape(np.array([(x0, y0), (x1, y1)], dtype=float), style)


def rectangle(box: Box, style: Style) -> Shape:
    return Shape(box.corners, style, closed=True)
