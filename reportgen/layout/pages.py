"""Where the pages will break, which Word works out only when it opens the file.

Knowing it, we can fill in the contents, and arrange the figures so that no page is half empty.
A block that does not fit may start the next page, wait behind what follows it, be cut, or be let
in by smaller figures. Each has a price, as has empty paper, and the cheapest whole is kept.
Nothing is pinned to a page, so a wrong guess, or an edit in Word, costs only some white space.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from reportgen.document.blocks import (
    Block,
    Box,
    Code,
    Contents,
    Document,
    Facts,
    FigureBlock,
    Heading,
    ItemList,
    PageBreak,
    Paragraph,
    TableBlock,
)
from reportgen.layout.heights import Strip, contents_strips, joined, stacked, strips

_MARGIN_OF_ERROR = 10.0
_LEAST_SCALE = 0.8
_LONGEST_LEAD = 2
"""In lines."""
_LONGEST_ENDING = 0.5
"""As a part of a page."""
_TEXT = Heading | Paragraph | ItemList | Facts | Code
_LAYOUTS_KEPT = 10

# A gap costs its share of the page, squared: cutting a short table is as bad as 0.37 of a page.
_PAGE, _TIGHT_FIT, _WAIT, _CUT, _CUT_LONG = 0.05, 0.01, 0.012, 0.25, 0.08
_SHRINKING, _STRANDING = 1.8, 0.12
_GAPING, _TOLERABLE_GAP = 3.0, 0.33
_SPARSE_END, _FULL_ENOUGH = 3.0, 0.45


class _Position(NamedTuple):
    """How far the text has come."""

    page: int = 1
    used: float = 0
    after: float = 0
    """The space that the last strip wants below it."""
    held: Strip | None = None
    """What waits for the strip that it must share a page with."""
    waste: float = 0
    """The price of the pages so far."""


@dataclass(frozen=True)
class _Item:
    block: Block
    strips: tuple[Strip, ...]
    scale: float = 1
    """Of a figure, against its full size."""


class _Layout(NamedTuple):
    waiting: tuple[_Item, ...]
    placed: tuple[_Item, ...] = ()
    ends: tuple[_Position, ...] = (_Position(),)
    """The position before each item placed, and after the last."""
    price: float = 0
    """Of the liberties taken with the blocks."""


class Pages:
    """A document flowing into pages whose text is `room` points wide and `height` tall."""

    def __init__(self, document: Document, room: float, height: float) -> None:
        self._source = document
        self._room = room
        self._height = height
        self._cut: dict[int, _Item] = {}
        layouts = [_Layout(tuple(map(self._item, self._with_leads(document.blocks))))]
        for _ in document.blocks:
            layouts = self._cheapest(way for layout in layouts for way in self._ways(layout))
        self._layout = min(layouts, key=lambda each: each.price + self._closed(each.ends[-1]))

    @cached_property
    def document(self) -> Document:
        return replace(self._source, blocks=tuple(item.block for item in self._layout.placed))

    @property
    def count(self) -> int:
        return self._layout.ends[-1].page

    def of_headings(self) -> dict[int, int]:
        """Each heading's page, by its anchor."""
        pages, placed = {}, self._layout.placed
        for index, item in enumerate(placed):
            if isinstance(item.block, Heading):
                following = (strip for later in placed[index + 1 :] for strip in later.strips)
                position = self._layout.ends[index + 1]
                while position.held:
                    position = self._step(position, next(following, Strip(0)))
                pages[item.block.anchor] = position.page
        return pages

    def _with_leads(self, blocks: tuple[Block, ...]) -> Iterator[Block]:
        """A line that only says "see Table 5" goes with its table, and so does a heading above
        it. And the text that ends a document stays together, so that its last few lines cannot
        have a page to themselves.
        """
        ending = len(blocks) - self._ending(blocks)
        for index, block in enumerate(blocks[:-1]):
            if index >= ending and isinstance(block, Paragraph | ItemList | Facts):
                block = replace(block, leads=True)
            elif isinstance(block, Paragraph) and _introduces(
                block, blocks[max(index - 1, 0)], blocks[index + 1]
            ):
                block = replace(block, leads=len(strips(block, self._room)) <= _LONGEST_LEAD)
            yield block
        yield from blocks[-1:]

    def _ending(self, blocks: tuple[Block, ...]) -> int:
        """How many blocks are in the last sections, as far back as they are short and all text."""
        count, height = 0, 0.0
        for n, block in enumerate(reversed(blocks), 1):
            height += stacked(strips(block, self._room))
            if not isinstance(block, _TEXT) or height > _LONGEST_ENDING * self._height:
                break
            count = n if isinstance(block, Heading) else count
        return count

    def _item(self, block: Block) -> _Item:
        if isinstance(block, Contents):
            pile = contents_strips(block, self._source, self._room)
        else:
            pile = strips(block, self._room)
        unbroken: list[Strip] = []
        for strip in pile:
            held = unbroken and unbroken[-1].holds_next
            unbroken.append(joined(unbroken.pop(), strip) if held else strip)
        return _Item(block, tuple(unbroken))

    def _cheapest(self, layouts: Iterable[_Layout]) -> list[_Layout]:
        """Of those that have come to the same spot, only the cheapest can matter."""

        def price(layout: _Layout) -> float:
            end = layout.ends[-1]
            return layout.price + end.waste + _PAGE * end.used / self._height

        best: dict[tuple[int, ...], _Layout] = {}
        for layout in sorted(layouts, key=price):
            best.setdefault((round(layout.ends[-1].used), *map(id, layout.waiting[:1])), layout)
        return list(best.values())[:_LAYOUTS_KEPT]

    def _ways(self, layout: _Layout) -> Iterator[_Layout]:
        """Each way to place one more block."""
        item, rest, here = layout.waiting[0], layout.waiting[1:], layout.ends[-1]
        excess = self._excess(here, item)
        plain = self._add(layout, item, rest)
        if excess <= 0:
            yield plain
            return
        if shrunk := self._shrunk(layout, excess):
            yield shrunk
        if plain.ends[-1].page == here.page:
            yield plain._replace(price=plain.price + _TIGHT_FIT)
            return
        yield plain._replace(price=plain.price + _STRANDING * self._may_strand(here, item))
        if rest and _can_overtake(rest[0].block, item.block) and self._excess(here, rest[0]) <= 0:
            yield self._add(layout, rest[0], (item, *rest[1:]), _WAIT)
        if isinstance(item.block, TableBlock | Box):
            if id(item) not in self._cut:
                self._cut[id(item)] = self._item(replace(item.block, keep_whole=False))
            price = _CUT_LONG if len(item.strips) > 2 else _CUT
            yield self._add(layout, self._cut[id(item)], rest, price)

    def _may_strand(self, here: _Position, item: _Item) -> bool:
        """On a first page, LibreOffice leaves a heading behind if there is room for it alone."""
        if here.page > 1 or not here.held or not isinstance(item.block, Paragraph):
            return False
        return here.used + max(here.after, here.held.before) + here.held.height <= self._height

    def _shrunk(self, layout: _Layout, excess: float) -> _Layout | None:
        """With room made for the next block by shrinking this page's figures, if that is enough."""
        first = max(sum(end.page < layout.ends[-1].page for end in layout.ends) - 1, 0)
        items = (*layout.placed[first:], layout.waiting[0])
        figures = [(i.block.picture, i.scale) for i in items if isinstance(i.block, FigureBlock)]
        tall = sum(picture.within(self._room).height * 72 for picture, _ in figures)
        if tall <= excess:
            return None
        factor, before = 1 - excess / tall, min(scale for _, scale in figures)
        if before * factor < _LEAST_SCALE:
            return None
        price = layout.price + _SHRINKING * ((1 - before * factor) ** 2 - (1 - before) ** 2)
        again = _Layout((), layout.placed[:first], layout.ends[: first + 1], price)
        for item in items:
            again = self._add(again, self._scaled(item, factor), layout.waiting[1:])
        return again

    def _scaled(self, item: _Item, factor: float) -> _Item:
        if not isinstance(item.block, FigureBlock):
            return item
        picture, (strip,) = item.block.picture.within(self._room), item.strips
        strip = strip._replace(height=strip.height - picture.height * 72 * (1 - factor))
        block = replace(item.block, picture=picture.scaled(factor))
        return _Item(block, (strip,), item.scale * factor)

    def _excess(self, here: _Position, item: _Item) -> float:
        """How much too tall for this page the block is, to be sure of fitting."""
        if not item.strips or item.strips[-1].holds_next:
            return 0
        used, after = here.used, here.after
        for strip in (here.held, *item.strips) if here.held else item.strips:
            used, after = used + max(after, strip.before) + strip.height, strip.after
        return used + _MARGIN_OF_ERROR - self._height

    def _add(
        self, layout: _Layout, item: _Item, waiting: tuple[_Item, ...], price: float = 0
    ) -> _Layout:
        end = layout.ends[-1]
        if isinstance(item.block, PageBreak):
            end = _Position(end.page + 1, waste=self._closed(end))
        for strip in item.strips:
            end = self._step(end, strip)
        return _Layout(waiting, (*layout.placed, item), (*layout.ends, end), layout.price + price)

    def _step(self, here: _Position, strip: Strip) -> _Position:
        strip = joined(here.held, strip) if here.held else strip
        if strip.holds_next:
            return here._replace(held=strip)
        used = here.used + max(here.after, strip.before) + strip.height
        if used <= self._height or not here.used or not strip.height:
            return _Position(here.page, used, strip.after, None, here.waste)
        gap = max(1 - here.used / self._height, 0)
        waste = here.waste + _PAGE + gap**2 + _GAPING * max(gap - _TOLERABLE_GAP, 0)
        return _Position(here.page + 1, strip.repeated + strip.height, strip.after, None, waste)

    def _closed(self, end: _Position) -> float:
        """The price of the pages if the text stops here. A last page need not be full."""
        lacking = max(_FULL_ENOUGH - end.used / self._height, 0)
        return end.waste + _PAGE + _SPARSE_END * lacking**2


def _introduces(paragraph: Paragraph, before: Block, after: Block) -> bool:
    if not isinstance(after, FigureBlock | TableBlock):
        return False
    targets = {span.target for span in paragraph.text}
    return isinstance(before, Heading) or bool(after.caption and after.caption.label in targets)


def _can_overtake(later: Block, block: Block) -> bool:
    """A numbered table or figure may wait for the next page, but stays under its heading."""
    numbered = isinstance(block, FigureBlock | TableBlock) and block.caption
    movable = isinstance(later, Paragraph | Box | FigureBlock | TableBlock)
    if isinstance(later, Paragraph) and later.leads:
        return False
    return bool(numbered) and movable and type(later) is not type(block)
