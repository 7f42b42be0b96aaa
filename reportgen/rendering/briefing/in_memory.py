"""Many stocks in one document, and the folder of results and reports that goes with it.

sources -> entries -> orders (one stock's work, in any process) -> summaries -> sections -> document

`package` does that for a folder. The functions here do it for results that are in memory.
"""

from collections.abc import Iterable, Sequence

from reportgen.document.blocks import Document
from reportgen.document.gallery import Gallery
from reportgen.facts.briefing.identity import Identity, labels
from reportgen.facts.briefing.overview import Briefing, common_look
from reportgen.facts.briefing.summary import Summary
from reportgen.rendering.stock import chosen_formats
from runsize.errors import InputError
from runsize.progress import Progress, Steps
from runsize.result.result import Result


def briefing_document(
    results: Sequence[Result],
    *,
    title: str | None = None,
    groups: Sequence[str | None] | None = None,
    gallery: Gallery | None = None,
) -> Document:
    """`groups` has a name or None for each result. The look is what all the results share."""
    gallery = gallery or Gallery()
    return _briefing(results, title, groups, gallery, None).document(gallery)


def briefing_files(
    results: Sequence[Result],
    *,
    title: str | None = None,
    groups: Sequence[str | None] | None = None,
    formats: Iterable[str] = ("docx", "pdf"),
    progress: Progress | None = None,
) -> dict[str, bytes]:
    """The briefing in each format, and its workbook, by the names of their files."""
    chosen = chosen_formats([*formats, "xlsx"])
    return _briefing(results, title, groups, Gallery(), progress).files(chosen)


def _briefing(
    results: Sequence[Result],
    title: str | None,
    groups: Sequence[str | None] | None,
    gallery: Gallery,
    progress: Progress | None,
) -> Briefing:
    if not results:
        raise InputError("A briefing needs at least one result.")
    look = results[0].presentation
    for result in results:
        look = common_look(look, result.presentation)
    names = labels([Identity.of(result.stock) for result in results])
    step, summaries = Steps(progress, len(results) + 1), []
    for result, label, group in zip(results, names, groups or [None] * len(names), strict=True):
        step(label)
        summaries.append(Summary.of(result, label, group, {}, gallery))
    step("Writing the briefing")
    return Briefing.of(summaries, title=title, look=look)
