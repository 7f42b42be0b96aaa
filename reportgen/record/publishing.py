"""Publishing a forecast, and revising one that was published."""

import datetime
import os
import shutil
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import docx
import pypdf

from reportgen.config.recipe import Output
from reportgen.document.languages import all_languages, chosen_languages
from reportgen.record.verification import verify
from reportgen.record.word_edits import word_edits
from reportgen.rendering.briefing.files import files_in_languages
from reportgen.rendering.briefing.stock_page import page_in
from reportgen.storage.archive import open_either, open_published, open_result, saved_results
from reportgen.storage.files import (
    BRIEFING_STEM,
    REGION_MEMO_STEM,
    REPORTS,
    RESULT_NAME,
    SLIDES_NAME,
    WORKBOOK_NAME,
    OutputError,
    cause_of,
    clear_leftovers,
    stem_in_any_language,
)
from reportgen.storage.latest import UNFINISHED, show_latest
from reportgen.storage.published import (
    PUBLISHED,
    SEAL_NAME,
    Seal,
    edition_path,
    editions,
    hash_of,
)
from reportgen.writers import FORMATS
from runsize.assembly.changes import changes, totals
from runsize.assembly.provenance import report_date
from runsize.errors import InputError
from runsize.facts.wording import short_listing
from runsize.progress import Progress
from runsize.result.abridging import abridged
from runsize.result.region import RegionResult
from runsize.result.result import Result
from runsize.result.storage import result_bytes
from runsize.result.update import Update
from runsize.schema.publication import Publication, Revision
from runsize.whole_file import write_whole

Forecast = Result | RegionResult


@dataclass(frozen=True)
class Published:
    folder: Path
    result: Forecast
    seal: Seal
    is_new: bool


def publish(
    folder: Path,
    correction: Path | None = None,
    reason: str = "",
    output: Output | None = None,
    date: datetime.date | None = None,
    progress: Progress | None = None,
) -> Published:
    """Verifies the folder's result, writes its final reports and seals them.

    With the folder or result of a `correction`, that becomes the next revision. A region's stocks
    are published with it. `output` chooses reports and formats, in place of those in the folder.
    Doing it again changes nothing, and finishes whatever was interrupted.
    """
    if bool(correction) != bool(reason.strip()):
        raise InputError('A revision needs both --revise FOLDER and --reason "WHY".')
    if folder.is_file():
        folder = folder.parent
    current = _published(folder)
    if correction and not current:
        text = "Nothing is published here, so there is nothing to revise. Publish the draft itself."
        raise InputError(text, file=str(folder))
    source = correction or folder
    path = source / RESULT_NAME if source.is_dir() else source
    draft = _forecast(path) if correction or not current else current
    if current and _is_same(current, draft):
        return Published(folder, current, show_latest(folder), is_new=False)
    if current and (type(current), current.name, current.year) != (
        type(draft),
        draft.name,
        draft.year,
    ):
        raise InputError(
            f"This is {draft.name}, {draft.year}, so it cannot revise {current.name}, "
            f"{current.year}. Publish it in its own folder.",
            file=str(path),
        )
    members = _members(draft, path.parent)
    for place in (path.parent, *members):
        _refuse_lost_edits(place)
    for result, place in ((draft, path), *((r, p / RESULT_NAME) for p, r in members.items())):
        _require_verified(result, place, progress)
    edition = _Edition(date or report_date(), reason.strip(), output or Output(), progress)
    for place, result in members.items():
        edition.publish(folder / place.name, result, place)
    labels = {_label(draft, result): result for result in members.values()}
    is_whole = isinstance(draft, RegionResult) and all(
        s.name in labels for s in draft.stocks if s.result
    )
    return edition.publish(
        folder, draft, path.parent, labels if is_whole else {}, [place.name for place in members]
    )


def _published(folder: Path) -> Forecast | None:
    result = open_published(folder)
    return None if isinstance(result, Update) else result


def _forecast(path: Path) -> Forecast:
    if not path.exists() and path.parent.is_dir() and saved_results(path.parent):
        text = "This is no stock's or region's folder. Publish each forecast's own folder."
        raise InputError(text, file=str(path.parent))
    result = open_either(path)
    if isinstance(result, Update):
        text = "An in-season update is not published: each day's has a folder of its own."
        raise InputError(text, file=str(path))
    if isinstance(result, RegionResult) and result.failures:
        names = short_listing([failure.name for failure in result.failures])
        text = (
            f"No forecast could be made from {names}. Mend that, or take it out, and brief again."
        )
        raise InputError(text, file=str(path))
    return result


def _is_same(one: Forecast, other: Forecast) -> bool:
    def content(result: Forecast) -> object:
        # The file's hash changes with any other stock's counts.
        own: Any = {"date": True, "publication": True, "stock": {"source"}}
        apart: Any = {"presentation": {"draft"}, "stocks": {"__all__": {"result": own}}}
        return result.model_dump(exclude=own | apart)

    return content(one) == content(other)


def _members(draft: Forecast, folder: Path) -> dict[Path, Result]:
    """The folders of a region's stocks, with their whole results."""
    if isinstance(draft, Result):
        return {}
    wanted = {(stock.result.name, stock.year) for stock in draft.stocks if stock.result}
    members = {}
    for path in saved_results(folder):
        if path.parent.parent == folder and path.name == RESULT_NAME:
            result = _published(path.parent) or open_result(path)
            if not isinstance(result, Result):
                continue
            if _label(draft, result):
                members[path.parent] = result
            elif (result.name, result.year) in wanted:
                text = (
                    "This is not the forecast that the region holds. Run 'reportgen brief' again."
                )
                raise InputError(text, file=str(path))
    return members


def _label(region: Forecast, result: Result) -> str:
    """Its name in the region, or nothing if the region does not hold it."""
    stocks = region.stocks if isinstance(region, RegionResult) else ()
    alike = (s for s in stocks if s.result and s.result.name == result.name)
    return next((s.name for s in alike if s.result and _is_same(abridged(result), s.result)), "")


def _refuse_lost_edits(folder: Path) -> None:
    for path in () if editions(folder) else _reports_in(folder):
        try:
            is_edited = path.suffix == ".docx" and any(
                one.edit for one in word_edits(path).findings
            )
        except InputError:
            continue
        if is_edited:
            raise InputError(
                "This was edited in Word, and the result lacks those edits. Keep them with "
                "'reportgen edits FILE --keep --config CONFIG' and run the forecast again, or "
                "move the file out of the folder.",
                file=str(path),
            )


def _require_verified(result: Forecast, path: Path, progress: Progress | None) -> None:
    if differences := verify(result, progress).differences:
        raise InputError(
            f"The result does not verify: {differences[0].place} comes out otherwise. Run the "
            "forecast again from its data, and publish that.",
            file=str(path),
        )


def _reports_in(folder: Path) -> list[Path]:
    stems = (
        *REPORTS.values(),
        BRIEFING_STEM,
        REGION_MEMO_STEM,
        Path(WORKBOOK_NAME).stem,
        Path(SLIDES_NAME).stem,
    )
    found = (path for path in sorted(folder.iterdir()) if path.suffix[1:] in FORMATS)
    return [path for path in found if stem_in_any_language(path) in stems]


def _language_of(path: Path) -> str | None:
    """As a PDF or a Word file declares it."""
    with suppress(Exception):  # A damaged draft is written anew, like any other.
        if path.suffix == ".pdf":
            return str(pypdf.PdfReader(path).root_object["/Lang"])[:2]
        if path.suffix == ".docx":
            return str(docx.Document(str(path)).core_properties.language)[:2]
    return None


@dataclass(frozen=True)
class _Edition:
    date: datetime.date
    reason: str
    output: Output
    progress: Progress | None

    def publish(
        self,
        folder: Path,
        draft: Forecast,
        source: Path,
        stocks: Mapping[str, Result] | None = None,
        stock_folders: Sequence[str] = (),
    ) -> Published:
        current = _published(folder)
        if current and _is_same(current, draft):
            return Published(folder, current, show_latest(folder), is_new=False)
        final = self._marked(draft, current)
        files = self._files(final, self._output(source, folder), stocks or {})
        earlier = editions(folder)
        seal = Seal(
            date=self.date,
            revision=len(earlier),
            reason=self.reason if earlier else "",
            files={name: hash_of(content) for name, content in files.items()},
            previous=hash_of((earlier[-1] / SEAL_NAME).read_bytes()) if earlier else "",
            stocks=tuple(stock_folders),
        )
        _seal(folder, files, seal)
        return Published(folder, final, show_latest(folder), is_new=True)

    def _marked(self, draft: Forecast, current: Forecast | None) -> Forecast:
        publication = Publication(date=self.date)
        if current and (earlier := current.publication):
            before, after = totals(current), totals(draft)
            revision = Revision(
                number=len(earlier.revisions) + 1,
                date=self.date,
                reason=self.reason,
                totals={name: (before[name], after[name]) for name in after if name in before},
                changes=changes(current, draft),
            )
            publication = earlier.model_copy(update={"revisions": (*earlier.revisions, revision)})
        look = draft.presentation.model_copy(update={"draft": False})
        return draft.model_copy(update={"presentation": look, "publication": publication})

    def _output(self, *folders: Path) -> Output:
        """Every report that stands in the folders is written anew, so that no old one is left."""
        present = [path for folder in folders if folder.is_dir() for path in _reports_in(folder)]
        asked = self.output.model_dump(exclude_unset=True)
        reports = [name for name, stem in REPORTS.items() if any(p.stem == stem for p in present)]
        formats = [path.suffix[1:] for path in present]
        languages = set(map(_language_of, present)) & {each.name for each in all_languages()}
        chosen = {
            "reports": (*asked.get("reports", ()), *reports) or self.output.reports,
            "formats": (*asked.get("formats", ()), *(formats or self.output.formats), "pdf"),
            "languages": (*asked.get("languages", ()), *sorted(map(str, languages)))
            or self.output.languages,
            "figures": self.output.figures
            or any((folder / "figures").is_dir() for folder in folders),
        }
        return Output(**asked | chosen | {"pdfa": True})

    def _files(
        self, final: Forecast, output: Output, stocks: Mapping[str, Result]
    ) -> dict[str, bytes]:
        if isinstance(final, RegionResult) and stocks:
            shared, languages = final.presentation.paragraphs, chosen_languages(output.languages)
            pages = {
                label: {each.name: page_in(each, result, label, shared) for each in languages}
                for label, result in stocks.items()
            }
            options = output.model_dump(include={"pdfa", "pdf_engine", "figures"})
            formats = list(dict.fromkeys(output.formats))
            files = files_in_languages(final, pages, output.languages, formats, **options)
            return files | {RESULT_NAME: result_bytes(final)}
        with TemporaryDirectory() as folder:
            paths = output.write(final, Path(folder), self.progress)
            return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _seal(folder: Path, files: Mapping[str, bytes], seal: Seal) -> None:
    staging = folder / f".writing-{os.getpid()}-edition"
    try:
        clear_leftovers(folder)
        for name, content in {**files, SEAL_NAME: seal.model_dump_json(indent=2).encode()}.items():
            write_whole(staging / name, content)
        (folder / PUBLISHED).mkdir(exist_ok=True)
        (folder / UNFINISHED).touch()
        staging.rename(edition_path(folder, seal.revision))
    except OSError as error:
        raise OutputError(f"{folder}: {cause_of(error)} Nothing was published.") from error
    finally:
        shutil.rmtree(staging, ignore_errors=True)
