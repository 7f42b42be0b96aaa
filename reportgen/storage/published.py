"""The published record in a forecast's folder, and the guard that keeps it as it is.

Each edition is a folder under `published/`, with its files and a seal that holds their hashes. It
comes into being by one rename, so it is there whole or not at all. The forecast's own folder
shows a copy of the latest edition.
"""

import datetime
from collections.abc import Collection
from hashlib import sha256
from pathlib import Path
from typing import Self

from pydantic import ValidationError

from runsize.errors import InputError
from runsize.record import Record

PUBLISHED = "published"
COPIES = "copies"
"""Where a published forecast's reports are rendered again."""
SEAL_NAME = "publication.json"


class Seal(Record):
    date: datetime.date
    revision: int = 0
    reason: str = ""
    files: dict[str, str]
    """The SHA-256 of each, by its name."""
    previous: str = ""
    """The SHA-256 of the seal of the edition before."""
    stocks: tuple[str, ...] = ()
    """The folders of a region's stocks, which were published with it."""

    @classmethod
    def read(cls, edition: Path) -> Self:
        try:
            return cls.model_validate_json((edition / SEAL_NAME).read_bytes())
        except (OSError, ValidationError):
            text = "The record of this publication is missing or damaged. Restore it from a backup."
            raise InputError(text, file=str(edition / SEAL_NAME)) from None


def hash_of(content: bytes) -> str:
    return sha256(content).hexdigest()


def edition_path(folder: Path, revision: int) -> Path:
    return folder / PUBLISHED / (f"revision-{revision}" if revision else "original")


def editions(folder: Path) -> list[Path]:
    """The original first. None for a folder that was never published."""
    revised = (folder / PUBLISHED).glob("revision-*")
    numbers = [int(n) for path in revised if (n := path.name.partition("-")[2]).isdecimal()]
    if not numbers and not edition_path(folder, 0).is_dir():
        return []
    return [edition_path(folder, revision) for revision in range(max(numbers, default=0) + 1)]


def sealed_file(edition: Path, name: str) -> bytes:
    """Raises InputError unless it is as it was published."""
    path = edition / name
    if not path.is_file() or hash_of(content := path.read_bytes()) != Seal.read(edition).files.get(
        name
    ):
        text = "This published file was altered or removed. Restore it from a backup."
        raise InputError(text, file=str(path))
    return content


def refuse_if_published(folder: Path, names: Collection[str] | None = None) -> None:
    """Before writing these files, or any, in a folder."""
    whole = folder.resolve()
    within = (place for place in (whole, *whole.parents) if place.name == PUBLISHED)
    if any(editions(place.parent) for place in within):
        raise InputError("This is a published record. Write in another folder.", file=str(folder))
    if not (found := editions(folder)):
        return
    seal = Seal.read(found[-1])
    if names is None or {name.casefold() for name in names} & set(seal.files):
        raise InputError(
            f"The forecast in this folder was published on {seal.date}, and is never replaced. "
            "For a new year, run 'reportgen next-year', or set the year with --year. For a "
            "correction, write it in another folder with -o, and then run: "
            f'reportgen publish {folder} --revise THAT-FOLDER --reason "WHY"',
            file=str(folder),
        )
