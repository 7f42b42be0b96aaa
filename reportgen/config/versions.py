"""Texts that a config gives in each language, as in `agency = { en = "...", fr = "..." }`."""

from pathlib import Path
from typing import Any

from reportgen.config.keys import field_name
from reportgen.storage.small_files import read_text
from runsize.errors import InputError

CODES = ("en", "fr")
_TEXTS = {"stock", "species", "measure", "agency", "contact", "title", "group", "name"}
_TEXTS |= {"source", "reason"}
_ENTRIES = {"stocks", "groups", "overrides", "leave_out"}

Translations = dict[str, dict[str, str]]


def with_versions_apart(typed: dict[str, Any], folder: Path) -> dict[str, Any]:
    """The config with one version of each text in its place, and the rest under `translations`."""
    versions = _Versions(folder)
    plain = versions.table(typed)
    if not versions.found:
        return plain
    given = plain.get("translations", {})
    if not isinstance(given, dict) or not all(isinstance(each, dict) for each in given.values()):
        return plain
    return plain | {"translations": merged(given, versions.found)}


def merged(earlier: Translations, later: Translations) -> Translations:
    return {code: earlier.get(code, {}) | later.get(code, {}) for code in earlier | later}


class _Versions:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.found: Translations = {}

    def table(self, table: Any) -> Any:
        if isinstance(table, list):
            return [self.table(entry) for entry in table]
        if not isinstance(table, dict):
            return table
        return {key: self._value(key, value) for key, value in table.items()}

    def _value(self, key: str, value: Any) -> Any:
        field = field_name(key)
        if field in _ENTRIES:
            return self.table(value)
        if field == "paragraphs" and isinstance(value, dict):
            return {place: self._text(place, text) for place, text in value.items()}
        return self._text(key, value) if field in _TEXTS else value

    def _text(self, key: str, value: Any) -> Any:
        """The English stands for the rest, or else the first version."""
        if isinstance(value, list):
            return [self._text(key, item) for item in value]
        if isinstance(value, dict) and "text" in value:
            return value | {"text": self._text(key, value["text"])}
        if not isinstance(value, dict) or not value.keys() & CODES:
            return value
        versions = {code: self._version(key, code, text) for code, text in value.items()}
        usual = next(versions[code] for code in CODES if code in versions)
        for code in CODES:
            version = versions.get(code, "")
            if self.found.setdefault(code, {}).setdefault(usual, version) != version:
                raise InputError(
                    f"The text of '{key}' is given elsewhere with another version in '{code}'. "
                    "Make the two the same."
                )
        return usual

    def _version(self, key: str, code: str, text: Any) -> str:
        if code not in CODES:
            raise InputError(f"'{key}' is given in '{code}', but the languages are en and fr.")
        if isinstance(text, dict) and list(text) == ["file"] and isinstance(text["file"], str):
            text = read_text(self._folder / text["file"].replace("\\", "/"), "file of paragraphs")
        if not isinstance(text, str) or not text.strip():
            raise InputError(
                f"The version of '{key}' in '{code}' should be text in quotation marks."
            )
        return text
