"""Puts a Word file together."""

import logging
from io import BytesIO
from typing import Any

from docx.oxml.ns import qn

from reportgen.document.blocks import Document
from reportgen.layout.pages import Pages
from reportgen.writers.office import set_properties, timeless
from reportgen.writers.word import agency, package, page
from reportgen.writers.word.as_written import keep_copy
from reportgen.writers.word.body import Body
from reportgen.writers.word.markup import elements
from runsize.schema.presentation import Attachment


def docx_bytes(document: Document) -> bytes:
    template = document.word_template
    file = package.agency_file(template) if template else package.own_file()
    styles = package.add_styles(file)
    if document.language.folder:
        for spelling in file.styles.element.iter(qn("w:lang")):
            spelling.set(qn("w:val"), document.language.code)
    place = agency.marked_place(file.element.body)
    section = file.sections[0] if place is None else agency.section_at(file, place)
    room, height = page.set_paper(section, document, keep_size=place is not None)
    pages = Pages(document, room, height)
    ahead = 0 if place is None else agency.pages_before(place)
    numbered = {anchor: number + ahead for anchor, number in pages.of_headings().items()}
    body = Body(file, pages.document, numbered, agency.widening(file) if template else 1)
    content = elements(body.xml(room))
    for element in content if template else ():
        package.rename_styles(element, styles)
        # In a typeface that we cannot measure, Word must be free to widen a column of numbers.
        for layout in element.iter(qn("w:tblLayout")) if _is_data_table(element, styles) else ():
            layout.set(qn("w:type"), "autofit")
    if place is None:
        file.element.body[:0] = content
    else:
        agency.fill_in(file.element.body, document.about.numbers)
        agency.put_in(place, content)
    page.set_running_text(file, section, document, styles, room, pages.count + ahead)
    keep_copy(file, document, content)
    set_properties(file.core_properties, document)
    saved = BytesIO()
    file.save(saved)
    return timeless(saved.getvalue())


def warn_of_pdf(template: Attachment | None) -> None:
    """For when a PDF is written from a result that has an agency's own pages."""
    if template and agency.marked_place(package.agency_file(template).element.body) is not None:
        logging.getLogger("reportgen").warning(
            "The pages of %s are in the Word files only. The PDF takes nothing from it: put a "
            "disclaimer in the paragraph 'closing', or save the Word file as a PDF.",
            template.name,
        )


def _is_data_table(element: Any, styles: dict[str, str]) -> bool:
    return getattr(element, "tblStyle_val", None) == styles["ReportTable"]
