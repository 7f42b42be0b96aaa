"""Where templates come from: an agency's overrides first, then a language's, then the English."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from functools import cache
from importlib.resources import files
from os import PathLike
from pathlib import Path
from types import MappingProxyType

from reportgen.language.language import Language
from reportgen.storage.small_files import read_text
from runsize.errors import InputError

FOLDER = Path(str(files("reportgen.templates")))
LANGUAGES = "languages"
"""The folder within it that holds a folder for each other language."""
LANGUAGES_FOLDER = FOLDER / LANGUAGES
STYLESHEET = "styles/report.css"
MAX_OVERRIDES = 500
MAX_TEMPLATE_BYTES = 500_000


@cache
def own_templates() -> Mapping[str, str]:
    """The text of every template that can be overridden, by its path in the templates folder."""
    return MappingProxyType(_read_folder(FOLDER, but_not=f"{LANGUAGES}/"))


@cache
def templates_in(language: Language) -> Mapping[str, str]:
    """A language's own templates have the same paths as the English ones that they lie over."""
    translated = _read_folder(language.folder) if language.folder else {}
    return MappingProxyType({**own_templates(), **translated})


def overrides_in(language: Language, overrides: Mapping[str, str]) -> dict[str, str]:
    """An agency's French templates are in its folder `fr`. Its English ones are then not used."""
    prefix = f"{language.name}/"
    own = {n.removeprefix(prefix): text for n, text in overrides.items() if n.startswith(prefix)}
    unused = english_only(language, overrides)
    return {name: text for name, text in overrides.items() if name not in unused} | own


def english_only(language: Language, overrides: Mapping[str, str]) -> list[str]:
    """The overrides of our templates that have no version in a language other than English."""
    ours = (name for name in overrides if name in own_templates() and name != STYLESHEET)
    return [name for name in ours if language.folder and f"{language.name}/{name}" not in overrides]


def _read_folder(folder: str | PathLike[str], but_not: str | tuple[()] = ()) -> dict[str, str]:
    """The text of a folder's `.j2` files and its stylesheet, by their paths in it."""
    root = Path(folder)
    if not root.is_dir():
        raise InputError("There is no such folder of templates. Check the name.", file=str(root))
    paths = [p for p in [*root.rglob("*.j2"), root / STYLESHEET] if p.is_file()]
    paths = [path for path in paths if not path.name.startswith(".")]
    if not 0 < len(paths) <= MAX_OVERRIDES:
        raise InputError(
            f"The folder holds {len(paths):,} templates, and should hold from 1 to "
            f"{MAX_OVERRIDES}. A template's name ends in .md.j2, as in full-report.md.j2.",
            file=str(root),
        )
    named = sorted((path.relative_to(root).as_posix(), path) for path in paths)
    wanted = ((name, path) for name, path in named if not name.startswith(but_not))
    return {name: read_text(path, "template", MAX_TEMPLATE_BYTES) for name, path in wanted}


def read_overrides(folder: str | PathLike[str]) -> dict[str, str]:
    """A folder of an agency's templates. One that is misnamed would silently do nothing."""
    overrides = _read_folder(folder)
    ours = own_templates()
    for name in sorted(overrides.keys() - ours.keys()):
        if re.sub("^[a-z]{2}/", "", name) in ours:
            continue
        alike = [own for own in ours if _bare(own) == _bare(name)]
        alike += get_close_matches(name, ours, n=1, cutoff=0.93)
        included = any(name in text for text in overrides.values())
        if alike and not included and alike[0] not in overrides:
            text = f"No report uses this template. To override “{alike[0]}”, give it that path."
            raise InputError(text, file=str(Path(folder, name)))
    return overrides


def _bare(name: str) -> str:
    return name.rpartition("/")[2].partition(".")[0].lower().replace("_", "-")
