"""What each thing looks like, in every figure. Each differs by shape or shade as well as hue."""

from reportgen.document.palette import (
    GREEN,
    GREY,
    INK,
    NAVY,
    ORANGE,
    PURPLE,
    SKY,
    SLATE,
    TEAL,
    VERMILION,
    WHITE,
    YELLOW,
    tint,
)
from reportgen.figures.drawing.marks import Font, Style

RUN_BAR = Style(fill=tint(NAVY, 0.45))
LINE_BAR = Style(fill=NAVY)
LEFT_OUT_BAR = Style(NAVY, 0.8, fill=WHITE)
RUN_LINE = Style(NAVY, 1.1, fill=NAVY, marker="circle", size=2.4)
RUN_DOT = Style(fill=NAVY, marker="circle", size=4.4)
KNOWN_LINE = Style(SLATE, 0.8)
NO_COUNT = Style(SLATE, 0.8, marker="cross", size=3.2)

FORECAST = Style(WHITE, 0.8, fill=INK, marker="diamond", size=7)
FORECAST_LINE = Style(INK, 1)
FORECAST_FONT = Font(10, NAVY, bold=True)
RANGE = Style(fill=tint(TEAL, 0.35))
MIDDLE_HALF = Style(fill=TEAL)
WASH = Style(fill=tint(TEAL, 0.125))
RANGE_FONT = Font(9, TEAL)

HINDCAST_LINE = Style(TEAL, 1.1, (3, 1.5), WHITE, "diamond", 3.6)
HINDCAST = Style(TEAL, 1, fill=WHITE, marker="diamond", size=6)
FITTED_LINE = Style(TEAL, 1.4, (4, 1.5))
ESTIMATE = Style(TEAL, 1.5)
DENSITY = Style(TEAL, 1.3, fill=WASH.fill)

CASE = Style(WHITE, 0.4, fill=NAVY, marker="circle", size=4)
UNCOUNTED = Style(GREY, 0.8, fill=WHITE, marker="circle", size=3.8)
FLAGGED = Style(WHITE, 0.4, fill=VERMILION, marker="square", size=5.2)
FLAGGED_FONT = Font(7.5, VERMILION, bold=True)

REFERENCE = Style(SLATE, 0.7)
LIMIT = Style(VERMILION, 0.7, (3, 2))
MEAN = Style(NAVY, 1.1, (1.2, 1.6))
GOAL = Style(VERMILION, 1.2, (5, 2.5))
GOAL_FONT = Font(9, VERMILION, bold=True)

LINES = (
    Style(TEAL, 1.2),
    Style(VERMILION, 1.2, (5, 2)),
    Style(ORANGE, 1.4, (1.3, 1.5)),
    Style(PURPLE, 1.2, (6, 1.5, 1.2, 1.5)),
    Style(SKY, 1.4, (2.8, 1.5)),
    Style(NAVY, 1, (9, 2)),
)
"""For several series in one panel."""

LAYERS = tuple(
    Style(fill=colour)
    for colour in (
        tint(SKY, 0.4),
        NAVY,
        tint(ORANGE, 0.9),
        tint(TEAL, 0.95),
        tint(PURPLE, 0.6),
        tint(VERMILION, 0.85),
        tint(YELLOW, 0.4),
        tint(GREEN, 0.7),
    )
)
"""For stacked bars: each has a grey of its own, and they are light and dark by turns."""
OTHER_LAYER = Style(fill=tint(INK, 13 / 16))
