"""Labels that keep clear of each other."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from reportgen.figures.drawing.marks import (
    SMALL,
    TEXT,
    Align,
    Box,
    Font,
    Label,
    Markers,
    Points,
    Shape,
    Style,
)
from reportgen.figures.drawing.panel import Panel
from reportgen.palette import GREY

LEADER = Style(GREY, 0.5)
LEADER_LENGTH = 13
_SIDES: tuple[tuple[float, float, Align], ...] = (
    (1, 0, "left"),
    (-1, 0, "right"),
    (0, -1.6, "centre"),
    (0, 1.6, "centre"),
    (0.8, -1.2, "left"),
    (-0.8, 1.2, "right"),
    (0.8, 1.2, "left"),
    (-0.8, -1.2, "right"),
)


@dataclass(frozen=True)
class Callout:
    """A text about one value on an axis."""

    value: float
    text: str
    font: Font = TEXT


def label_points(
    panel: Panel, points: Iterable[tuple[float, float, str]], font: Font = SMALL, gap: float = 4.2
) -> None:
    """Labels each point on a free side, in the order given. One with no room goes without."""
    dots = [mark.points for mark in panel.marks if isinstance(mark, Markers)]
    obstacles = np.vstack([np.empty((0, 2)), *dots])
    taken = [label.box.grown(0.8) for label in panel.labels]
    room = panel.box.grown(1)
    for x, y, text in points:
        for dx, dy, align in _SIDES:
            label = Label(text, panel.x.at(x) + dx * gap, panel.y.at(y) + dy * gap, font, align)
            box = label.box
            if room.holds(box) and not any(map(box.overlaps, taken)) and _clear(box, obstacles):
                panel.labels.append(label)
                taken.append(box.grown(0.8))
                break


def _clear(box: Box, dots: Points) -> bool:
    left, top, right, bottom = box.grown(2)
    return not ((dots > (left, top)) & (dots < (right, bottom))).all(axis=1).any()


def margin_for(callouts: Iterable[Callout]) -> float:
    """The room that `label_right` needs."""
    return LEADER_LENGTH + max(callout.font.width(callout.text) for callout in callouts) + 2


def label_right(panel: Panel, callouts: Sequence[Callout]) -> None:
    """Labels heights in the right margin, moved apart as little as can be, with leader lines."""
    ordered = sorted(callouts, key=lambda callout: -callout.value)
    wanted = [panel.y.at(callout.value) for callout in ordered]
    sizes = [callout.font.size * 1.25 for callout in ordered]
    edge = panel.x.end
    places = _spread(wanted, sizes, panel.y.end - 5, panel.y.start + 5)
    for callout, height, place in zip(ordered, wanted, places, strict=True):
        leader = [(edge + 1, height), (edge + 3, height), (edge + 8, place), (edge + 10.5, place)]
        panel.marks.append(Shape(np.array(leader), LEADER))
        panel.labels.append(Label(callout.text, edge + LEADER_LENGTH, place, callout.font))


def label_above(panel: Panel, callouts: Sequence[Callout], leaders: bool = True) -> None:
    """Labels values of x along the top edge, which needs a sheet with `above` of 12 or more."""
    ordered = sorted(callouts, key=lambda callout: callout.value)
    wanted = [panel.x.at(callout.value) for callout in ordered]
    sizes = [callout.font.width(callout.text) + 9 for callout in ordered]
    places = _spread(wanted, sizes, panel.x.start - 4, panel.x.end + 4)
    for callout, across, place, size in zip(ordered, wanted, places, sizes, strict=True):
        label = Label(callout.text, place, panel.y.end - 9, callout.font, "centre")
        nearest = min(max(across, place - size / 2 + 8), place + size / 2 - 8)
        leader = [(across, panel.y.end), (nearest, panel.y.end - 4)]
        if leaders:
            panel.marks.append(Shape(np.array(leader), replace(LEADER, stroke=callout.font.colour)))
        panel.labels.append(label)


def _spread(wanted: list[float], sizes: list[float], low: float, high: float) -> list[float]:
    """Centres for things of these sizes, in order: neighbours that collide move as one block."""
    blocks: list[tuple[list[int], float]] = []
    for index in range(len(wanted)):
        members = [index]
        while True:
            lengths = np.array([sizes[member] for member in members])
            offsets = np.cumsum(lengths) - lengths / 2
            ideal = float(np.mean([wanted[member] for member in members] - offsets))
            start = max(low, min(ideal, high - lengths.sum()))
            if not blocks or blocks[-1][1] + sum(sizes[m] for m in blocks[-1][0]) <= start:
                break
            members = blocks.pop()[0] + members
        blocks.append((members, start))
    return [
        start + sum(sizes[members[0] : member]) + sizes[member] / 2
        for members, start in blocks
        for member in members
    ]
