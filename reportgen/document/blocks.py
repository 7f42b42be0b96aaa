"""What a document is made of. Every string here is plain text, never markup."""

import datetime
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

from reportgen.document import fonts
from reportgen.facts.live import About
from reportgen.language.language import ENGLISH, Language
from runsize.schema.presentation import Attachment

Align = Literal["left", "center", "right"]
Emphasis = Literal["best", "total", "group"]
BoxKind = Literal["tutorial", "note", "warning", "headline"]
FrontStyle = Literal["cover", "letterhead"]


@dataclass(frozen=True)
class Span:
    """A run of text in one style. A newline in it is a line break."""

    text: str
    bold: bool = False
    italic: bool = False
    code: bool = False
    script: Literal["sub", "sup"] | None = None
    link: str | None = None
    """A web or mail address."""
    target: str | None = None
    """The label of the table or figure that this span is a cross-reference to."""

    @property
    def family(self) -> fonts.Family:
        return fonts.CODE if self.code else fonts.TEXT


Text = tuple[Span, ...]


def plain(text: Text) -> str:
    return "".join(span.text for span in text)


@dataclass(frozen=True)
class Cell:
    text: str = ""
    value: float | None = None
    """The unrounded number that `text` shows, for spreadsheets. 12% is 0.12."""
    span: int = 1
    """How many columns it covers."""
    strong: bool = False
    """Bold by itself, as the best value of a column is."""


@dataclass(frozen=True)
class Row:
    cells: tuple[Cell, ...]
    emphasis: Emphasis | None = None
    """`best` is bold and tinted, `total` is bold under a rule, and `group` is a heading for the
    rows below it: one cell, which covers the whole width whatever its span."""


@dataclass(frozen=True)
class Table:
    """Rows of cells. The writers choose the widths, and split a table that is too wide.

    The first column names the row, and so repeats in each part.
    """

    header: tuple[Row, ...]
    rows: tuple[Row, ...]
    align: tuple[Align, ...]
    """One for each column."""
    footnote: str = ""

    def __post_init__(self) -> None:
        for row in self.header + self.rows:
            covered = sum(cell.span for cell in row.cells)
            if row.emphasis != "group" and covered != len(self.align):
                texts = [cell.text for cell in row.cells]
                raise ValueError(f"the row {texts} covers {covered} of {len(self.align)} columns")


@dataclass(frozen=True)
class Picture:
    """An image and its size on the page, in inches."""

    png: bytes
    svg: bytes
    """Empty where only the PNG was drawn."""
    width: float
    height: float
    alt: str

    def within(self, points: float) -> "Picture":
        """Shrunk, if it must be, to that width."""
        return self.scaled(min(1.0, points / 72 / self.width))

    def scaled(self, factor: float) -> "Picture":
        return replace(self, width=self.width * factor, height=self.height * factor)


@dataclass(frozen=True)
class Caption:
    kind: Literal["Table", "Figure"]
    number: int
    label: str
    """What the template calls it, and what cross-references point to."""
    text: Text
    word: str
    """Its kind, in the document's language."""

    @property
    def name(self) -> str:
        return f"{self.word}\N{NO-BREAK SPACE}{self.number}"

    @property
    def id(self) -> str:
        """What a link to it names."""
        return f"{self.kind.lower()}-{self.number}"


@dataclass(frozen=True)
class TableBlock:
    table: Table
    caption: Caption | None = None
    keep_whole: bool = True
    """Whether to keep it on one page, unless it is long."""


@dataclass(frozen=True)
class FigureBlock:
    picture: Picture
    caption: Caption


@dataclass(frozen=True)
class Heading:
    level: int
    text: Text
    anchor: int
    """Its place among the document's headings, from 1."""


@dataclass(frozen=True)
class Paragraph:
    text: Text
    leads: bool = False
    """Whether it must share a page with what follows."""


@dataclass(frozen=True)
class Code:
    """Lines to be typed or copied exactly."""

    text: str


@dataclass(frozen=True)
class ItemList:
    items: tuple[tuple["Block", ...], ...]
    start: int | None = None
    """The first item's number, or None for bullets."""
    leads: bool = False
    """Whether all of it must share a page with what follows."""


@dataclass(frozen=True)
class Box:
    kind: BoxKind
    title: str
    blocks: tuple["Block", ...]
    keep_whole: bool = True
    """Whether to keep it on one page, unless it is long."""


@dataclass(frozen=True)
class KeyFigures:
    """A row of big numbers."""

    items: tuple[tuple[str, str], ...]
    """Each is the number as shown, then what it is."""


@dataclass(frozen=True)
class Facts:
    """A compact list in two columns."""

    items: tuple[tuple[str, str], ...]
    """Each is a name, then its value."""
    leads: bool = False
    """Whether all of it must share a page with what follows."""


@dataclass(frozen=True)
class Front:
    """The title block."""

    style: FrontStyle
    title: str
    subtitle: str
    agency: str
    byline: str
    """The authors and the date."""
    contact: str
    logo: Picture | None


@dataclass(frozen=True)
class Contents:
    title: str
    depth: int


@dataclass(frozen=True)
class PageBreak:
    pass


Block = (
    Heading
    | Paragraph
    | Code
    | ItemList
    | Box
    | TableBlock
    | FigureBlock
    | KeyFigures
    | Facts
    | Front
    | Contents
    | PageBreak
)


@dataclass(frozen=True)
class Document:
    blocks: tuple[Block, ...]
    title: str
    subject: str
    header: str
    """The running header of every page but the first."""
    author: str
    agency: str
    date: datetime.date
    draft: bool
    paper: Literal["letter", "a4"]
    stylesheet: str
    """The CSS of the HTML and PDF."""
    word_template: Attachment | None
    language: Language = ENGLISH
    """Of the text, and of the few words that a writer adds, such as the draft mark."""
    powerpoint_template: Attachment | None = None

    report: str = ""
    """Its template's name, such as `forecast-memo`."""
    about: About = field(default_factory=About)

    @property
    def file_title(self) -> str:
        """The title as a file's property: on one line, and never empty."""
        return " ".join(self.title.split()) or "reportgen"

    @property
    def draft_mark(self) -> str:
        return self.language.say("DRAFT") if self.draft else ""

    @property
    def page_words(self) -> tuple[str, str]:
        """Those of "Page 1 of 9"."""
        say_as = self.language.say_as
        return say_as("Page 1 of 9", "Page"), say_as("Page 1 of 9", "of")

    @property
    def continued(self) -> str:
        """It follows a table's name on each of its later parts."""
        return self.language.say_as("after a table's name", ", continued.")

    def walk(self) -> Iterator[Block]:
        """Every block in reading order, with those inside boxes and lists."""
        return _walk(self.blocks)

    def texts(self) -> Iterator[str]:
        """Every string that it holds, in no useful order."""
        return _strings((self.header, self.agency, self.blocks))

    def captions(self) -> list[Caption]:
        exhibits = (b for b in self.walk() if isinstance(b, TableBlock | FigureBlock))
        return [exhibit.caption for exhibit in exhibits if exhibit.caption]

    def headings(self, depth: int) -> list[Heading]:
        return [b for b in self.blocks if isinstance(b, Heading) and b.level <= depth]


def _strings(parts: Iterable[object]) -> Iterator[str]:
    for part in parts:
        if isinstance(part, str):
            yield part
        elif isinstance(part, tuple):
            yield from _strings(part)
        elif hasattr(part, "__dataclass_fields__"):
            yield from _strings(vars(part).values())


def _walk(blocks: tuple[Block, ...]) -> Iterator[Block]:
    for block in blocks:
        yield block
        if isinstance(block, Box):
            yield from _walk(block.blocks)
        elif isinstance(block, ItemList):
            for item in block.items:
                yield from _walk(item)
