"""Panels with a row for each thing, and columns of text beside them. Row n stands at y = -n."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from reportgen.figures.drawing.axis import Axis, unmarked
from reportgen.figures.drawing.lettering import shortened
from reportgen.figures.drawing.marks import QUIET, Align, Font, Label
from reportgen.figures.drawing.panel import Panel


def rows_axis(count: int) -> Axis:
    return unmarked(0.4 - count, 0.5)


@dataclass(frozen=True)
class RowText:
    cells: tuple[tuple[str, Font], ...]
    heading: str

    @property
    def width(self) -> float:
        return max(QUIET.width(self.heading), *(font.width(text) for text, font in self.cells))

    def write(self, panel: Panel, x: float, align: Align) -> None:
        """A heading needs a sheet with `above` of 10 or more."""
        if self.heading:
            panel.labels.append(Label(self.heading, x, panel.y.end - 7, QUIET, align))
        for row, (text, font) in enumerate(self.cells):
            fitted = replace(font, size=min(font.size, abs(panel.y.unit)))
            panel.labels.append(Label(text, x, panel.y.at(-row), fitted, align))


def text_column(
    texts: Sequence[str], fonts: Sequence[Font], room: float, heading: str = ""
) -> RowText:
    cells = zip(texts, fonts, strict=True)
    return RowText(tuple((shortened(t, room, f.size, f.bold), f) for t, f in cells), heading)
