"""Writing one forecast's files, and saying what was written."""

from dataclasses import dataclass
from pathlib import Path

from reportgen.cli.terminal import Progress, show, tell
from reportgen.config import Output
from reportgen.files import PREVIOUS, OutputError, write_files
from runsize.errors import InputError
from runsize.result.result import Result
from runsize.result.storage import result_bytes


@dataclass(frozen=True)
class Saved:
    folder: Path
    paths: tuple[Path, ...]
    moved_to: Path | None
    """Where the files that were replaced went."""
    shortfall: OutputError | None = None
    """Why some are missing: without Pango there are no PDFs."""

    def announce(self, *, on_stdout: bool = True) -> None:
        names = [path.name for path in self.paths if path.parent == self.folder]
        if figures := (len(self.paths) - len(names)) // 2:
            names.append(f"{figures} figures")
        say = show if on_stdout else tell
        say(f"Saved {self.paths[0]}" if len(self.paths) == 1 else f"Saved in {self.folder}:")
        if len(self.paths) > 1:
            say(f"  {', '.join(names)}")
        if self.moved_to:
            say(f"  What was replaced is kept in {self.moved_to}")


def save_result(result: Result, path: Path) -> Saved:
    if path.exists() and not path.is_file():
        raise InputError("This is not an ordinary file. Give -o a name such as result.json.")
    before = _earlier_versions(path.parent)
    paths = write_files(path.parent, {path.name: result_bytes(result)})
    return Saved(path.parent, tuple(paths), _newest(path.parent, before))


def save_reports(
    result: Result,
    output: Output,
    folder: Path,
    progress: Progress | None,
    *,
    jobs: int,
    save: bool = True,
) -> Saved:
    if folder.exists() and not folder.is_dir():
        raise InputError("This is a file. Give -o the name of a folder.", file=str(folder))
    before = _earlier_versions(folder)
    try:
        paths = output.write(result, folder, progress, save=save, jobs=jobs)
    except OutputError as error:
        if not error.written:
            raise
        return Saved(folder, error.written, _newest(folder, before), error)
    return Saved(folder, tuple(paths), _newest(folder, before))


def _earlier_versions(folder: Path) -> set[Path]:
    return set((folder / PREVIOUS).glob("*"))


def _newest(folder: Path, before: set[Path]) -> Path | None:
    return max(_earlier_versions(folder) - before, default=None)
