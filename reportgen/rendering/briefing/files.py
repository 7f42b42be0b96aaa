"""A briefing as one document, and as files."""

from collections.abc import Iterable, Mapping

from reportgen.document.blocks import Block, Document
from reportgen.facts.briefing.overview import Briefing
from reportgen.facts.vocabulary import filters_in
from reportgen.figures.gallery import Gallery, Sizes
from reportgen.rendering.briefing.joining import joined
from reportgen.rendering.briefing.opening import best_layout
from reportgen.rendering.briefing.stock_page import page_height
from reportgen.rendering.briefing.workbook import tidy_tables
from reportgen.rendering.outlines import outline
from reportgen.rendering.stock import figure_files
from reportgen.storage.files import BRIEFING_STEM, WORKBOOK_NAME
from reportgen.writers import to_bytes

OPENING, CLOSING = "briefing.md.j2", "briefing/closing.md.j2"

StockPages = Mapping[str, tuple[Block, ...]]
"""Each stock's page, by its label."""


def whole_document(briefing: Briefing, pages: StockPages, gallery: Gallery) -> Document:
    return _opening_and_whole(briefing, pages, gallery)[1]


def files_of(
    briefing: Briefing,
    pages: StockPages,
    formats: Iterable[str],
    *,
    pdfa: bool = False,
    pdf_engine: str | None = None,
    figures: bool = False,
) -> dict[str, bytes]:
    """The workbook is always among them. `figures` adds those of the opening pages."""
    from reportgen.writers.xlsx import xlsx_bytes

    paged = [name for name in formats if name != "xlsx"]
    gallery = Gallery(("png", "svg") if figures else ("png",))
    opening, whole = _opening_and_whole(briefing, pages, gallery)
    return {
        **{
            f"{BRIEFING_STEM}.{name}": to_bytes(whole, name, pdfa=pdfa, pdf_engine=pdf_engine)
            for name in paged
        },
        WORKBOOK_NAME: xlsx_bytes([opening], tidy_tables(briefing.sections)),
        **dict(figure_files([opening] if figures else [])),
    }


def _opening_and_whole(
    briefing: Briefing, pages: StockPages, gallery: Gallery
) -> tuple[Document, Document]:
    closing = _composed(briefing, CLOSING, gallery)
    parts = [*(pages[one.label] for one in briefing.stocks), closing.blocks]
    layout = best_layout(
        lambda trial: _composed(briefing, OPENING, Sizes(), layout=trial),
        [block for part in parts for block in part],
        page_height(briefing.look),
    )
    opening = _composed(briefing, OPENING, gallery, layout=layout)
    return opening, joined(opening, parts)


def _composed(briefing: Briefing, template: str, gallery: Gallery, **more: object) -> Document:
    names, language = {"briefing": briefing, "stocks": briefing.stocks, **more}, briefing.language
    ran = outline(template, names, filters_in(language), briefing.date, briefing.look, language)
    return ran.document(gallery)
