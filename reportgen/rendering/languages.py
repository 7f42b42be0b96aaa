"""One result's files in more than one language."""

import logging
from collections.abc import Mapping
from typing import TypeVar

from reportgen.document.languages import name_in
from reportgen.document.library import english_only
from reportgen.facts.own_texts import OwnTexts
from reportgen.language.language import Language
from runsize.facts.wording import short_listing
from runsize.result.storage import AnyResult

Shown = TypeVar("Shown", bound=AnyResult)


def in_language(result: Shown, language: Language) -> Shown:
    """With the analyst's own texts in that language. It warns of any that were not given in it."""
    look = result.presentation
    texts = OwnTexts(look.translations, language)
    shown = texts.of(result)
    texts.warn()
    if unused := english_only(language, look.templates):
        logging.getLogger("reportgen").warning(
            "The reports in '%s' have the standard wording in place of your %s. To change that, "
            "put a translation at the same path within a folder %s of your templates.",
            language.name,
            short_listing(unused),
            language.name,
        )
    return shown


def named_in(language: Language, files: Mapping[str, bytes]) -> dict[str, bytes]:
    return {name_in(language, name): content for name, content in files.items()}
