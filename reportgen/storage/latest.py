"""The copy of its latest edition that a published folder shows."""

from pathlib import Path

from reportgen.storage.files import clear_leftovers, write_files
from reportgen.storage.published import PUBLISHED, Seal, editions, sealed_file

UNFINISHED = ".publishing"
"""Stands in a folder from just before an edition is sealed until the folder shows it."""


def show_latest(folder: Path, *, only_missing: bool = False) -> Seal:
    """Copies the latest edition into the folder. What that replaces is kept in `previous`."""
    edition = editions(folder)[-1]
    seal = Seal.read(edition)
    names = [name for name in seal.files if not (only_missing and (folder / name).exists())]
    write_files(folder, {name: sealed_file(edition, name) for name in names}, as_published=True)
    clear_leftovers(folder / PUBLISHED)
    if not only_missing:
        (folder / UNFINISHED).unlink(missing_ok=True)
    return seal
