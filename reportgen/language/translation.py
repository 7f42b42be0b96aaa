"""A language other than English: its gettext catalogue, and Babel's numbers, lists and plurals."""

from functools import cache
from gettext import GNUTranslations
from io import BytesIO
from pathlib import Path
from typing import Any

from babel import Locale
from babel.lists import format_list
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from babel.numbers import get_decimal_symbol, get_group_symbol

from reportgen.language.language import Language

CATALOGUE_NAME = "messages.po"


class Translation(Language):
    """Its folder is named by its code, such as `fr-CA`, and holds its catalogue and templates.

    A message that the catalogue lacks stays in English.
    """

    folder: Path

    def __init__(self, folder: Path) -> None:
        self.folder, self.code = folder, folder.name
        self._locale = locale = Locale.parse(self.code, sep="-")
        self._catalogue = _compiled(folder / CATALOGUE_NAME)
        self._separators = {
            ord(","): get_group_symbol(locale),
            ord("."): get_decimal_symbol(locale),
        }
        pattern = locale.percent_formats[None]
        self._around_percentage = pattern.prefix[0], pattern.suffix[0]

    @classmethod
    @cache
    def of(cls, folder: Path) -> "Translation":
        """Read once in each process."""
        return cls(folder)

    def __reduce__(self) -> tuple[Any, ...]:
        """A catalogue cannot be pickled, so another process reads it for itself."""
        return type(self).of, (self.folder,)

    def translate(self, message: str, context: str | None = None) -> str:
        if context:
            return self._catalogue.pgettext(context, message)
        return self._catalogue.gettext(message)

    def translate_count(self, one: str, many: str, n: int, context: str | None = None) -> str:
        if context:
            return self._catalogue.npgettext(context, one, many, n)
        return self._catalogue.ngettext(one, many, n)

    def numerals(self, english: str) -> str:
        return english.translate(self._separators)

    def with_percent_sign(self, number: str) -> str:
        return number.join(self._around_percentage)

    def join(self, words: list[str]) -> str:
        return format_list(words, locale=self._locale)

    def is_singular(self, count: int) -> bool:
        return self._locale.plural_form(count) == "one"


def _compiled(path: Path) -> GNUTranslations:
    """Compiled as it is read, so that no built copy can fall behind the translator's."""
    compiled = BytesIO()
    with path.open("rb") as file:
        write_mo(compiled, read_po(file))
    return GNUTranslations(BytesIO(compiled.getvalue()))
