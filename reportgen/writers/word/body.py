"""A Document's blocks as the body of a Word file."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from io import BytesIO
from itertools import count
from typing import Any

from docx.opc.constants import RELATIONSHIP_TYPE

from reportgen.document import blocks
from reportgen.document.blocks import Block, Caption, Document, Picture, Span, Text, plain
from reportgen.layout import panels
from reportgen.layout.columns import fit
from reportgen.layout.heights import is_short
from reportgen.layout.look import AMBER
from reportgen.writers.characters import one_line
from reportgen.writers.word import lists, markup, tables
from reportgen.writers.word.markup import BOLD, KEEP_NEXT, field, paragraph, run, value

# Bold in a character style cancels bold in the paragraph's, and bold that is set directly does not.
_LABEL = value("rStyle", "CaptionLabel") + BOLD


@dataclass(frozen=True)
class _Setting:
    """Where a block stands: on the page, in a box or in a list."""

    room: float
    style: str = "BodyText"
    depth: int = 0


class Body:
    def __init__(
        self, file: Any, document: Document, pages: Mapping[int, int], wider: float
    ) -> None:
        """`pages` gives each heading's page, by its anchor. Its typeface is `wider` than ours."""
        self._file = file
        self._document = document
        self._pages = pages
        self._marks = {caption.label: _mark(caption) for caption in document.captions()}
        self._wider = wider
        # High, to stay clear of the ids in an agency's header.
        self._ids = count(10_001)

    def xml(self, room: float) -> str:
        pieces: list[str] = []
        broken = False
        for block in self._document.blocks:
            if isinstance(block, blocks.PageBreak):
                broken = True
                continue
            xml = self._block(block, _Setting(room))
            pieces.append(_on_new_page(xml) if broken else xml)
            broken = False
        return "".join(pieces) or tables.GAP

    def _block(self, block: Block, setting: _Setting) -> str:
        room = setting.room
        match block:
            case blocks.Heading(level, text, anchor):
                marked = self._bookmark(_heading_mark(anchor), self._text(text))
                return paragraph(f"Heading{level}", marked)
            case blocks.Paragraph(text, leads):
                return paragraph(setting.style, self._text(text), KEEP_NEXT * leads)
            case blocks.Code(code):
                return paragraph("Code", run(code))
            case blocks.ItemList():
                return "".join(self._list(block, setting))
            case blocks.Box():
                return self._box(block, room)
            case blocks.TableBlock():
                return "".join(self._table(block, room))
            case blocks.FigureBlock(picture, caption):
                image = paragraph("Figure", self._picture(picture.within(room)))
                return image + paragraph("FigureCaption", self._caption(caption))
            case blocks.KeyFigures():
                rows = panels.key_rows(block, room)
                return "".join(tables.key_row(int(size / self._wider), row) for size, row in rows)
            case blocks.Facts():
                return tables.facts_table(block, room)
            case blocks.Front():
                return self._front(block, room)
            case blocks.Contents():
                return self._contents(block, room)
            case blocks.PageBreak():
                return ""

    def _text(self, text: Text) -> str:
        return "".join(map(self._span, text))

    def _span(self, span: Span) -> str:
        style = "Hyperlink" if span.link else "CodeText" if span.code else None
        properties = (value("rStyle", style) if style else "") + BOLD * span.bold
        properties += "<w:i/>" * span.italic
        if span.script:
            properties += value("vertAlign", "subscript" if span.script == "sub" else "superscript")
        if span.target is not None:
            return _reference(self._marks[span.target], span.text, properties)
        if span.link:
            link = self._file.part.relate_to(span.link, RELATIONSHIP_TYPE.HYPERLINK, True)
            return f'<w:hyperlink r:id="{link}">{run(span.text, properties)}</w:hyperlink>'
        return run(span.text, properties)

    def _bookmark(self, name: str, content: str) -> str:
        number = next(self._ids)
        start = f'<w:bookmarkStart w:id="{number}" w:name="{name}"/>'
        return f'{start}{content}<w:bookmarkEnd w:id="{number}"/>'

    def _picture(self, picture: Picture) -> str:
        link, _ = self._file.part.get_or_add_image(BytesIO(picture.png))
        return markup.drawing(link, next(self._ids), picture.width, picture.height, picture.alt)

    def _caption(self, caption: Caption) -> str:
        number = field(rf"SEQ {caption.kind} \* ARABIC", caption.number, _LABEL)
        name = self._bookmark(_mark(caption), run(f"{caption.word} ", _LABEL) + number)
        return name + run(".", _LABEL) + run(" ") + self._text(caption.text)

    def _table(self, block: blocks.TableBlock, room: float) -> Iterator[str]:
        wider = self._wider
        caption = block.caption
        for index, part in enumerate(fit(block.table, room / wider)):
            if caption and index:
                name = _reference(_mark(caption), caption.name, _LABEL)
                yield paragraph("Caption", name + run(self._document.continued), KEEP_NEXT)
            elif caption:
                yield paragraph("Caption", self._caption(caption), KEEP_NEXT)
            widened = replace(part, widths=tuple(width * wider for width in part.widths))
            yield tables.data_table(widened, caption.name if caption else "", block.keep_whole)

    def _list(self, listed: blocks.ItemList, outer: _Setting) -> Iterator[str]:
        own = "ListBullet" if listed.start is None else "ListNumber"
        style = own if outer.style in ("BodyText", "ListBullet", "ListNumber") else outer.style
        setting = _Setting(outer.room - panels.LIST_INDENT, style, outer.depth + 1)
        marker = lists.new_list(self._file, listed.start, setting.depth)
        for number, item in enumerate(listed.items, 1):
            for index, block in enumerate(item):
                if not isinstance(block, blocks.Paragraph):
                    yield self._block(block, setting)
                    continue
                last = (number, index + 1, outer.style) == (
                    len(listed.items),
                    len(item),
                    "BodyText",
                )
                yield paragraph(
                    style if index == 0 or style != own else "BodyText",
                    self._text(block.text),
                    KEEP_NEXT * listed.leads
                    + (marker if index == 0 else "")
                    + '<w:spacing w:after="140"/>' * last
                    + lists.indent(setting.depth, index == 0),
                )

    def _box(self, box: blocks.Box, room: float) -> str:
        style = "Headline" if box.kind == "headline" else "BoxText"
        setting = _Setting(room - 2 * panels.BOX_PADDING, style)
        colour = value("color", AMBER) if box.kind == "warning" else ""
        title = paragraph("BoxTitle", run(box.title, colour)) if box.title else ""
        content = title + "".join(self._block(block, setting) for block in box.blocks)
        # Word cuts off a row that may not be split and is taller than the page.
        row = markup.row([markup.cell(room, content or tables.GAP)], whole=is_short(box, room))
        return markup.table(f"{box.kind.title()}Box", [room], [row]) + tables.GAP

    def _front(self, front: blocks.Front, room: float) -> str:
        def line(style: str, text: str) -> str:
            return paragraph(style, run(text)) if text else ""

        masthead = line("Agency", front.agency) + line("Contact", front.contact)
        if masthead or front.logo:
            logo = self._picture(front.logo) if front.logo else ""
            right = front.logo.width * 72 + 12 if front.logo else 12
            contents = masthead or tables.GAP, paragraph("TableNumber", logo)
            widths = room - right, right
            centred = value("vAlign", "center")
            cells = (markup.cell(w, xml, centred) for w, xml in zip(widths, contents, strict=True))
            masthead = markup.table("Masthead", widths, [markup.row(cells)])
        title = line("Title" if front.style == "cover" else "MemoTitle", front.title)
        return masthead + title + line("Subtitle", front.subtitle) + line("Byline", front.byline)

    def _contents(self, contents: blocks.Contents, room: float) -> str:
        headings = self._document.headings(contents.depth)
        if not headings:
            return ""
        start = markup.field_start(rf'TOC \o "1-{contents.depth}" \h \z \u')
        entries = "".join(
            paragraph(
                f"TOC{heading.level}",
                (start if heading is headings[0] else "") + self._entry(heading),
                markup.right_tab(room, "dot"),
            )
            for heading in headings
        )
        title = paragraph("TOCHeading", run(contents.title)) if contents.title else ""
        return title + entries + paragraph("TableGap", markup.field_end())

    def _entry(self, heading: blocks.Heading) -> str:
        mark = _heading_mark(heading.anchor)
        page = field(rf"PAGEREF {mark} \h", self._pages[heading.anchor])
        words = run(one_line(plain(heading.text)) + "\t")
        return f'<w:hyperlink w:anchor="{mark}">{words}{page}</w:hyperlink>'


def _mark(caption: Caption) -> str:
    return f"_Ref{1 if caption.kind == 'Table' else 2}{caption.number:08d}"


def _reference(mark: str, name: str, properties: str) -> str:
    # LibreOffice drops the number from a field whose no-break space falls at the end of a line.
    shown = name.replace("\xa0", " ")
    case = r" \* Lower" if name[:1].islower() else ""
    return field(rf"REF {mark} \h{case} \* MERGEFORMAT", shown, properties)


def _heading_mark(anchor: int) -> str:
    return f"_Toc9{anchor:08d}"


def _on_new_page(xml: str) -> str:
    """A break that belongs to the next paragraph cannot leave an empty page, as a typed one can."""
    if not xml.startswith("<w:p>"):
        xml = paragraph("TableGap", properties='<w:spacing w:after="0"/>') + xml
    end = xml.index("/>") + 2
    if xml.startswith(KEEP_NEXT, end):
        end += len(KEEP_NEXT)
    return f"{xml[:end]}<w:pageBreakBefore/>{xml[end:]}"
