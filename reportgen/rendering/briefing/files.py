"""A briefing as one document, and as files."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from reportgen.document.blocks import Block, Document
from reportgen.document.edits import edited
from reportgen.document.languages import chosen_languages
from reportgen.facts.briefing.overview import Briefing
from reportgen.facts.own_texts import OwnTexts
from reportgen.facts.vocabulary import filters_in
from reportgen.figures.gallery import Gallery, Sizes
from reportgen.rendering.briefing.joining import joined
from reportgen.rendering.briefing.opening import best_layout
from reportgen.rendering.briefing.stock_page import page_height
from reportgen.rendering.briefing.workbook import tidy_tables
from reportgen.rendering.languages import in_language, named_in
from reportgen.rendering.outlines import TEMPLATE_SUFFIX, outline
from reportgen.rendering.printer import Printer
from reportgen.rendering.slides import slides_bytes
from reportgen.rendering.stock import figure_files
from reportgen.storage.files import BRIEFING_STEM, REGION_MEMO_STEM, SLIDES_NAME, WORKBOOK_NAME
from reportgen.writers import REPORT_FORMATS
from runsize.result.region import RegionResult
from runsize.result.storage import result_bytes

OPENING, CLOSING = "briefing.md.j2", "briefing/closing.md.j2"

StockPages = Mapping[str, tuple[Block, ...]]
"""Each stock's page, by its label."""


def whole_document(briefing: Briefing, pages: StockPages, gallery: Gallery) -> Document:
    return _opening_and_whole(briefing, pages, gallery)[1]


def files_of(
    briefing: Briefing,
    pages: StockPages,
    formats: Collection[str],
    *,
    pdfa: bool = False,
    pdf_engine: str | None = None,
    figures: bool = False,
    saved: RegionResult | None = None,
    jobs: int = 1,
) -> dict[str, bytes]:
    """The workbook is always among them, and the region's memo if there are groups.

    `figures` adds those of the opening pages and the memo. The memo's PDF carries `saved`, where
    that is not the briefing's own region.
    """
    from reportgen.writers.xlsx import xlsx_bytes

    paged = [name for name in formats if name in REPORT_FORMATS]
    gallery = Gallery(("png", "svg") if figures else ("png",))
    attached = result_bytes(saved or briefing.region) if briefing.region.groups else None
    with Printer(attached, pdfa, jobs > 1 and "pdf" in paged, pdf_engine) as printer:
        opening, whole = _opening_and_whole(briefing, pages, gallery)
        printed, documents = {BRIEFING_STEM: whole}, [opening]
        if attached:
            documents.append(_composed(briefing, REGION_MEMO_STEM + TEMPLATE_SUFFIX, gallery))
            printed[REGION_MEMO_STEM] = documents[-1]
        files = printer.files(printed, paged, lambda _: None, bare=[BRIEFING_STEM])
    if printer.failure:
        raise printer.failure
    if "pptx" in formats:
        files[SLIDES_NAME] = slides_bytes(briefing.region, briefing.language)
    files[WORKBOOK_NAME] = xlsx_bytes(documents, tidy_tables(briefing))
    return files | dict(figure_files(documents if figures else []))


def files_in_languages(
    region: RegionResult,
    pages: Mapping[str, Mapping[str, tuple[Block, ...]]],
    languages: Iterable[str],
    formats: Collection[str],
    **options: Any,
) -> dict[str, bytes]:
    """`pages` are by stock and then by language. `options` are those of `files_of`."""
    files: dict[str, bytes] = {}
    for language in chosen_languages(languages):
        texts = OwnTexts(region.presentation.translations, language)
        own = {texts.text(label): each[language.name] for label, each in pages.items()}
        briefing = Briefing.of(in_language(region, language), language)
        written = files_of(briefing, own, formats, saved=region, **options)
        files |= named_in(language, written) if files else written
    return files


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
    return opening, edited(joined(opening, parts), briefing.look.edits)


def _composed(briefing: Briefing, template: str, gallery: Gallery, **more: object) -> Document:
    names, language = briefing.names | more, briefing.language
    ran = outline(template, names, filters_in(language), briefing.date, briefing.look, language)
    return ran.document(gallery)
