"""Puts a Word file together."""

from io import BytesIO
from typing import Any

from docx.oxml.ns import qn

from reportgen.document.blocks import Document
from reportgen.layout.pages import Pages
from reportgen.writers.office import set_properties, timeless
from reportgen.writers.word import package, page
from reportgen.writers.word.body import Body
from reportgen.writers.word.markup import elements


def docx_bytes(document: Document) -> bytes:
    template = document.word_template
    file = package.agency_file(template) if template else package.own_file()
    styles = package.add_styles(file)
    if document.language.folder:
        for spelling in file.styles.element.iter(qn("w:lang")):
            spelling.set(qn("w:val"), document.language.code)
    room, height = page.set_paper(file, document)
    pages = Pages(document, room, height)
    content = elements(Body(file, pages.document, pages.of_headings()).xml(room))
    for element in content if template else ():
        package.rename_styles(element, styles)
        # In a typeface that we cannot measure, Word must be free to widen a column of numbers.
        for layout in element.iter(qn("w:tblLayout")) if _is_data_table(element, styles) else ():
            layout.set(qn("w:type"), "autofit")
    file.element.body[:0] = content
    page.set_running_text(file, document, styles, room, pages.count)
    set_properties(file.core_properties, document)
    saved = BytesIO()
    file.save(saved)
    return timeless(saved.getvalue())


def _is_data_table(element: Any, styles: dict[str, str]) -> bool:
    return getattr(element, "tblStyle_val", None) == styles["ReportTable"]
