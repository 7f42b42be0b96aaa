"""The year's record: drafts in the project's folder, publishing, and what has changed since."""

from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from reportgen.app.project.model import Project
from reportgen.app.project.parcels import zipped
from reportgen.app.tasks.downloads import Download, brief
from reportgen.config import Recipe
from reportgen.record import next_year, publishing, word_edits
from reportgen.storage.archive import open_published
from reportgen.storage.published import Seal, editions, refuse_if_published, sealed_file
from runsize.assembly.changes import changes
from runsize.errors import InputError
from runsize.progress import Progress
from runsize.result.region import RegionResult
from runsize.result.result import Result
from runsize.schema.publication import Change


@dataclass(frozen=True)
class Draft:
    """A stock's forecast or, with no `result`, the whole region's."""

    project: Project
    file: Path
    look: Recipe
    result: Result | None = None

    def write(self, folder: Path, progress: Progress) -> None:
        if self.result:
            self.look.output.write(self.look.present(self.result), folder, progress)
        else:
            brief(self.project, self.file, folder, progress)


def save(draft: Draft, folder: Path, progress: Progress) -> None:
    """As `reportgen run` or `reportgen brief` does. What it replaces is kept in `previous`."""
    refuse_if_published(folder)
    draft.write(folder, progress)


def publish(draft: Draft, folder: Path, reason: str, progress: Progress) -> publishing.Published:
    """With a `reason`, the draft becomes the next revision of what is published there."""
    output = draft.look.output.model_copy(update={"output": None})
    if not editions(folder):
        _refuse_lost_edits(draft, folder)
        save(draft, folder, progress)
        return publishing.publish(folder, output=output, progress=progress)
    with TemporaryDirectory() as correction:
        draft.write(Path(correction), progress)
        return publishing.publish(folder, Path(correction), reason, output, progress=progress)


def _refuse_lost_edits(draft: Draft, folder: Path) -> None:
    kept = {(edit.was, edit.after, edit.text) for edit in draft.look.presentation.edits}
    for path in sorted(folder.glob("*.docx")):
        try:
            edits = word_edits.word_edits(path).edits
        except InputError:
            continue
        if any((edit.was, edit.after, edit.text) not in kept for edit in edits):
            raise InputError(
                f"{path.name} in the project’s folder was edited in Word. Drop it in to keep those "
                "edits, or move it out of the folder."
            )


def published_files(folder: Path, progress: Progress) -> Download:
    edition = editions(folder)[-1]
    files = {name: sealed_file(edition, name) for name in Seal.read(edition).files}
    return Download(f"{folder.name}-published.zip", zipped(files))


def since_published(
    folder: Path, _editions: int, now: Result | RegionResult, look: Recipe, progress: Progress
) -> tuple[Change, ...]:
    then = open_published(folder)
    return changes(then, look.present(now)) if isinstance(then, Result | RegionResult) else ()


def since_saved(then: Result, now: Result, look: Recipe, progress: Progress) -> tuple[Change, ...]:
    return changes(then, look.present(now))


def edits_in(path: Path, progress: Progress) -> word_edits.WordEdits:
    return word_edits.word_edits(path)


def roll_forward(file: Path, year: int, progress: Progress) -> next_year.Rolled:
    return next_year.next_year(file, year)
