"""Writing one forecast's files, and saying what was written."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from reportgen.cli.terminal import show, tell
from reportgen.config import Output
from reportgen.storage.files import PREVIOUS, RESULT_NAME, OutputError, write_files
from reportgen.storage.folders import require_folder
from runsize.errors import InputError
from runsize.progress import Progress
from runsize.result.storage import AnyResult, result_bytes


@dataclass(frozen=True)
class Saved:
    folder: Path
    paths: tuple[Path, ...]
    moved_to: Path | None
    """Where the files that were replaced went."""
    shortfall: OutputError | None = None
    """Why some are missing: WeasyPrint was asked for, and cannot load."""

    def announce(self, *, on_stdout: bool = True) -> None:
        names = [path.name for path in self.paths if path.parent == self.folder]
        if figures := (len(self.paths) - len(names)) // 2:
            names.append(f"{figures} figures")
        announce = show if on_stdout else tell
        announce(f"Saved {self.paths[0]}" if len(self.paths) == 1 else f"Saved in {self.folder}:")
        if len(self.paths) > 1:
            announce(f"  {', '.join(names)}")
        if self.moved_to:
            announce(f"  What was replaced is kept in {self.moved_to}")
        if self.moved_to and (self.moved_to / RESULT_NAME).is_file():
            warn_of_old_reports(self.folder, names)


def warn_of_old_reports(folder: Path, written: Collection[str]) -> None:
    """For a folder whose result has been replaced."""
    from reportgen.rendering.stock import reports_left

    if left := reports_left(folder, written):
        text = f"These reports in {folder} are from an earlier result: {', '.join(left)}."
        tell(f"{text} Write them again, or delete them.", "Warning", "yellow")


def save_result(result: AnyResult, path: Path) -> Saved:
    if path.exists() and not path.is_file():
        raise InputError("This is not an ordinary file. Give -o a name such as result.json.")
    before = earlier_versions(path.parent)
    paths = write_files(path.parent, {path.name: result_bytes(result)})
    return Saved(path.parent, tuple(paths), newest_version(path.parent, before))


def save_reports(
    result: AnyResult,
    output: Output,
    folder: Path,
    progress: Progress | None,
    *,
    jobs: int,
    save: bool = True,
) -> Saved:
    before = earlier_versions(require_folder(folder))
    try:
        paths = output.write(result, folder, progress, save=save, jobs=jobs)
    except OutputError as error:
        if not error.written:
            raise
        return Saved(folder, error.written, newest_version(folder, before), error)
    return Saved(folder, tuple(paths), newest_version(folder, before))


def earlier_versions(folder: Path) -> set[Path]:
    return set((folder / PREVIOUS).glob("*"))


def newest_version(folder: Path, before: set[Path]) -> Path | None:
    return max(earlier_versions(folder) - before, default=None)
