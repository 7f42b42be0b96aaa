"""Which folder each forecast's files go in."""

import datetime
from pathlib import Path

from reportgen.storage.files import slug
from runsize.errors import InputError

DEFAULT_PARENT = Path("reports")


def folder_name(stock: str, year: int, day: datetime.date | None = None) -> str:
    """An in-season update is named for its `day`."""
    return f"{slug(stock)}-{day or year}"


def require_folder(path: Path) -> Path:
    """It need not exist yet."""
    if path.exists() and not path.is_dir():
        raise InputError("This is a file. Name a folder to write in.", file=str(path))
    return path


class Folders:
    """Gives each forecast a folder of its own."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def choose(
        self,
        output: Path | None,
        stock: str,
        year: int,
        *,
        alone: bool,
        day: datetime.date | None = None,
    ) -> Path:
        """`output` itself for a stock that is alone, and otherwise a folder within it."""
        typed = str(output or DEFAULT_PARENT)
        named = Path(typed.replace("{stock}", slug(stock)).replace("{year}", str(year)))
        if day and "{stock}" in typed:
            # Such a folder is the preseason forecast's, so each update goes within it.
            return self.take(named / str(day))
        is_own = "{stock}" in typed or (alone and output)
        return self.take(named if is_own else named / folder_name(stock, year, day))

    def take(self, wanted: Path) -> Path:
        """`wanted`, with a number after it if another forecast has that."""
        folder, number = wanted, 1
        while _as_windows_sees(folder) in self._taken:
            number += 1
            folder = wanted.with_name(f"{wanted.name}-{number}")
        self._taken.add(_as_windows_sees(folder))
        return folder


def _as_windows_sees(folder: Path) -> str:
    return str(folder.absolute()).casefold()
