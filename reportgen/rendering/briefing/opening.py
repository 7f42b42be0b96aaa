"""Arranging the opening pages, so that a few lines do not get the last of them to themselves."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from itertools import product

from reportgen.document.blocks import Block, Document, Heading, PageBreak, Paragraph, Span
from reportgen.layout.look import TEXT_WIDTH
from reportgen.layout.pages import Pages

LAYOUTS = ("plain", "totals-overleaf", "contents-overleaf", "no-contents")
"""Those that the template offers, the best first."""
_LINE = Paragraph((Span("A line"),))
_SPARE_LINES = (18, 24)
"""A page holds about 31. The most that the last page should have room for, and the most it may."""


def best_layout(
    composed: Callable[[str], Document], later: Sequence[Block], page_height: float
) -> str:
    """The first that needs no more pages, and leaves the last one well filled.

    `later` are the blocks that follow, whose headings give the contents their length.
    """
    tail: list[Block] = [PageBreak(), *(each for each in later if isinstance(each, Heading))]

    def length(document: Document, *blocks: Block) -> int:
        return Pages(replace(document, blocks=blocks), TEXT_WIDTH, page_height).count

    def is_filled(opening: Document, count: int, spare: int) -> bool:
        is_one_page = count == length(opening, *tail)
        return is_one_page or length(opening, *opening.blocks, *[_LINE] * spare, *tail) > count

    @cache
    def trial(layout: str) -> tuple[Document, int]:
        opening = composed(layout)
        return opening, length(opening, *opening.blocks, *tail)

    for spare, layout in product(_SPARE_LINES, LAYOUTS):
        opening, count = trial(layout)
        if count <= trial(LAYOUTS[0])[1] and is_filled(opening, count, spare):
            return layout
    return LAYOUTS[0]
