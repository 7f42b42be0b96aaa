"""How tall each block will be, in points, reckoned from the Word styles and the typeface."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple
from xml.etree import ElementTree

from reportgen.document import blocks
from reportgen.document.blocks import Block, Caption, Document, plain
from reportgen.layout import panels, typeface
from reportgen.layout.columns import PADDING, ROW_PADDING, fit
from reportgen.layout.look import WORD_STYLES

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_BODY_SIZE = 21
_GAP = 11.0
_BOX_EDGES = 10.0
_KEY_EDGES = 15.0
_SHORT_BOX = 330.0


class Strip(NamedTuple):
    """A line, a row or a picture: something that no page break can cut."""

    height: float
    before: float = 0
    after: float = 0
    holds_next: bool = False
    repeated: float = 0
    """The height of the table heading that precedes it, should it start a page."""


_SPACER = Strip(0, after=_GAP)


def strips(block: Block, room: float, style: str = "BodyText") -> list[Strip]:
    match block:
        case blocks.Heading(level, text):
            return _held(_lines(f"Heading{level}", plain(text), room))
        case blocks.Paragraph(text, leads):
            words = "".join(_typed(span.text) if span.code else span.text for span in text)
            lines = _lines(style, words, room)
            return _held(lines) if leads else lines
        case blocks.Code(code):
            return _lines("Code", _typed(code), room)
        case blocks.ItemList():
            lines = _list(block, room, style)
            return _held(lines) if block.leads else lines
        case blocks.Box():
            inside = _box(block, room)
            if is_short(block, room):
                inside = [Strip(stacked(inside))]
            return [*inside, _SPACER]
        case blocks.TableBlock():
            return list(_table(block, room))
        case blocks.FigureBlock(picture, caption):
            image = Strip(picture.within(room).height * 72, _style("Figure").before)
            return _held([image, *_lines("FigureCaption", _words(caption), room)], last=False)
        case blocks.KeyFigures():
            return [_key_row(*row) for row in panels.key_rows(block, room)]
        case blocks.Facts():
            widths = panels.fact_widths(block, room)
            rows = [_fact(pair, widths) for pair in block.items]
            pile = [*(_held(rows) if panels.is_brief(block) else rows), _SPACER]
            return _held(pile) if block.leads else pile
        case blocks.Front():
            return _front(block, room)
    return []


def contents_strips(contents: blocks.Contents, document: Document, room: float) -> list[Strip]:
    entries = (
        line
        for heading in document.headings(contents.depth)
        for line in _lines(f"TOC{heading.level}", plain(heading.text), room - 30)
    )
    return [*_held(_lines("TOCHeading", contents.title, room)), *entries, _SPACER]


def is_short(box: blocks.Box, room: float) -> bool:
    """Whether the box should stay on one page."""
    return box.keep_whole and stacked(_box(box, room)) <= _SHORT_BOX


def joined(upper: Strip, lower: Strip) -> Strip:
    """Two strips that must share a page, as one."""
    height = upper.height + max(upper.after, lower.before) + lower.height
    return Strip(height, upper.before, lower.after, lower.holds_next, upper.repeated)


def stacked(pile: list[Strip]) -> float:
    """The spaces between neighbours overlap, as they do in Word and in CSS."""
    height = after = 0.0
    for strip in pile:
        height += max(after, strip.before) + strip.height
        after = strip.after
    return height + after


@dataclass(frozen=True)
class _Style:
    size: float
    bold: bool
    line: float
    before: float
    after: float
    rule: float


@cache
def _styles() -> dict[str | None, ElementTree.Element]:
    return {style.get(f"{_W}styleId"): style for style in ElementTree.parse(WORD_STYLES).getroot()}


@cache
def _style(name: str) -> _Style:
    style = _styles()[name]

    def number(tag: str, attribute: str, default: float = 0) -> float:
        found = style.find(f".//{_W}{tag}")
        return default if found is None else float(found.attrib[_W + attribute])

    size = number("sz", "val", _BODY_SIZE) / 2
    at_least = style.find(f".//{_W}spacing[@{_W}lineRule='atLeast']") is not None
    return _Style(
        size,
        bold=style.find(f".//{_W}b") is not None or name == "MemoTitle",
        line=number("spacing", "line") / 20 if at_least else size * typeface.LINE,
        before=number("spacing", "before") / 20,
        after=number("spacing", "after") / 20,
        rule=number("bottom", "space") + number("bottom", "sz") / 8,
    )


def _lines(name: str, text: str, room: float) -> list[Strip]:
    """A paragraph, which leaves neither its first line nor its last alone on a page."""
    if not text:
        return []
    style = _style(name)
    count = typeface.line_count(text, room, style.size, style.bold)
    lines = [Strip(style.line, holds_next=n in (0, count - 2)) for n in range(count)]
    lines[0] = lines[0]._replace(before=style.before)
    lines[-1] = Strip(style.line + style.rule, lines[-1].before, style.after)
    return lines


def _held(pile: list[Strip], last: bool = True) -> list[Strip]:
    return [s._replace(holds_next=last or n < len(pile)) for n, s in enumerate(pile, 1)]


def _typed(code: str) -> str:
    """In the typeface of code, every letter is about as wide as our capital K."""
    return "".join(c if c == "\n" else "K" for c in code)


def _words(caption: Caption) -> str:
    return f"{caption.name}. {plain(caption.text)}"


def _list(listed: blocks.ItemList, room: float, style: str) -> list[Strip]:
    inner = "ListBullet" if style == "BodyText" else style
    content = (block for item in listed.items for block in item)
    pile = [s for block in content for s in strips(block, room - panels.LIST_INDENT, inner)]
    return [*pile[:-1], *(last._replace(after=_style(style).after) for last in pile[-1:])]


def _box(box: blocks.Box, room: float) -> list[Strip]:
    room -= 2 * panels.BOX_PADDING
    style = "Headline" if box.kind == "headline" else "BoxText"
    content = (strip for block in box.blocks for strip in strips(block, room, style))
    return [*_held([Strip(_BOX_EDGES), *_lines("BoxTitle", box.title, room)]), *content]


def _table(block: blocks.TableBlock, room: float) -> Iterator[Strip]:
    for index, part in enumerate(fit(block.table, room)):
        if block.caption:
            words = block.caption.name if index else _words(block.caption)
            yield from _held(_lines("Caption", words, room))
        heading = sum(part.height(row, heading=True) for row in part.table.header) + 1
        yield Strip(heading, holds_next=True)
        for row, held in zip(part.table.rows, part.holds_next(block.keep_whole), strict=True):
            yield Strip(part.height(row), holds_next=held, repeated=heading)
        note = _lines("TableNote", part.table.footnote, room)
        yield from _held(note, last=False) if note else [_SPACER]


def _key_row(size: int, row: panels.KeyRow) -> Strip:
    labels = (_lines("KeyLabel", label, width - 2 * panels.KEY_PADDING) for _, label, width in row)
    return Strip(size * typeface.LINE + max(map(stacked, labels)) + _KEY_EDGES, after=_GAP)


def _fact(pair: tuple[str, str], widths: tuple[float, float]) -> Strip:
    cells = zip(pair, widths, strict=True)
    tallest = max(stacked(_lines("TableText", text, w - 2 * PADDING)) for text, w in cells)
    return Strip(tallest + ROW_PADDING)


def _front(front: blocks.Front, room: float) -> list[Strip]:
    width, height = (front.logo.width * 72, front.logo.height * 72) if front.logo else (0, 0)
    beside = _lines("Agency", front.agency, room - width)
    beside += _lines("Contact", front.contact, room - width)
    masthead = max(height, stacked(beside))
    return [
        Strip(masthead + 6 if masthead else 0),
        *_lines("Title" if front.style == "cover" else "MemoTitle", front.title, room),
        *_lines("Subtitle", front.subtitle, room),
        *_lines("Byline", front.byline, room),
    ]
