"""Reads a figure back from its marks, as a person with a ruler would."""

from itertools import combinations

from reportgen.figures.drawing.marks import Box, Label, Markers, Shape
from reportgen.figures.drawing.sheet import MAX_HEIGHT, WIDTH


def texts(sheet):
    return [mark.text for mark in sheet.marks() if isinstance(mark, Label)]


def panel_titled(sheet, title):
    return next(panel for panel in sheet.panels if panel.title == title)


def _values(panel, points):
    x = panel.x.axis.low + (points[:, 0] - panel.x.start) / panel.x.unit
    y = panel.y.axis.low + (points[:, 1] - panel.y.start) / panel.y.unit
    return x, y


def _marks(panel, kind, style):
    marks = [*panel.ground, *panel.marks]
    return [mark for mark in marks if isinstance(mark, kind) and style in (None, mark.style)]


def dots(panel, style=None, marker=None):
    """The x values and the y values of the markers in this style, or of this shape."""
    marks = [m for m in _marks(panel, Markers, style) if marker in (None, m.style.marker)]
    pairs = [pair for mark in marks for pair in zip(*_values(panel, mark.points), strict=True)]
    return [x for x, _ in pairs], [y for _, y in pairs]


def lines(panel, style):
    """The x values and the y values of each unbroken line."""
    return [_values(panel, mark.points) for mark in _marks(panel, Shape, style)]


def boxes(panel, style):
    """Each bar's or area's least x, greatest x, least y and greatest y."""
    return [(min(x), max(x), min(y), max(y)) for x, y in lines(panel, style)]


def layout_faults(sheet):
    marks = list(sheet.marks())
    canvas = Box(0, 0, WIDTH, sheet.height)
    labels = [(mark.text, mark.box) for mark in marks if isinstance(mark, Label) and mark.text]
    faults = [f"'{text}' is clipped" for text, box in labels if not canvas.holds(box)]
    faults += [
        f"'{a}' overlaps '{b}'" for (a, p), (b, q) in combinations(labels, 2) if p.overlaps(q)
    ]
    for mark in marks:
        if not isinstance(mark, Label):
            (left, top), (right, bottom) = mark.points.min(axis=0), mark.points.max(axis=0)
            if not canvas.holds(Box(left, top, right, bottom)):
                faults.append(f"a mark in {mark.style} is off the canvas")
    for panel in sheet.panels:
        left, top, right, bottom = panel.box
        if right - left < 40 or bottom - top < 20:
            faults.append(f"the panel '{panel.title}' is too small to read")
    if sheet.height > MAX_HEIGHT:
        faults.append("it is taller than a page")
    return faults
