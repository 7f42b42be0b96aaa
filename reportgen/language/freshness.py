"""Finds English that has no translation, or has changed since it was translated.

A message is looked up by its English, so a changed one is simply missing. For templates, a
language's folder keeps the digest of each English one as it was translated.
"""

import sys
from collections.abc import Iterator
from hashlib import sha256
from importlib.resources import files
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import read_po

from reportgen.language.catalogue import messages
from reportgen.language.translation import CATALOGUE_NAME

RECORD_NAME = "english.sha256"


def stale_messages(folder: Path, english: Catalog) -> Iterator[str]:
    with (folder / CATALOGUE_NAME).open("rb") as file:
        translated = read_po(file)
    for message in filter(lambda each: each.id, english):
        found = translated.get(message.id, message.context)
        forms = found.string if found and found.id == message.id and not found.fuzzy else None
        if not forms or not all(forms):
            yield f"{CATALOGUE_NAME} lacks {message.id!r} (context: {message.context})"
    for message in filter(lambda each: each.id, translated):
        if not english.get(message.id, message.context):
            yield f"{CATALOGUE_NAME} has {message.id!r}, which is no longer said"


def stale_templates(folder: Path, english: Path) -> Iterator[str]:
    lines = (folder / RECORD_NAME).read_text("utf-8").splitlines()
    recorded = {name: digest for digest, name in (line.split(maxsplit=1) for line in lines)}
    now, translated = _digests(english), _digests(folder)
    for name, digest in now.items():
        if name not in translated:
            yield f"{name} has no translation"
        elif recorded.get(name) != digest:
            yield f"{name} has changed since it was translated"
    for name in sorted(translated.keys() - now.keys()):
        yield f"{name} has no English original"


def record(folder: Path, english: Path) -> None:
    lines = (f"{digest}  {name}\n" for name, digest in _digests(english).items())
    (folder / RECORD_NAME).write_text("".join(lines), "utf-8", newline="\n")


def _digests(folder: Path) -> dict[str, str]:
    """Of the text, so that Windows' line endings change nothing."""
    paths = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*.j2")}
    return {
        name: sha256(paths[name].read_text("utf-8").encode()).hexdigest()
        for name in sorted(paths)
        if not name.startswith("languages/")
    }


def main(arguments: list[str]) -> int:
    english, said, stale = Path(str(files("reportgen.templates"))), messages(), []
    for catalogue in sorted(english.glob(f"languages/*/{CATALOGUE_NAME}")):
        folder = catalogue.parent
        if "--record" in arguments:
            record(folder, english)
        found = (*stale_messages(folder, said), *stale_templates(folder, english))
        stale += [f"{folder.name}: {each}\n" for each in found]
    sys.stdout.writelines(stale)
    return 1 if stale else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
