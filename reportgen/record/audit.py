"""Finding what was altered in an archive of published forecasts."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from reportgen.storage.files import PREVIOUS
from reportgen.storage.latest import UNFINISHED
from reportgen.storage.published import PUBLISHED, SEAL_NAME, Seal, edition_path, editions, hash_of
from runsize.errors import InputError


@dataclass(frozen=True)
class Alteration:
    path: Path
    what: str


def published_folders(archive: Path) -> list[Path]:
    found = (path.parent for path in sorted(archive.rglob(PUBLISHED)))
    return [f for f in found if editions(f) and PREVIOUS not in f.relative_to(archive).parts]


def alterations(folder: Path) -> Iterator[Alteration]:
    """In one published folder: its editions, and the copy of the latest that it shows."""
    seal, previous = None, ""
    for edition in editions(folder):
        try:
            seal = Seal.read(edition)
        except InputError:
            yield Alteration(edition / SEAL_NAME, "is missing or damaged")
            seal, previous = None, ""
            continue
        if previous and seal.previous != previous:
            yield Alteration(edition_path(folder, seal.revision - 1) / SEAL_NAME, "was altered")
        previous = hash_of((edition / SEAL_NAME).read_bytes())
        yield from _files(edition, seal)
    if seal and not (folder / UNFINISHED).exists():
        yield from _files(folder, seal)
        for name in seal.stocks:
            if not editions(folder / name):
                yield Alteration(folder / name, "has lost its published record")


def _files(folder: Path, seal: Seal) -> Iterator[Alteration]:
    for name, sealed in seal.files.items():
        if not (path := folder / name).is_file():
            yield Alteration(path, "is missing")
        elif hash_of(path.read_bytes()) != sealed:
            yield Alteration(path, f"was altered after it was published on {seal.date}")
