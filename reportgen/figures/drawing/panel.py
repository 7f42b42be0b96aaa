"""One plot. Its methods take data values; an unknown value leaves a gap."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from reportgen.document.palette import VERMILION, WHITE
from reportgen.figures.drawing.axis import Scale
from reportgen.figures.drawing.marks import (
    Box,
    Label,
    Mark,
    Marker,
    Markers,
    Points,
    Shape,
    Style,
    rectangle,
    segment,
)

Series = Sequence[float | None] | NDArray[np.float64]
OFF_SCALE = Style(WHITE, 0.5, fill=VERMILION, marker="up", size=6)


@dataclass
class Panel:
    """Whatever lies beyond an axis is drawn at its end, and marked there with an arrowhead."""

    title: str
    x: Scale
    y: Scale
    ground: list[Shape] = field(default_factory=list)
    """Painted under the gridlines."""
    marks: list[Mark] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    """Painted over all the marks."""
    clipped: bool = False

    @property
    def box(self) -> Box:
        return Box(self.x.start, self.y.end, self.x.end, self.y.start)

    def points(self, x: Series, y: Series) -> Points:
        return np.column_stack([self.x.positions(_array(x)), self.y.positions(_array(y))])

    def line(self, x: Series, y: Series, style: Style) -> None:
        """With a dot at each value if the style has a marker, and at any value between gaps."""
        for run in _unbroken(self.points(x, y)):
            if len(run) > 1:
                self.marks.append(Shape(run, style))
            elif not style.marker:
                self.marks.append(Markers(run, Style(fill=style.stroke, size=style.width + 1.5)))
        if style.marker:
            self.dots(x, y, style)
        else:
            self._mark_off_scale(_array(x), _array(y))

    def dots(self, x: Series, y: Series, style: Style) -> None:
        points = self.points(x, y)
        shown = ~np.isnan(points).any(axis=1) & ~self._mark_off_scale(_array(x), _array(y))
        if shown.any():
            self.marks.append(Markers(points[shown], style))

    def curve(self, x: Series, y: Series, style: Style) -> None:
        """A smooth function, cut off at the axes. A style with a fill fills it down to zero."""
        across, up = _array(x), _array(y)
        low, high = max(self.x.axis.low, across[0]), min(self.x.axis.high, across[-1])
        if low >= high:
            return
        kept = np.concatenate([[low], across[(across > low) & (across < high)], [high]])
        heights = np.interp(kept, across, up)
        if style.fill:
            self.band(kept, np.zeros_like(kept), heights, Style(fill=style.fill))
        if style.stroke:
            points = self.points(kept, np.where(heights > self.y.axis.high, np.nan, heights))
            self.marks += [Shape(run, style) for run in _unbroken(points) if len(run) > 1]

    def band(self, x: Series, lower: Series, upper: Series, style: Style) -> None:
        outline = np.vstack([self.points(x, lower), self.points(x, upper)[::-1]])
        self.marks.append(Shape(outline, style, closed=True))

    def area(self, x0: float, x1: float, y0: float, y1: float, style: Style) -> None:
        self.marks.append(rectangle(self._box(x0, x1, y0, y1), style))

    def shade(self, x0: float, x1: float, y0: float, y1: float, style: Style) -> None:
        """An area behind everything else."""
        self.ground.append(rectangle(self._box(x0, x1, y0, y1), style))

    def columns(
        self, x: Series, y: Series, style: Style, base: Series | None = None, width: float = 0.74
    ) -> None:
        """Upright bars from `base`, or from zero. `width` is in the units of x."""
        # Gaps of less than a pixel between bars would show as stripes.
        half = 0.5 if self.x.unit < 2.5 and width < 1 else min(width, 26 / self.x.unit) / 2
        across, tops = _array(x), _array(y)
        bottoms = np.where(np.isnan(tops), np.nan, 0 if base is None else _array(base))
        for at, bottom, top in zip(across.tolist(), bottoms.tolist(), tops.tolist(), strict=True):
            if abs(top - bottom) > 0:
                self.area(at - half, at + half, bottom, top, style)
        self._mark_off_scale(np.tile(across, 2), np.concatenate([tops, bottoms]))

    def bar(self, x0: float, x1: float, y: float, thickness: float, style: Style) -> None:
        """A level bar, so many points thick."""
        half = thickness / 2 / abs(self.y.unit)
        self.area(x0, x1, y - half, y + half, style)
        self._mark_off_scale(np.array([x0, x1]), np.array([y, y]))

    def level(self, y: float, style: Style, start: float = -np.inf) -> None:
        self.marks.append(segment(self.x.at(start), self.y.at(y), self.x.end, self.y.at(y), style))

    def upright(self, x: float, style: Style, end: float = np.inf) -> None:
        self.marks.append(segment(self.x.at(x), self.y.start, self.x.at(x), self.y.at(end), style))

    def diagonal(self, style: Style) -> None:
        """The line on which y equals x."""
        ends = max(self.x.axis.low, self.y.axis.low), min(self.x.axis.high, self.y.axis.high)
        self.line(ends, ends, style)

    def _box(self, x0: float, x1: float, y0: float, y1: float) -> Box:
        return Box(self.x.at(x0), self.y.at(y1), self.x.at(x1), self.y.at(y0))

    def _mark_off_scale(self, x: NDArray[np.float64], y: NDArray[np.float64]) -> NDArray[np.bool_]:
        beyond: dict[Marker, NDArray[np.bool_]] = {
            "up": y > self.y.axis.high,
            "down": y < self.y.axis.low,
            "right": x > self.x.axis.high,
            "left": x < self.x.axis.low,
        }
        marked, whole = np.zeros(len(x), dtype=bool), ~np.isnan(x + y)
        for way, lost in beyond.items():
            if (new := lost & whole & ~marked).any():
                self.marks.append(
                    Markers(self.points(x[new], y[new]), replace(OFF_SCALE, marker=way))
                )
                marked |= new
                self.clipped = True
        return marked


def _array(series: Series) -> NDArray[np.float64]:
    return np.asarray(series, dtype=float)


def _unbroken(points: Points) -> Iterator[Points]:
    gaps = np.flatnonzero(np.isnan(points).any(axis=1))
    for before, after in pairwise([-1, *gaps, len(points)]):
        if after > before + 1:
            yield points[before + 1 : after]
