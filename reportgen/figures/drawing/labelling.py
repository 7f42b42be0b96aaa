"""Labels that keep clear of each other."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from reportgen.document.palette import GREY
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
    """Labels each point on a free side, in the order given. One with no room goes without.

    A label never covers a dot, a heavy line or another label, and crosses a light line only for
    want of a better place.
    """
    solid, lines = _obstacles(panel)
    taken = [label.box.grown(1.2) for label in panel.labels]
    room = panel.box.grown(1)
    for x, y, text in points:
        across, down = panel.x.at(x), panel.y.at(y)
        chosen = None
        for dx, dy, align in _SIDES:
            label = Label(text, across + dx * gap, down + dy * gap, font, align)
            box = label.box
            if not room.holds(box) or any(map(box.overlaps, taken)) or _covers(box.grown(2), solid):
                continue
            if not _covers(box.grown(0.5), lines):
                chosen = label
                break
            chosen = chosen or label
        if chosen:
            panel.labels.append(chosen)
            taken.append(chosen.box.grown(1.2))


def _obstacles(panel: Panel) -> tuple[Points, Points]:
    """Points on the dots and heavy lines, and points on the light lines."""
    solid, light = [np.empty((0, 2))], [np.empty((0, 2))]
    for mark in panel.marks:
        if isinstance(mark, Markers):
            solid.append(mark.points)
        elif isinstance(mark, Shape) and not mark.closed:
            (solid if mark.style.width > 1 else light).append(_along(mark.points))
    return np.vstack(solid), np.vstack(light)


def _along(line: Points) -> Points:
    """Points close together on the line."""
    distances = np.concatenate([[0], np.hypot(*np.diff(line, axis=0).T).cumsum()])
    steps = np.arange(0, distances[-1], 2)
    return np.column_stack([np.interp(steps, distances, column) for column in line.T])


def _covers(box: Box, points: Points) -> bool:
    return bool(((points > box[:2]) & (points < box[2:])).all(axis=1).any())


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
