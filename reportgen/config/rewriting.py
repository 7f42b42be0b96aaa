"""Changing a config file, with its comments and its layout kept."""

import tomllib
from collections.abc import Iterable, Mapping
from itertools import count
from pathlib import Path
from typing import Any

import tomlkit

from reportgen.config.keys import field_name, key_name
from reportgen.config.load import load_config
from reportgen.config.toml_file import plainly_spaced
from reportgen.storage.files import OutputError, cause_of, clear_leftovers
from reportgen.storage.small_files import read_text
from runsize.schema.presentation import Edit
from runsize.whole_file import write_whole


class ConfigText:
    def __init__(self, path: Path) -> None:
        """Raises InputError unless it is a sound config."""
        self.as_opened = load_config(path, check_models=False)
        self.path = path
        text = read_text(path, "config")
        try:
            self.top: Any = tomlkit.parse(text)
        except tomlkit.exceptions.ParseError:
            self.top = tomlkit.parse(plainly_spaced(text))
        self._before = self.top.as_string()

    def save(self) -> Path | None:
        """Gives the backup's path, or None if nothing changed. The config is never half written."""
        if (text := self.top.as_string()) == self._before:
            return None
        tomllib.loads(text)
        old = self.path.read_bytes()
        if b"\r\n" in old:
            text = text.replace("\r\n", "\n").replace("\n", "\r\n")
        names = (f"{self.path.name}{f'.{n}' if n > 1 else ''}.bak" for n in count(1))
        backup = next(
            path
            for name in names
            if not (path := self.path.with_name(name)).exists() or path.read_bytes() == old
        )
        try:
            clear_leftovers(self.path.parent)
            write_whole(backup, old)
            write_whole(self.path, text.encode())
        except OSError as error:
            raise OutputError(f"{self.path}: {cause_of(error)} It is unchanged.") from error
        return backup


def key_in(table: Mapping[str, Any], field: str) -> str:
    """A key as this table spells it, or else as the manual does."""
    return next((key for key in table if field_name(key) == field), key_name(field))


def keep_edits(path: Path, edits: Iterable[Edit]) -> Path | None:
    """Adds an [[edits]] block for each that the config lacks, and gives the backup's path."""
    config = ConfigText(path)
    known = {edit for recipe in config.as_opened.recipes for edit in recipe.presentation.edits}
    for edit in dict.fromkeys(edits):
        if edit not in known:
            blocks = config.top.setdefault(key_in(config.top, "edits"), tomlkit.aot())
            blocks.append(edit.model_dump(exclude_defaults=True))
    return config.save()
