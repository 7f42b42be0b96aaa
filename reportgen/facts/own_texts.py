"""The analyst's own texts in a report's language: paragraphs, reasons and names."""

import logging
from collections.abc import Mapping
from typing import Any, TypeVar

from reportgen.language.language import Language
from runsize.facts.wording import short_listing
from runsize.record import Record
from runsize.schema.data import DEFAULT_MEASURE, DEFAULT_SPECIES
from runsize.schema.in_season import DEFAULT_COUNT
from runsize.schema.judgement import Judgement
from runsize.schema.publication import Revision

Saved = TypeVar("Saved", bound=Record)

_NAMES = {"name", "stock", "stocks", "names", "group", "path", "contact"}
"""The fields of proper names, which may well be the same in every language."""
_WORDS = {"species", "measure", "agency", "title", "source", "paragraphs", "override_reason"}
"""The fields whose text wants a translation."""
_USUAL = {"species", "measure"}
"""Those of them for which a language may know the usual name."""
_NOT_THE_ANALYSTS = {"models", "selections", "settings", "notes", "drivers", "logo", "companions"}
_OUR_WORDS = {DEFAULT_SPECIES, DEFAULT_MEASURE, DEFAULT_COUNT}
_LONGEST_QUOTATION = 40


class OwnTexts:
    """Puts each text that was given in several languages into one of them."""

    def __init__(self, translations: Mapping[str, Mapping[str, str]], language: Language) -> None:
        self._language = language
        given = translations.get(language.name, {})
        self._versions = {text.casefold(): version for text, version in given.items()}
        self._lacking: dict[str, None] = {}

    def text(self, text: str, is_wanted: bool = False) -> str:
        """An empty version marks a text that was given in other languages only."""
        version = self._versions.get(text.casefold())
        is_foreign = is_wanted and self._language.folder and text.strip()
        if version == "" or (version is None and is_foreign):
            self._lacking[text] = None
        return version or text

    def of(self, record: Saved) -> Saved:
        if not self._versions and not self._language.folder:
            return record
        fields = (pair for pair in vars(record).items() if pair[0] not in _NOT_THE_ANALYSTS)
        changes = {name: self._value(name, value) for name, value in fields}
        if isinstance(record, Judgement | Revision):
            changes |= {"reason": self.text(record.reason, is_wanted=True)}
        return record.model_copy(update=changes)

    def _value(self, field: str, value: Any) -> Any:
        if isinstance(value, Record):
            return self.of(value)
        if isinstance(value, tuple) and value and isinstance(value[0], Record | str):
            return tuple(self._value(field, item) for item in value)
        if field == "paragraphs":
            return {place: self.text(text, is_wanted=True) for place, text in value.items()}
        if not isinstance(value, str) or value in _OUR_WORDS:
            return value
        if field in _USUAL and not self._versions.get(value.casefold()):
            return self._language.usual_name(value) or self.text(value, is_wanted=True)
        return self.text(value, field in _WORDS) if field in _NAMES | _WORDS else value

    def warn(self) -> None:
        """Of the texts met so far that will appear in another language."""
        if self._lacking:
            logging.getLogger("reportgen").warning(
                "No version in '%s' was given of %s, so the reports show the text as it is. In the "
                'config, write it as { en = "...", fr = "..." }.',
                self._language.name,
                short_listing([_quoted(text) for text in self._lacking]),
            )


def _quoted(text: str) -> str:
    line = " ".join(text.split())
    return f"'{line[:_LONGEST_QUOTATION]}{'...' * (len(line) > _LONGEST_QUOTATION)}'"
