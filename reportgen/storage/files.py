"""Names for folders, and writing reports without ever losing earlier ones."""

import contextlib
import datetime
import errno
import os
import re
import shutil
import threading
import unicodedata
from collections.abc import Mapping
from functools import cache
from importlib import resources
from itertools import count
from pathlib import Path

from reportgen.storage.published import refuse_if_published
from runsize.whole_file import write_whole

RESULT_NAME = "result.json"
REPORTS = {"full": "full-report", "summary": "executive-summary", "memo": "forecast-memo"}
"""The file name of each of a stock's reports, without its suffix."""
BRIEFING_STEM = "briefing"
REGION_MEMO_STEM = "region-memo"
UPDATE_STEM = "in-season-update"
WORKBOOK_NAME = "tables.xlsx"
SLIDES_NAME = "slides.pptx"
PREVIOUS = "previous"
_LONGEST_SLUG = 60
_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d")


def stem_in_any_language(path: Path) -> str:
    """`briefing`, for briefing.pdf and briefing-fr.pdf. But tables-bc.xlsx is somebody's own."""
    stem, _, ending = path.stem.rpartition("-")
    return stem if stem and ending in _language_names() else path.stem


@cache
def _language_names() -> frozenset[str]:
    folders = (resources.files("reportgen.templates") / "languages").iterdir()
    return frozenset(folder.name.partition("-")[0] for folder in folders if folder.is_dir())


class OutputError(Exception):
    """A file could not be written, for a reason outside the input. The message gives the cure.

    `written` lists the files that were written all the same.
    """

    written: tuple[Path, ...] = ()


def slug(name: str, fallback: str = "stock") -> str:
    """`Rivière Nass / upper` as `riviere-nass-upper`: one folder name, safe on every system."""
    letters: list[str] = []
    for character in unicodedata.normalize("NFKD", name).lower():
        kind = unicodedata.category(character)[0]
        # Accents on Latin letters are dropped; in other scripts a mark may be a whole vowel.
        if character in "'’" or (kind == "M" and (not letters or letters[-1].isascii())):
            continue
        letters.append(character if kind in "LMN" else "-")
    words = unicodedata.normalize("NFC", re.sub("-+", "-", "".join(letters)))
    short = words.strip("-")[:_LONGEST_SLUG].rstrip("-")
    if _DEVICES.fullmatch(short) or short == PREVIOUS:
        return f"{short}-{fallback}"
    return short or fallback


def write_files(
    directory: Path, contents: Mapping[str, bytes], *, as_published: bool = False
) -> list[Path]:
    """Writes all the files or none, so that a folder never mixes two forecasts.

    A file that already has the right content is left alone. One that differs first moves to
    `previous/<time>/`, because people edit their reports. Raises InputError rather than replace
    a published file, unless these are the files `as_published`.
    """
    if not as_published:
        refuse_if_published(directory, contents)
    clear_leftovers(directory)
    at = directory
    try:
        changed = [name for name in contents if not _holds(directory / name, contents[name])]
        if changed:
            directory.mkdir(parents=True, exist_ok=True)
            with _Staging(directory) as staging:
                for name in changed:
                    at = directory / name
                    write_whole(staging.folder / name, contents[name])
                for name in changed:
                    at = directory / name
                    staging.install(name)
    except OSError as error:
        raise OutputError(f"{at}: {cause_of(error)} Earlier files are unchanged.") from error
    return [directory / name for name in contents]


def clear_leftovers(directory: Path) -> None:
    """Of a process that was killed while it wrote there."""
    for left in (*directory.glob(".writing-*"), *directory.glob(".*.part")):
        if str(os.getpid()) not in re.findall(r"\d+", left.name):
            shutil.rmtree(left, ignore_errors=True)
            with contextlib.suppress(OSError):
                left.unlink()


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.stat().st_size == len(content) and path.read_bytes() == content
    except OSError:
        return False


class _Staging:
    """New files wait in a hidden folder. If moving them in fails, every move is undone."""

    def __init__(self, directory: Path) -> None:
        self._directory = directory
        self._previous = _unused(directory / PREVIOUS)
        self._moves: list[tuple[Path, Path]] = []
        self.folder = directory / f".writing-{os.getpid()}-{threading.get_ident()}"

    def __enter__(self) -> "_Staging":
        return self

    def install(self, name: str) -> None:
        target = self._directory / name
        if target.exists():
            self._move(target, self._previous / name)
        self._move(self.folder / name, target)

    def _move(self, source: Path, target: Path) -> None:
        self._moves.append((source, target))
        target.parent.mkdir(parents=True, exist_ok=True)
        source.replace(target)

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        for source, target in reversed(self._moves) if failure else ():
            if not source.exists():
                target.replace(source)
            with contextlib.suppress(OSError):
                if target.is_relative_to(self._previous):
                    os.removedirs(target.parent)
        shutil.rmtree(self.folder, ignore_errors=True)


def _unused(parent: Path) -> Path:
    stamp = datetime.datetime.now().strftime("%Y-%m-%d-%H%M%S")
    folders = (parent / (f"{stamp}-{n}" if n > 1 else stamp) for n in count(1))
    return next(folder for folder in folders if not folder.exists())


def cause_of(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, getattr(errno, "EDQUOT", errno.ENOSPC)):
        return "The disk is full. Free some space, or choose another folder, and try again."
    if isinstance(error, PermissionError):
        return (
            "It cannot be written. If it is open in Word, Excel or a PDF reader, close it and try "
            "again. Otherwise choose a folder that you may write in."
        )
    if isinstance(error, FileExistsError | NotADirectoryError):
        return "A file stands where a folder is needed. Choose another folder."
    return f"It cannot be written ({error.strerror}). Choose another folder."
