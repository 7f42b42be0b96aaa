"""A briefing of results that are in memory."""

from collections.abc import Iterable, Sequence

from reportgen.document.blocks import Document
from reportgen.facts.briefing.identity import identity_of
from reportgen.facts.briefing.overview import Briefing, common_look
from reportgen.figures.gallery import Gallery
from reportgen.language.language import ENGLISH, Language
from reportgen.rendering.briefing.files import StockPages, files_of, whole_document
from reportgen.rendering.briefing.stock_page import stock_page
from reportgen.rendering.stock import chosen_formats
from runsize.assembly.region.joining import region_result
from runsize.assembly.region.members import Modelled
from runsize.errors import InputError
from runsize.progress import Progress, Steps
from runsize.result.identity import labels
from runsize.result.result import Result
from runsize.schema.region import TypedGroup, path_of


def briefing_document(
    results: Sequence[Result],
    *,
    title: str | None = None,
    groups: Sequence[TypedGroup] | None = None,
    gallery: Gallery | None = None,
    language: Language = ENGLISH,
) -> Document:
    """`groups` has a name or None for each result. The look is what all the results share."""
    gallery = gallery or Gallery()
    return whole_document(*_briefing(results, title, groups, gallery, None, language), gallery)


def briefing_files(
    results: Sequence[Result],
    *,
    title: str | None = None,
    groups: Sequence[TypedGroup] | None = None,
    formats: Iterable[str] = ("docx", "pdf"),
    progress: Progress | None = None,
    language: Language = ENGLISH,
) -> dict[str, bytes]:
    """The briefing in each format, and its workbook, by the names of their files."""
    chosen = chosen_formats([*formats, "xlsx"])
    return files_of(*_briefing(results, title, groups, Gallery(), progress, language), chosen)


def _briefing(
    results: Sequence[Result],
    title: str | None,
    groups: Sequence[TypedGroup] | None,
    gallery: Gallery,
    progress: Progress | None,
    language: Language,
) -> tuple[Briefing, StockPages]:
    if not results:
        raise InputError("A briefing needs at least one result.")
    look = results[0].presentation
    for result in results:
        look = common_look(look, result.presentation)
    names = labels([identity_of(result.stock, language) for result in results])
    step, stocks, pages = Steps(progress, len(results) + 1), [], {}
    for result, label, group in zip(results, names, groups or [None] * len(names), strict=True):
        step(label)
        stocks.append(Modelled(label, path_of(group), result))
        pages[label] = stock_page(result, label, {}, gallery, language)
    step("Writing the briefing")
    return Briefing.of(region_result(stocks, title=title, presentation=look), language), pages
