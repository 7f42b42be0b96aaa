"""Where the pages will break. Word works that out only when it opens the file."""

from dataclasses import dataclass, replace

from reportgen.document.blocks import Block, Contents, Document, Heading, PageBreak
from reportgen.writers.heights import Strip, contents_strips, stacked, strips


@dataclass(frozen=True)
class Position:
    """How far the text has come down a page of some height."""

    height: float
    page: int = 1
    used: float = 0
    after: float = 0
    """The space that the last strip wants below it."""
    held: tuple[Strip, ...] = ()
    """Strips waiting for the one that they must share a page with."""

    def past(self, pile: list[Strip]) -> "Position":
        position = self
        for strip in pile:
            position = replace(position, held=(*position.held, strip))
            if not strip.holds_next:
                position = position._settled()
        return position

    def turned(self) -> "Position":
        return Position(self.height, self._settled().page + 1)

    def _settled(self) -> "Position":
        if not self.held:
            return self
        first, last = self.held[0], self.held[-1]
        bare = stacked(list(self.held)) - first.before - last.after
        used = self.used + max(self.after, first.before) + bare
        if used <= self.height or not self.used:
            return Position(self.height, self.page, used, last.after)
        return Position(self.height, self.page + 1, first.repeated + bare, last.after)


def page_numbers(document: Document, room: float, height: float) -> tuple[dict[int, int], int]:
    """The page of each heading by its anchor, and the number of pages."""
    position = Position(height)
    pages: dict[int, int] = {}
    waiting: list[Heading] = []
    for block in document.blocks:
        if isinstance(block, PageBreak):
            position = position.turned()
        for strip in _strips(block, document, room):
            position = position.past([strip])
            while waiting and not position.held:
                pages[waiting.pop().anchor] = position.page
        if isinstance(block, Heading):
            waiting.append(block)
            pages[block.anchor] = position.page
    return pages, position.page


def _strips(block: Block, document: Document, room: float) -> list[Strip]:
    if isinstance(block, Contents):
        return contents_strips(block, document, room)
    return strips(block, room)
