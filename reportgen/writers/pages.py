"""Where the pages will break, which Word works out only when it opens the file.

Knowing it, we can fill in the contents, and arrange the figures so that no page is half empty.
Nothing is pinned to a page, so a wrong guess, or an edit in Word, costs only some white space.
"""

from collections import deque
from dataclasses import dataclass, replace
from functools import cached_property

from reportgen.document.blocks import (
    Block,
    Box,
    Contents,
    Document,
    FigureBlock,
    Heading,
    PageBreak,
    Paragraph,
    TableBlock,
)
from reportgen.writers.heights import Strip, contents_strips, stacked, strips

_MARGIN_OF_ERROR = 10.0
_SMALL_GAP, _WIDE_GAP = 0.12, 0.3
"""Parts of a page. A small gap is left, and a wide one is worth smaller figures or a cut table."""
_SLIGHT_SCALE, _LEAST_SCALE = 0.9, 0.78


@dataclass(frozen=True)
class _Position:
    """How far the text has come."""

    page: int = 1
    used: float = 0
    after: float = 0
    """The space that the last strip wants below it."""
    held: tuple[Strip, ...] = ()
    """Strips waiting for the one that they must share a page with."""


class Pages:
    """A document flowing into pages whose text is `room` points wide and `height` tall."""

    def __init__(self, document: Document, room: float, height: float) -> None:
        self._source = document
        self._room = room
        self._height = height
        self._blocks: list[Block] = []
        self._ends = [_Position()]
        """The position before each block placed so far, and after the last."""
        self._shrunk_page = 0
        waiting = deque(document.blocks)
        while waiting:
            self._place_next(waiting)

    @cached_property
    def document(self) -> Document:
        return replace(self._source, blocks=tuple(self._blocks))

    @property
    def count(self) -> int:
        return self._ends[-1].page

    def of_headings(self) -> dict[int, int]:
        """Each heading's page, by its anchor."""
        pages = {}
        for index, block in enumerate(self._blocks):
            if isinstance(block, Heading):
                following = (s for later in self._blocks[index + 1 :] for s in self._strips(later))
                position = self._ends[index + 1]
                while position.held:
                    position = self._step(position, next(following, Strip(0)))
                pages[block.anchor] = position.page
        return pages

    def _place_next(self, waiting: deque[Block]) -> None:
        block = waiting.popleft()
        gap = self._gap_before(block)
        wide = gap > _WIDE_GAP
        uncut = isinstance(block, FigureBlock | TableBlock | Box)
        if uncut and self._shrink_in(block, _LEAST_SCALE if wide else _SLIGHT_SCALE):
            return
        if gap > _SMALL_GAP and waiting and self._can_overtake(waiting[0], block):
            self._add(waiting.popleft())
            waiting.appendleft(block)
        elif wide and isinstance(block, TableBlock | Box):
            self._add(replace(block, keep_whole=False))
        else:
            self._add(block)

    def _gap_before(self, block: Block) -> float:
        """The part of this page that is left empty if the block has to start the next."""
        here = self._ends[-1]
        position = here
        for strip in self._strips(block):
            position = self._step(position, strip)
            if not position.held:
                break
        return max(1 - here.used / self._height, 0.001) if position.page > here.page else 0

    def _shrink_in(self, block: Block, least: float) -> bool:
        """Makes sure of room for a block by shrinking this page's figures, if that is enough."""
        first = max(sum(end.page < self._ends[-1].page for end in self._ends) - 1, 0)
        blocks = [*self._blocks[first:], block]
        figures = [each for each in blocks if isinstance(each, FigureBlock)]
        excess = self._excess(block)
        if excess <= 0 or not figures or self._shrunk_page == self._ends[-1].page:
            return False
        scale = 1 - excess / sum(f.picture.within(self._room).height * 72 for f in figures)
        if scale < least:
            return False
        self._shrunk_page = self._ends[-1].page
        del self._blocks[first:], self._ends[first + 1 :]
        for each in blocks:
            if isinstance(each, FigureBlock):
                each = replace(each, picture=each.picture.within(self._room).scaled(scale))
            self._add(each)
        return True

    def _excess(self, block: Block) -> float:
        """How much too tall for this page the block is, to be sure of fitting."""
        here = self._ends[-1]
        pile = [*here.held, *self._strips(block)]
        needed = max(here.after - pile[0].before, 0) + stacked(pile) - pile[-1].after
        return here.used + needed + _MARGIN_OF_ERROR - self._height

    def _can_overtake(self, later: Block, block: Block) -> bool:
        """A numbered table or figure may wait for the next page, but stays under its heading."""
        numbered = isinstance(block, FigureBlock | TableBlock) and block.caption
        movable = isinstance(later, Paragraph | Box | FigureBlock | TableBlock)
        if not numbered or not movable or type(later) is type(block):
            return False
        return self._excess(later) <= 0

    def _add(self, block: Block) -> None:
        self._blocks.append(block)
        self._ends.append(self._past(self._ends[-1], block))

    def _past(self, position: _Position, block: Block) -> _Position:
        if isinstance(block, PageBreak):
            return _Position(position.page + 1)
        for strip in self._strips(block):
            position = self._step(position, strip)
        return position

    def _step(self, position: _Position, strip: Strip) -> _Position:
        pile = [*position.held, strip]
        if strip.holds_next:
            return replace(position, held=tuple(pile))
        bare = stacked(pile) - pile[0].before - strip.after
        used = position.used + max(position.after, pile[0].before) + bare
        if used <= self._height or not position.used or not bare:
            return _Position(position.page, used, strip.after)
        return _Position(position.page + 1, pile[0].repeated + bare, strip.after)

    def _strips(self, block: Block) -> list[Strip]:
        if isinstance(block, Contents):
            return contents_strips(block, self._source, self._room)
        return strips(block, self._room)
