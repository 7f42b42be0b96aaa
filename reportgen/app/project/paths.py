"""The files that a project names, and the names under which dropped files are kept."""

import re
from collections.abc import Iterator, Mapping
from itertools import count, takewhile
from pathlib import Path

from pydantic import BaseModel

from reportgen.app.project.model import Project
from runsize.whole_file import write_whole

KEPT_IN = "data"
_LONGEST_NAME = 200
_WINDOWS_DEVICE = re.compile(r"(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)", re.I)


def safe_name(typed: str) -> str:
    """A file's name that has no folder, and is allowed on every system."""
    name = re.sub(r'[\x00-\x1f<>:"|?*]', "_", re.split(r"[/\\]", typed)[-1])
    name = name.encode(errors="replace")[-_LONGEST_NAME:].decode(errors="ignore").strip(". ")
    return f"_{name}" if _WINDOWS_DEVICE.match(name) else name or "data"


def keep(folder: Path, name: str, content: bytes) -> str:
    """Copies a file into the project, and returns its path from there.

    No file is ever replaced, so that any change can be undone: a namesake goes in `data/2/`.
    """
    places = (f"{KEPT_IN}/{f'{n}/' * (n > 1)}{safe_name(name)}" for n in count(1))
    for place in places:
        if not (path := folder / place).exists() and not path.parent.is_file():
            write_whole(path, content)
        if path.is_file() and path.read_bytes() == content:
            break
    return place


def named_paths(project: Project) -> set[Path]:
    """From the project's folder, unless they are absolute."""
    typed = paths_in([project.shared_keys, *(entry.keys for entry in project.entries)])
    return {*typed, *_texts_files([project.shared, *(entry.table for entry in project.entries)])}


def _texts_files(value: object) -> Iterator[Path]:
    """Each language's version of a text may be a file, and those have no typed key."""
    if isinstance(value, Mapping):
        for key, item in value.items():
            is_file = key.lower() == "file" and isinstance(item, str)
            yield from [typed_path(item)] if is_file else _texts_files(item)
    elif isinstance(value, list):
        for item in value:
            yield from _texts_files(item)


def typed_path(text: str) -> Path:
    path = Path(text.strip().replace("\\", "/"))
    return path.expanduser() if path.parts[:1] == ("~",) else path


def archive_of(output: Path) -> Path:
    """The folder that holds every year's reports."""
    return Path(*takewhile(lambda part: "{" not in part, output.parts))


def paths_in(value: object) -> Iterator[Path]:
    """It goes by type, so that a new key that names a file cannot be overlooked."""
    if isinstance(value, Path):
        yield value
    elif isinstance(value, BaseModel):
        yield from paths_in(vars(value))
    elif isinstance(value, dict):
        yield from paths_in(list(value.values()))
    elif isinstance(value, list | tuple):
        for item in value:
            yield from paths_in(item)


def is_within(path: Path) -> bool:
    """Whether it stays in the project's folder. It asks nothing of the disk."""
    return not path.anchor and ".." not in path.parts and ":" not in str(path)


def stamps(*paths: Path | None) -> tuple[object, ...]:
    """They differ whenever one of the files does, as when it is saved from Excel."""
    found = []
    for path in filter(None, paths):
        try:
            files = sorted(path.rglob("*.json")) if path.is_dir() else [path]
            found += [(file.stat().st_mtime_ns, file.stat().st_size) for file in files]
        except OSError:
            continue
    return tuple(found)
