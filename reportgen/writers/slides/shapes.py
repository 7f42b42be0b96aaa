"""Puts words, tiles, tables and pictures on a slide, in the colours of its theme."""

from collections.abc import Iterable
from io import BytesIO
from typing import Any, NamedTuple

from pptx.enum.dml import MSO_THEME_COLOR
from pptx.enum.text import MSO_AUTO_SIZE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.util import Length, Pt

from reportgen.document.blocks import Picture, Row, Span, Text
from reportgen.layout.columns import GUTTER, PADDING, ROW_PADDING
from reportgen.layout.slides import GAP, INDENT, TILE_LABEL, TILE_PADDING, Grid, Line, Tiles, Words
from reportgen.writers.characters import escape, one_line

_SIDES = {"left": "l", "center": "ctr", "right": "r"}
_SHIFTS = {"sup": 30000, "sub": -25000}
_NO_TABLE_STYLE = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"
_HYPERLINK = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/hyperlink"


class Area(NamedTuple):
    """In points."""

    left: float
    top: float
    width: float
    height: float

    @classmethod
    def of(cls, shape: Any) -> "Area":
        return cls(*(Length(n).pt for n in (shape.left, shape.top, shape.width, shape.height)))

    @property
    def lengths(self) -> list[Length]:
        return [Pt(length) for length in self]


class Shapes:
    """Those of one slide, or of its notes."""

    def __init__(self, slide: Any, language: str) -> None:
        self._slide = slide
        self._language = language

    def paragraph(
        self,
        text: Text,
        size: float = 0,
        form: str = "",
        bold: bool = False,
        colour: str = "",
        face: str = "+mn-lt",
    ) -> str:
        """Its XML. `form` is that of its properties. What is not given comes from the layout.

        The usual `face` is the theme's for body text.
        """
        common = f'lang="{self._language}"' + (f' sz="{round(size * 100)}"' if size else "")
        runs = []
        for span in text:
            style = common + ' b="1"' * (bold or span.bold) + ' i="1"' * span.italic
            style += f' baseline="{_SHIFTS[span.script]}"' if span.script else ""
            inside = _fill(colour) if colour else ""
            inside += f'<a:latin typeface="{"Consolas" if span.code else face}"/>' if face else ""
            if span.link:
                key = self._slide.part.relate_to(span.link, _HYPERLINK, is_external=True)
                inside += f'<a:hlinkClick r:id="{key}"/>'
            start = f"<a:r><a:rPr {style}>{inside}</a:rPr><a:t>"
            parts = (f"{start}{part}</a:t></a:r>" for part in escape(span.text).split("\n"))
            runs.append(f"<a:br><a:rPr {common}/></a:br>".join(parts))
        return f"<a:p>{form}{''.join(runs)}<a:endParaRPr {common}/></a:p>"

    def words(self, words: Words, area: Area, placeholder: Any = None) -> None:
        box = placeholder or self._slide.shapes.add_textbox(*area.lengths)
        box.left, box.top, box.width, box.height = area.lengths
        paragraphs = (
            self.paragraph(line.text, words.size_of(line), _form(line, GAP if index else 0))
            for index, line in enumerate(words.lines)
        )
        write(box, paragraphs, padding=0)
        # Screen readers take the shapes in this order.
        box.element.getparent().append(box.element)

    def tiles(self, tiles: Tiles, area: Area) -> None:
        left = area.left
        for value, label, width in tiles.items:
            tile = self._slide.shapes.add_textbox(*area._replace(left=left, width=width).lengths)
            tile.fill.solid()
            tile.fill.fore_color.theme_color = MSO_THEME_COLOR.BACKGROUND_2
            number = self.paragraph((Span(value),), tiles.size, bold=True, colour="tx2")
            write(tile, [number, self.paragraph((Span(label),), TILE_LABEL)], TILE_PADDING)
            left += width + GAP

    def picture(self, picture: Picture, area: Area) -> None:
        width, height = picture.width * 72, picture.height * 72
        place = Area(area.left + (area.width - width) / 2, area.top, width, height)
        _describe(self._slide.shapes.add_picture(BytesIO(picture.png), *place.lengths), picture.alt)

    def table(self, grid: Grid, area: Area) -> None:
        source, widths = grid.part.table, [width * grid.zoom for width in grid.part.widths]
        rows = source.header + source.rows
        place = area._replace(width=sum(widths)).lengths
        frame = self._slide.shapes.add_table(len(rows), len(widths), *place)
        table = frame.table
        table.first_row, table.horz_banding = bool(source.header), False
        frame.element.find(f".//{qn('a:tableStyleId')}").text = _NO_TABLE_STYLE
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Pt(width)
        for line, height in zip(table.rows, grid.heights(), strict=True):
            line.height = Pt(height)
        for index, line in enumerate(frame.element.iter(qn("a:tr"))):
            closes = index + 1 in (len(source.header), len(rows))
            closes = closes or rows[index + 1].emphasis == "total"
            above = index > 0 and (index == len(source.header) or rows[index].emphasis == "total")
            line[:] = _parsed(self._cells(grid, rows[index], index, above, closes))
        _describe(frame, grid.title or ", ".join(cell.text for cell in rows[0].cells))

    def _cells(self, grid: Grid, row: Row, index: int, opens: bool, closes: bool) -> Iterable[str]:
        """`opens` and `closes` ask for a heavy rule above the row, and below it."""
        is_heading = index < len(grid.part.table.header)
        colour = "tx2" if is_heading else "accent1" if row.emphasis == "group" else ""
        side, end = Pt(PADDING * grid.zoom), Pt(ROW_PADDING / 2 * grid.zoom)
        for cell, align, _, gutter in grid.part.placed(row):
            bold = is_heading or bool(row.emphasis) or cell.strong
            form, size = f'<a:pPr algn="{_SIDES[align]}"/>', round(grid.part.size * grid.zoom, 1)
            margins = f'marL="{side + gutter * Pt(GUTTER * grid.zoom)}" marR="{side}"'
            rules = _rule("lnT", heavy=True) if opens else ""
            if closes or not is_heading or (cell.span > 1 and cell.text):
                rules += _rule("lnB", closes)
            anchor = "b" if is_heading else "t"
            properties = (
                f'<a:tcPr {margins} marT="{end}" marB="{end}" anchor="{anchor}">'
                f"{rules}{_fill('bg2') if row.emphasis == 'best' else ''}</a:tcPr>"
            )
            for covered in range(cell.span):
                text = self.paragraph(
                    () if covered else (Span(cell.text),), size, form, bold, colour
                )
                merging = ' hMerge="1"' if covered else f' gridSpan="{cell.span}"' * (cell.span > 1)
                yield f"<a:tc{merging}><a:txBody><a:bodyPr/>{text}</a:txBody>{properties}</a:tc>"


def write(shape: Any, paragraphs: Iterable[str], padding: float | None = None) -> None:
    """Gives a shape its text. Without `padding`, it keeps the margins of its layout."""
    frame = shape.text_frame
    if padding is not None:
        frame.margin_left = frame.margin_right = frame.margin_top = Pt(padding)
        frame.margin_bottom, frame.word_wrap = Pt(padding), True
        frame.auto_size = MSO_AUTO_SIZE.NONE
    body = shape.element.find(qn("p:txBody"))
    body[:] = [*(child for child in body if child.tag != qn("a:p")), *_parsed(paragraphs)]


def _parsed(pieces: Iterable[str]) -> list[Any]:
    return list(parse_xml(f"<a:txBody {nsdecls('a', 'r')}>{''.join(pieces)}</a:txBody>"))


def _form(line: Line, above: float) -> str:
    marker = '<a:buChar char="•"/>' if line.depth else "<a:buNone/>"
    if line.number:
        marker = f'<a:buAutoNum type="arabicPeriod" startAt="{line.number}"/>'
    return (
        f'<a:pPr marL="{Pt(INDENT * line.depth)}" indent="{-Pt(INDENT) if line.depth else 0}">'
        '<a:lnSpc><a:spcPct val="100000"/></a:lnSpc>'
        f'<a:spcBef><a:spcPts val="{round(above * 100)}"/></a:spcBef>'
        f'<a:spcAft><a:spcPts val="0"/></a:spcAft>{marker}</a:pPr>'
    )


def _fill(colour: str) -> str:
    return f'<a:solidFill><a:schemeClr val="{colour}"/></a:solidFill>'


def _rule(side: str, heavy: bool) -> str:
    light = '<a:solidFill><a:srgbClr val="D5DBE1"/></a:solidFill>'
    return (
        f'<a:{side} w="{Pt(1.5 if heavy else 0.75)}">{_fill("tx2") if heavy else light}</a:{side}>'
    )


def _describe(shape: Any, alt: str) -> None:
    shape.element.find(f".//{qn('p:cNvPr')}").set("descr", one_line(alt))
