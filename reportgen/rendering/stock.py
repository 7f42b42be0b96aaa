"""From a Result to a folder of reports."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from os import PathLike
from pathlib import Path
from typing import Any

from reportgen.document.blocks import Document, FigureBlock
from reportgen.document.composer import Outline
from reportgen.document.languages import all_languages, chosen_languages, name_in
from reportgen.document.library import own_templates, read_overrides
from reportgen.facts.briefing.overview import Briefing
from reportgen.facts.rewording import reworded
from reportgen.figures.gallery import Gallery
from reportgen.language.language import Language
from reportgen.layout.look import PAPERS
from reportgen.rendering.briefing.workbook import tidy_tables
from reportgen.rendering.languages import in_language, named_in
from reportgen.rendering.outlines import TEMPLATE_SUFFIX, report_outlines
from reportgen.rendering.printer import Printer
from reportgen.rendering.slides import slides_bytes
from reportgen.storage.files import (
    REGION_MEMO_STEM,
    REPORTS,
    RESULT_NAME,
    SLIDES_NAME,
    UPDATE_STEM,
    WORKBOOK_NAME,
    slug,
    write_files,
)
from reportgen.storage.folders import DEFAULT_PARENT, folder_name
from reportgen.writers import FORMATS, PDF_ENGINES, REPORT_FORMATS
from runsize.errors import InputError, Problem
from runsize.progress import Progress, Steps
from runsize.result.region import RegionResult
from runsize.result.storage import AnyResult, result_bytes
from runsize.result.tidy import TIDY_TABLES, tidy_table
from runsize.result.update import Update
from runsize.result.update_tidy import update_tables
from runsize.schema.presentation import Presentation
from runsize.settings import comma_separated, suggestion


def render(
    result: AnyResult,
    directory: str | PathLike[str] | None = None,
    *,
    reports: str | Iterable[str] = ("full", "summary"),
    formats: str | Iterable[str] = ("docx", "pdf"),
    templates: str | PathLike[str] | None = None,
    paper: str | None = None,
    figures: bool = False,
    pdfa: bool = False,
    save_result: bool = False,
    jobs: int = 1,
    progress: Progress | None = None,
    pdf_engine: str | None = None,
    languages: str | Iterable[str] = ("en",),
) -> list[Path]:
    """Writes a result's reports, and returns their paths.

    A region has one report, its memo, and so has an in-season update.
    `reports` are any of full, summary and memo, and `formats` any of docx, pdf, html, xlsx
    and pptx.
    `templates` is a folder of overrides; a template at its top, such as `poster.md.j2`, is one
    more report. `figures` saves each figure as PNG and SVG, `pdfa` makes the PDFs PDF/A-3a,
    and `save_result` writes result.json beside the reports. `progress` is told what is being
    done, how many steps are done, and how many there are. With `jobs` above 1 the PDFs are
    printed in a second process, so a script must call this under `if __name__ == "__main__":`.
    `pdf_engine` is weasyprint or typst; the default is WeasyPrint where it loads. `languages` are
    any of en and fr; with both, the names of the French files end in -fr.

    Raises InputError before anything is written, and OutputError if the files cannot be. If
    WeasyPrint is asked for and cannot load, the other formats are written first, and the
    OutputError lists them as `written`. Warnings go to the logger named reportgen.
    """
    result = _with_presentation(result, templates, paper)
    only_report = {RegionResult: REGION_MEMO_STEM, Update: UPDATE_STEM}.get(type(result))
    language, *others = chosen_languages(languages)
    return write_reports(
        result,
        default_directory(result) if directory is None else Path(directory),
        language,
        [only_report] if only_report else report_stems(reports, result.presentation),
        chosen_formats(formats),
        other_languages=others,
        figures=figures,
        pdfa=pdfa,
        pdf_engine=pdf_engine and _choose("PDF engine", [pdf_engine], _same(PDF_ENGINES))[0],
        save_result=save_result,
        jobs=jobs,
        progress=progress,
    )


def write_reports(
    result: AnyResult,
    folder: Path,
    language: Language,
    stems: Sequence[str],
    chosen: Sequence[str],
    *,
    other_languages: Sequence[Language] = (),
    figures: bool = False,
    pdfa: bool = False,
    pdf_engine: str | None = None,
    save_result: bool = False,
    jobs: int = 1,
    progress: Progress | None = None,
) -> list[Path]:
    """`render`, for reports and formats that have been checked, and in any language."""
    saved = result_bytes(result)
    contents = {RESULT_NAME: saved} if save_result else {}
    with Printer(saved, pdfa, jobs > 1 and "pdf" in chosen, pdf_engine) as printer:
        for each in (language, *other_languages):
            shown = in_language(result, each)
            outlines = report_outlines(shown, stems, each)
            documents, step = _composed(outlines, chosen, figures, jobs, progress)
            files = printer.files(documents, _paged(chosen), step)
            step("Saving")
            if "pptx" in chosen:
                files[SLIDES_NAME] = slides_bytes(shown, each)
            if "xlsx" in chosen:
                files[WORKBOOK_NAME] = _workbook(reworded(shown, each), list(documents.values()))
            files.update(figure_files(documents.values() if figures else ()))
            contents |= files if each is language else named_in(each, files)
    paths = write_files(folder, contents)
    step("Done")
    if printer.failure:
        printer.failure.written = tuple(paths)
        raise printer.failure
    return paths


def _paged(formats: Iterable[str]) -> list[str]:
    return [name for name in formats if name in REPORT_FORMATS]


def _composed(
    outlines: Mapping[str, Outline],
    formats: Sequence[str],
    figures: bool,
    jobs: int,
    progress: Progress | None,
) -> tuple[dict[str, Document], Steps]:
    """The documents with their figures drawn, and the steps that are left of one language's."""
    requests = dict.fromkeys(r for outline in outlines.values() for r in outline.requests)
    step = Steps(progress, len(requests) + len(outlines) * len(_paged(formats)) + 1)
    gallery = Gallery(("png", "svg") if figures else ("png",) if _paged(formats) else ())
    # About half of the work of a figure is compression, which threads can share.
    with ThreadPoolExecutor(2) as threads:
        for _ in (threads.map if jobs > 1 else map)(gallery.picture, requests):
            step("Drawing the figures")
    return {stem: outline.document(gallery) for stem, outline in outlines.items()}, step


def default_directory(result: AnyResult) -> Path:
    day = result.settings.as_of if isinstance(result, Update) else None
    return DEFAULT_PARENT / folder_name(result.name, result.year, day)


def _with_presentation(
    result: AnyResult, templates: str | PathLike[str] | None, paper: str | None
) -> AnyResult:
    """The result with these choices saved in it, so that they travel with it."""
    changes: dict[str, Any] = {}
    if templates is not None:
        overrides = result.presentation.templates | read_overrides(templates)
        changes["templates"] = dict(sorted(overrides.items()))
    if paper is not None:
        changes["paper"] = _choose("paper", [paper], _same(PAPERS))[0]
    presentation = result.presentation.model_copy(update=changes)
    return result.model_copy(update={"presentation": presentation})


def figure_files(documents: Iterable[Document]) -> Iterator[tuple[str, bytes]]:
    """Each different figure as PNG and SVG, numbered as in the first report that shows it."""
    seen = set()
    for position, document in enumerate(documents):
        for block in document.walk():
            if isinstance(block, FigureBlock) and block.picture.png not in seen:
                label = slug(block.caption.label, "figure")
                name = f"{label}-{position + 1}" if position else label
                name = f"{block.caption.number:02d}-{name}"
                seen.add(block.picture.png)
                yield f"figures/{name}.png", block.picture.png
                yield f"figures/{name}.svg", block.picture.svg


def report_stems(reports: str | Iterable[str], look: Presentation) -> list[str]:
    """The file name of each report, without its suffix. Raises InputError for an unknown one."""
    added = (name for name in look.templates if name not in own_templates())
    stems = [name.removesuffix(TEMPLATE_SUFFIX) for name in added if name.endswith(TEMPLATE_SUFFIX)]
    own = {stem: stem for stem in [*REPORTS.values(), *stems] if stem == slug(stem)}
    return _choose("report", reports, REPORTS | own)


def chosen_formats(formats: str | Iterable[str]) -> list[str]:
    """Raises InputError for an unknown one."""
    return _choose("format", formats, _same(FORMATS))


def reports_left(folder: Path, written: Collection[str]) -> list[str]:
    """The names of the reports in a folder that are not among those just written."""
    stems = (*REPORTS.values(), UPDATE_STEM)
    names = [f"{stem}.{kind}" for stem in stems for kind in REPORT_FORMATS]
    names += [WORKBOOK_NAME, SLIDES_NAME]
    names += [name_in(language, name) for language in all_languages()[1:] for name in names]
    return [name for name in names if name not in written and (folder / name).is_file()]


def _same(names: Iterable[str]) -> dict[str, str]:
    return {name: name for name in names}


def _choose(option: str, given: str | Iterable[str], known: Mapping[str, str]) -> list[str]:
    words = comma_separated(given if isinstance(given, str) else list(given))
    for word in words or ("",):
        if word not in known:
            text = f"There is no {option} '{word}'. {suggestion(word, list(known))}"
            raise InputError(Problem(text))
    return list(dict.fromkeys(known[word] for word in words))


def _workbook(result: AnyResult, documents: Sequence[Document]) -> bytes:
    from reportgen.writers.xlsx import xlsx_bytes

    if isinstance(result, RegionResult):
        return xlsx_bytes(documents, tidy_tables(Briefing.of(result)))
    if isinstance(result, Update):
        return xlsx_bytes(documents, update_tables(result))
    tidy = {name: tidy_table(result, name) for name in TIDY_TABLES}
    return xlsx_bytes(documents, {name: table for name, table in tidy.items() if table.rows})
