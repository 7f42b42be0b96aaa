"""Lays a long document out a part at a time, because a page's layout takes about 2 MB.

Each part is laid out twice: first to learn where its pages and headings fall, and again, with the
right page numbers, when its turn comes to be painted. WeasyPrint still writes one file, so its
links, bookmarks, fonts and metadata need no joining.
"""

import gc
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

from reportgen.document.blocks import Block, Document, PageBreak

BREAKS_IN_A_PART = 10
_MOST_PARTS_AT_ONCE = 3

_PAGE_COUNT = re.compile(r"counter\(\s*pages\s*\)")
_PAGE_OF_TARGET = re.compile(r"target-counter\(\s*attr\(\s*href[^)]*\)\s*,\s*page\s*\)")

Part = tuple[Block, ...]


def parts_of(document: Document) -> list[Part]:
    """Cut at page breaks, unless the document is short enough to be laid out whole.

    A later part begins with its break, and so with a blank page that is thrown away. That page
    takes whatever the stylesheet does to a first one.
    """
    blocks = document.blocks
    breaks = [index for index, block in enumerate(blocks[:-1]) if isinstance(block, PageBreak)]
    cuts = breaks[BREAKS_IN_A_PART - 1 :: BREAKS_IN_A_PART]
    if len(cuts) < _MOST_PARTS_AT_ONCE:
        return [blocks]
    return [blocks[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]


class InParts:
    """`parsed` gives WeasyPrint's HTML of one part of a document, and `laid_out` renders that."""

    def __init__(
        self,
        document: Document,
        parts: Sequence[Part],
        parsed: Callable[[Document, Part], Any],
        laid_out: Callable[[Any], Any],
    ) -> None:
        self._document = document
        self._parts = parts
        self._parsed = parsed
        self._laid_out = laid_out
        self._page_count = 0
        self._page_of_anchor: dict[str, int] = {}

    def rendering(self) -> Any:
        """A WeasyPrint document that can be written once."""
        pages: list[SimpleNamespace] = []
        for part in self._parts:
            empty, outlines = self._outlined(part, len(pages))
            pages += outlines
        self._page_count = len(pages)
        self._page_of_anchor = {
            anchor: number
            for number, page in reversed(list(enumerate(pages, start=1)))
            for anchor in page.anchors
        }
        final = self._final_pages()
        for page in pages:
            page.paint = lambda stream, scale: next(final).paint(stream, scale)
        return empty.copy(pages)

    def _outlined(self, part: Part, pages_before: int) -> tuple[Any, list[SimpleNamespace]]:
        rendering = self._rendering_of(part, pages_before)
        return rendering.copy([]), [_outline(page) for page in rendering.pages]

    def _final_pages(self) -> Iterator[Any]:
        done = 0
        for part in self._parts:
            pages = self._rendering_of(part, done).pages
            done += len(pages)
            while pages:
                yield pages.pop(0)

    def _rendering_of(self, part: Part, pages_before: int) -> Any:
        # The last part's layout is full of cycles, and collection is paused.
        gc.collect()
        css = _PAGE_COUNT.sub(f'"{self._page_count}"', self._document.stylesheet)
        css = _PAGE_OF_TARGET.sub("attr(data-page)", css)
        if pages_before:
            css += f"\n@page :first {{ counter-reset: page {pages_before} }}"
        html = self._parsed(replace(self._document, stylesheet=css), part)
        for link in html.etree_element.iter("a"):
            page = self._page_of_anchor.get(link.get("href").removeprefix("#"), 0)
            # Figure spaces make every number as wide, so that both layouts break their lines alike.
            link.set("data-page", str(page).rjust(3, "\N{FIGURE SPACE}"))
        rendering = self._laid_out(html)
        return rendering.copy(rendering.pages[1:] if pages_before else rendering.pages)


def _outline(page: Any) -> SimpleNamespace:
    """What WeasyPrint must know of every page before it paints any."""
    kept = ("width", "height", "bleed", "bookmarks", "anchors", "forms")
    # A link ends with its box, which would keep the whole layout alive.
    links = [(*link[:-1], SimpleNamespace()) for link in page.links]
    return SimpleNamespace(links=links, **{name: getattr(page, name) for name in kept})
