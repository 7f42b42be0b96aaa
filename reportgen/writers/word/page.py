"""The paper, the margins, and the header and footer of a Word file."""

from collections.abc import Iterator
from typing import Any

from docx.oxml.ns import qn
from docx.shared import Pt

from reportgen.document.blocks import Document
from reportgen.layout.look import BOTTOM_MARGIN, PAPERS, TEXT_WIDTH, TOP_MARGIN
from reportgen.writers.characters import escape, one_line
from reportgen.writers.word.markup import elements, field, paragraph, right_tab, run, value
from reportgen.writers.word.package import rename_styles

_NARROWEST_TEXT = 300


def set_paper(section: Any, document: Document, keep_size: bool) -> tuple[float, float]:
    """Keeps an agency's margins if they leave room. Gives the text's width and height."""
    width, height = PAPERS[document.paper]
    if keep_size and section.page_width and section.page_height:
        width, height = section.page_width.pt, section.page_height.pt
    section.page_width, section.page_height = Pt(width), Pt(height)
    margins = section.left_margin, section.right_margin, section.top_margin, section.bottom_margin
    if None in margins or width - margins[0].pt - margins[1].pt < _NARROWEST_TEXT:
        section.left_margin = section.right_margin = Pt((width - TEXT_WIDTH) / 2)
        section.top_margin, section.bottom_margin = Pt(TOP_MARGIN), Pt(BOTTOM_MARGIN)
        section.header_distance = section.footer_distance = Pt(34)
    section.gutter = 0
    across = width - section.left_margin.pt - section.right_margin.pt
    return round(across), height - abs(section.top_margin.pt) - abs(section.bottom_margin.pt)


def set_running_text(
    file: Any, section: Any, document: Document, styles: dict[str, str], room: float, pages: int
) -> None:
    """Writes our header and footer where the agency has none.

    The agency's own are kept, and gain only a missing page number and the draft mark.
    """
    if all(_is_blank(part) for pair in _running(file, section) for part in pair):
        section.different_first_page_header_footer = True
    for part in (part for pair in _running(file, section) for part in pair if _is_blank(part)):
        # Our words must not land on a cover that shares this blank header.
        part.is_linked_to_previous = False
    tab, right = right_tab(room), value("jc", "right")
    draft = run(document.draft_mark, value("rStyle", "DraftMark")) if document.draft else ""
    page, of = document.page_words
    number = run(f"{page} ") + field("PAGE", 1) + run(f" {of} ") + field("NUMPAGES", pages)
    for position, (header, footer) in enumerate(_running(file, section)):
        first = position == 1 and section.different_first_page_header_footer
        numbered = _has_page_number(header) or _has_page_number(footer)
        if _is_blank(header):
            title = "" if first else run(one_line(document.header))
            _write(file, header, paragraph("Header", title + run("\t") + draft, tab), styles)
        elif draft:
            _write(file, header, paragraph("Header", draft, right), styles)
        if _is_blank(footer):
            content = run(one_line(document.agency) + "\t") + ("" if numbered else number)
            _write(file, footer, paragraph("Footer", content, tab), styles)
        elif not numbered:
            _write(file, footer, paragraph("Footer", number, right), styles)


def _running(file: Any, section: Any) -> Iterator[tuple[Any, Any]]:
    yield section.header, section.footer
    if section.different_first_page_header_footer:
        yield section.first_page_header, section.first_page_footer
    if file.settings.odd_and_even_pages_header_footer:
        yield section.even_page_header, section.even_page_footer


def _is_blank(part: Any) -> bool:
    content = (qn(f"w:{tag}") for tag in ("t", "drawing", "pict", "instrText", "fldSimple"))
    return next(part.part.element.iter(*content), None) is None


def _has_page_number(part: Any) -> bool:
    instructions = part.part.element.xpath(".//w:instrText/text() | .//w:fldSimple/@w:instr")
    return any(instruction.upper().split()[:1] == ["PAGE"] for instruction in instructions)


def _write(file: Any, part: Any, xml: str, styles: dict[str, str]) -> None:
    (line,) = elements(xml)
    rename_styles(line, styles)
    if _is_blank(part):
        part.part.element[:] = []
        # Word's own Header and Footer styles have tab stops, which would catch our one tab.
        stops = line.find(f".//{qn('w:tabs')}")
        style = file.styles.element.get_by_id(line.style)
        for position in style.xpath("w:pPr/w:tabs/w:tab/@w:pos"):
            if position != stops[-1].get(qn("w:pos")):
                stops.insert(0, *elements(f'<w:tab w:val="clear" w:pos="{escape(position)}"/>'))
    part.part.element.append(line)
