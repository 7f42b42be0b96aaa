"""The languages that reports can be written in: English, and each folder of `languages`."""

from collections.abc import Iterable

from reportgen.document import library
from reportgen.language.language import ENGLISH, Language
from runsize.errors import InputError, Problem
from runsize.settings import comma_separated, suggestion


def chosen_languages(names: str | Iterable[str]) -> list[Language]:
    """English comes first, if it is among them. Raises InputError for an unknown one."""
    typed = comma_separated(names if isinstance(names, str) else list(names))
    wanted = dict.fromkeys(name.lower().replace("_", "-").partition("-")[0] for name in typed)
    if list(wanted) == [ENGLISH.name]:
        return [ENGLISH]
    known = {language.name: language for language in all_languages()}
    for name in wanted or ("",):
        if name not in known:
            text = f"There is no language '{name}'. {suggestion(name, list(known))}"
            raise InputError(Problem(text))
    return [language for name, language in known.items() if name in wanted]


def all_languages() -> list[Language]:
    from reportgen.language.french import French
    from reportgen.language.translation import CATALOGUE_NAME, Translation

    catalogues = sorted(library.LANGUAGES_FOLDER.glob(f"*/{CATALOGUE_NAME}"))
    folders = (catalogue.parent for catalogue in catalogues)
    return [ENGLISH, *((French if f.name == "fr-CA" else Translation).of(f) for f in folders)]


def name_in(language: Language, file: str) -> str:
    """`full-report-fr.pdf`: a file's name, where it stands beside another language's."""
    stem, _, extension = file.rpartition(".")
    return f"{stem}-{language.name}.{extension}"
