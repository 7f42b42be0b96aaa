"""Cuts a document into slides, and fits each one's content to the room. All in points.

A first-level heading starts a slide and is its title. A box of the kind `note` is for the speaker.
A heading with nothing to show gets no slide.
Type shrinks to fit, but never below 14 points: what is left goes on to another slide.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from reportgen.document import blocks
from reportgen.document.blocks import Block, Document, Picture, Span, Table, Text, plain
from reportgen.layout import typeface
from reportgen.layout.columns import SIZES, Part, fit

SMALLEST = 14
GAP = 10.0
"""Between pieces, and between paragraphs."""
INDENT = 22.0
TILE_PADDING = 14.0
TILE_LABEL = 16
_TEXT_SIZES = (26, 24, 22, 20, 18, 16)
_SMALLEST_WHEN_CUT = 18
_TILES_IN_A_ROW = 4
_MOST_SHRINKING = 0.3
"""Of a figure, to keep it on one slide with its words."""


@dataclass(frozen=True)
class Line:
    """A paragraph."""

    text: Text
    depth: int = 0
    """How many lists it is within."""
    number: int | None = None
    quiet: bool = False
    """Whether it is a caption or a footnote, which is in the smallest type."""


@dataclass(frozen=True)
class Words:
    lines: tuple[Line, ...]
    size: float

    def size_of(self, line: Line) -> float:
        return SMALLEST if line.quiet else self.size


@dataclass(frozen=True)
class Tiles:
    items: tuple[tuple[str, str, float], ...]
    """Each one's value, label and width."""
    size: float


@dataclass(frozen=True)
class Grid:
    part: Part
    """As it would be on paper."""
    zoom: float
    title: str

    def heights(self) -> list[float]:
        header, rows = self.part.table.header, self.part.table.rows
        on_paper = [self.part.height(row, heading=True) for row in header]
        return [height * self.zoom for height in (*on_paper, *map(self.part.height, rows))]


Piece = Words | Tiles | Grid | Picture


@dataclass
class Slide:
    title: Text
    pieces: list[tuple[Piece, float]] = field(default_factory=list)
    """From the top down, each with its height."""
    notes: list[Line] = field(default_factory=list)


class Slides:
    """`wider` allows for a typeface that we cannot measure."""

    def __init__(self, width: float, height: float, wider: float = 1) -> None:
        self._width, self._height, self._wider = width, height, wider

    def of(self, document: Document) -> Iterator[Slide]:
        for title, content in _sections(document):
            spoken = [b for b in content if isinstance(b, blocks.Box) and b.kind == "note"]
            shown = [block for block in content if block not in spoken]
            if not shown:
                continue
            if len(shown) == 1 and isinstance(shown[0], blocks.Box):
                shown = list(shown[0].blocks)
            later = (*title, Span(document.continued.rstrip(".")))
            for index, pieces in enumerate(self._fitted(shown)):
                yield Slide(later if index else title, pieces, list(_lines(spoken)))

    def _fitted(self, content: Sequence[Block]) -> list[list[tuple[Piece, float]]]:
        for size in _TEXT_SIZES:
            if len(slides := self._filled(self._pieces(content, size))) == 1:
                return slides
        return self._filled(self._squeezed(list(self._pieces(content, _SMALLEST_WHEN_CUT))))

    def _squeezed(self, pieces: list[Piece]) -> list[Piece]:
        excess = sum(self._height_of(piece) + gap_after(piece) for piece in pieces) - self._height
        tall = sum(piece.height * 72 for piece in pieces if isinstance(piece, Picture))
        if not tall or excess >= _MOST_SHRINKING * tall:
            return pieces
        factor = 1 - (excess - GAP + 0.1) / tall
        return [piece.scaled(factor) if isinstance(piece, Picture) else piece for piece in pieces]

    def _filled(self, pieces: Iterable[Piece]) -> list[list[tuple[Piece, float]]]:
        slides: list[list[tuple[Piece, float]]] = [[]]
        waiting = list(pieces)
        while waiting:
            room = self._height - sum(height + gap_after(piece) for piece, height in slides[-1])
            first, rest = self._cut(waiting.pop(0), room, must=not slides[-1])
            if first:
                slides[-1].append((first, self._height_of(first)))
            if rest:
                waiting.insert(0, rest)
                slides.append([])
        return slides

    def _cut(self, piece: Piece, room: float, must: bool) -> tuple[Piece | None, Piece | None]:
        """What fits in the room, and what is left. With `must`, something is always taken."""
        height = self._height_of(piece)
        if height <= room:
            return piece, None
        if isinstance(piece, Picture) and must:
            return piece.scaled(room / height), None
        if isinstance(piece, Words | Grid):
            for count in range(_length(piece) - 1, 0, -1):
                first, rest = _split(piece, count)
                if (must and count == 1) or (_ends_well(first) and self._height_of(first) <= room):
                    return first, rest
        return (piece, None) if must else (None, piece)

    def _pieces(self, content: Iterable[Block], size: float) -> Iterator[Piece]:
        lines: list[Line] = []
        for block in _unboxed(content):
            exhibits, below = self._exhibits(block, size)
            if exhibits and lines:
                yield Words(tuple(lines), size)
                lines = []
            yield from exhibits
            lines += below
        if lines:
            yield Words(tuple(lines), size)

    def _exhibits(self, block: Block, size: float) -> tuple[list[Piece], list[Line]]:
        """Whatever in the block is not words, and then its words."""
        match block:
            case blocks.FigureBlock(picture, caption):
                full = picture.scaled(self._width / 72 / picture.width)
                return [full], [Line(caption.text, quiet=True)] if caption.text else []
            case blocks.TableBlock(table, caption):
                title = caption.text if caption else ()
                note = (*title, Span(" " * bool(title) + table.footnote))
                below = [Line(note, quiet=True)] if plain(note).strip() else []
                return list(self._grids(table, plain(title), size)), below
            case blocks.KeyFigures(items):
                starts = range(0, len(items), _TILES_IN_A_ROW)
                return [self._tiles(items[n : n + _TILES_IN_A_ROW]) for n in starts], []
        return [], list(_lines([block]))

    def _grids(self, table: Table, title: str, size: float) -> Iterator[Grid]:
        """It is fitted as on paper, and then enlarged. Smaller type is better than two parts."""
        least = SMALLEST / SIZES[-1]
        for zoom in (max((size - 2) / SIZES[0], SMALLEST / SIZES[0]), least):
            parts = fit(table, self._width / zoom / self._wider)
            if len(parts) == 1 and parts[0].size * zoom >= SMALLEST:
                break
        for part in parts:
            widths = tuple(width * self._wider for width in part.widths)
            yield Grid(replace(part, widths=widths), zoom, title)

    def _tiles(self, items: Sequence[tuple[str, str]]) -> Tiles:
        room = self._width - GAP * (len(items) - 1)
        for size in range(44, SMALLEST, -2):
            values = (typeface.width(value, size, True) * self._wider for value, _ in items)
            needs = [max(0.7 * room / len(items), wide + 2 * TILE_PADDING + 8) for wide in values]
            if sum(needs) <= room:
                break
        widths = (need * room / sum(needs) for need in needs)
        return Tiles(tuple((*item, w) for item, w in zip(items, widths, strict=True)), size)

    def _height_of(self, piece: Piece) -> float:
        match piece:
            case Words(lines):
                tall = (
                    self._tall(plain(n.text), self._width - INDENT * n.depth, piece.size_of(n))
                    for n in lines
                )
                return sum(tall) + GAP * (len(lines) - 1)
            case Tiles(items, size):
                labels = (
                    self._tall(text, w - 2 * TILE_PADDING, TILE_LABEL) for _, text, w in items
                )
                return size * typeface.LINE + max(labels) + 2 * TILE_PADDING
            case Grid():
                return sum(piece.heights())
        return piece.height * 72

    def _tall(self, text: str, room: float, size: float) -> float:
        return typeface.line_count(text, 0.98 * room / self._wider, size) * size * typeface.LINE


def gap_after(piece: Piece) -> float:
    return 3 * GAP if isinstance(piece, Tiles) else GAP


def _sections(document: Document) -> Iterator[tuple[Text, list[Block]]]:
    """The title block has no slide: its byline closes the first one."""
    sections: list[tuple[Text, list[Block]]] = []
    for block in document.blocks:
        if isinstance(block, blocks.Heading) and block.level == 1:
            sections.append((block.text, []))
        elif not isinstance(block, blocks.Front | blocks.Contents | blocks.PageBreak):
            sections = sections or [((Span(document.title),), [])]
            sections[-1][1].append(block)
    fronts: list[Block] = [block for block in document.blocks if isinstance(block, blocks.Front)]
    for index, (title, content) in enumerate(sections):
        yield title, content + (fronts[:1] if index == 0 else [])


def _unboxed(content: Iterable[Block]) -> Iterator[Block]:
    for block in content:
        if isinstance(block, blocks.Box):
            yield from [blocks.Paragraph((Span(block.title, bold=True),))] if block.title else ()
            yield from _unboxed(block.blocks)
        else:
            yield block


def _lines(content: Iterable[Block], depth: int = 0) -> Iterator[Line]:
    for block in _unboxed(content):
        match block:
            case blocks.Paragraph(text):
                yield Line(text, depth)
            case blocks.Heading(_, text):
                yield Line(tuple(replace(span, bold=True) for span in text))
            case blocks.Code(code):
                yield Line((Span(code, code=True),), depth)
            case blocks.ItemList(items, start):
                for place, item in enumerate(items):
                    for index, line in enumerate(_lines(item, depth + 1)):
                        is_numbered = start is not None and index == 0
                        yield replace(line, number=(start or 0) + place) if is_numbered else line
            case blocks.Facts(pairs):
                yield from (Line((Span(f"{a}  ", bold=True), Span(b)), depth) for a, b in pairs)
            case blocks.TableBlock(table):
                for row in table.header + table.rows:
                    yield Line((Span(" | ".join(cell.text for cell in row.cells)),), depth)
            case blocks.Front(agency=agency, byline=byline, contact=contact):
                yield Line((Span(" · ".join(filter(None, (agency, byline, contact)))),), quiet=True)


def _length(piece: Words | Grid) -> int:
    return len(piece.lines if isinstance(piece, Words) else piece.part.table.rows)


def _split(piece: Words | Grid, count: int) -> tuple[Piece, Piece]:
    """The later rows of a table keep its heading, and that of their group."""
    if isinstance(piece, Words):
        return Words(piece.lines[:count], piece.size), Words(piece.lines[count:], piece.size)
    table = piece.part.table
    before, after = table.rows[:count], table.rows[count:]
    if count > 1 and after[0].emphasis != "group":
        after = (*[row for row in before if row.emphasis == "group"][-1:], *after)
    first, rest = (
        replace(piece, part=replace(piece.part, table=replace(table, rows=rows)))
        for rows in (before, after)
    )
    return first, rest


def _ends_well(piece: Piece) -> bool:
    return not isinstance(piece, Grid) or piece.part.table.rows[-1].emphasis != "group"
