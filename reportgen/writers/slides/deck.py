"""Puts a PowerPoint file together."""

from io import BytesIO
from typing import Any

from pptx.enum.shapes import PP_PLACEHOLDER

from reportgen.document.blocks import Document, Front, Picture, Span, plain
from reportgen.layout import typeface
from reportgen.layout.slides import SMALLEST, Grid, Slide, Slides, Tiles, Words, gap_after
from reportgen.writers.office import set_properties, timeless
from reportgen.writers.slides import package
from reportgen.writers.slides.shapes import Area, Shapes, write

_WIDER_TYPEFACE = 1.12
"""An agency's may be Arial or the like."""
_TITLE_SIZES = (28, 26, 24, 22, 20, 18, 16, SMALLEST)
_SLIDE_NUMBER = (
    '<a:p><a:fld id="{{B6F15528-21DE-4FAA-801E-634DDDAF4B2B}}" type="slidenum">'
    '<a:rPr sz="{size}00"><a:latin typeface="+mn-lt"/></a:rPr>'
    "<a:t>{number}</a:t></a:fld></a:p>"
)


def pptx_bytes(document: Document) -> bytes:
    template = document.powerpoint_template
    file = package.agency_file(template) if template else package.own_file()
    deck = _Deck(file, document)
    for slide in deck.plan():
        deck.add(slide)
    package.complete(file)
    set_properties(file.core_properties, document)
    saved = BytesIO()
    file.save(saved)
    return timeless(saved.getvalue())


class _Deck:
    def __init__(self, file: Any, document: Document) -> None:
        self._file, self._document = file, document
        self._layout = package.content_layout(file)
        self._room = Area.of(_content_of(self._layout))
        self._wider = _WIDER_TYPEFACE if document.powerpoint_template else 1

    def plan(self) -> list[Slide]:
        return list(Slides(self._room.width, self._room.height, self._wider).of(self._document))

    def add(self, planned: Slide) -> None:
        slide = self._file.slides.add_slide(self._layout)
        shapes = Shapes(slide, self._document.language.code)
        self._title(slide.shapes.title, shapes, planned)
        unused, top = _content_of(slide), self._room.top
        for piece, height in planned.pieces:
            area = self._room._replace(top=top, height=height)
            match piece:
                case Words():
                    shapes.words(piece, area, unused)
                    unused = None
                case Tiles():
                    shapes.tiles(piece, area)
                case Grid():
                    shapes.table(piece, area)
                case Picture():
                    shapes.picture(piece, area)
            top += height + gap_after(piece)
        if unused:
            unused.element.getparent().remove(unused.element)
        if len(self._file.slides) == 1:
            self._logo(shapes, top)
        self._margins(slide, shapes)
        if planned.notes:
            notes = Shapes(slide.notes_slide, self._document.language.code)
            spoken = (notes.paragraph(line.text) for line in planned.notes)
            write(slide.notes_slide.notes_placeholder, spoken)

    def _title(self, shape: Any, shapes: Shapes, planned: Slide) -> None:
        """A finding is longer than the titles that most templates are made for."""
        area, text = Area.of(shape), plain(planned.title)
        for size in _TITLE_SIZES:
            lines = typeface.line_count(text, (area.width - 15) / self._wider, size, bold=True)
            if lines * size * typeface.LINE <= area.height:
                break
        write(shape, [shapes.paragraph(planned.title, size, face="")])

    def _logo(self, shapes: Shapes, top: float) -> None:
        front = next((b for b in self._document.blocks if isinstance(b, Front)), None)
        left, bottom = self._room.left, self._room.top + self._room.height
        if front and (logo := front.logo) and bottom - top >= 36 * logo.height:
            logo = logo.scaled(min(1.3, (bottom - top) / 72 / logo.height))
            shapes.picture(logo, Area(left, bottom - logo.height * 72, logo.width * 72, 0))

    def _margins(self, slide: Any, shapes: Shapes) -> None:
        """A slide shows the footer and the number of its layout only if it has them too."""
        document = self._document
        footer = " · ".join(filter(None, (document.draft_mark, document.header)))
        number = _SLIDE_NUMBER.format(size=SMALLEST, number=len(self._file.slides))
        texts = {
            PP_PLACEHOLDER.FOOTER: footer and shapes.paragraph((Span(footer),), SMALLEST),
            PP_PLACEHOLDER.SLIDE_NUMBER: number,
        }
        for place in self._layout.placeholders:
            if text := texts.pop(place.placeholder_format.type, None):
                slide.shapes.clone_placeholder(place)
                write(slide.shapes[-1], [text])
        if document.draft and PP_PLACEHOLDER.FOOTER in texts:
            corner = slide.shapes.add_textbox(*Area(4, 2, 200, 20).lengths)
            write(corner, [shapes.paragraph((Span(document.draft_mark),), SMALLEST, bold=True)], 0)


def _content_of(owner: Any) -> Any:
    return next(p for p in owner.placeholders if p.placeholder_format.type in package.CONTENT)
