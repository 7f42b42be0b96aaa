"""Live numbers: names in braces, in the analyst's paragraphs, that stand for the report's own."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from reportgen.language.language import Language
from runsize.errors import InputError
from runsize.schema.presentation import Presentation
from runsize.settings import suggestion

NAMES = {
    "forecast": "The forecast, rounded as in the report's sentences",
    "range": "Its range, as in “8,400 to 17,000”",
    "lower": "The lower end of the range",
    "upper": "The upper end",
    "level": "The range's level, as in “80%”",
    "year": "The forecast year",
    "last-year": "The year before it",
    "last-run": "The latest run whose total is known",
    "stock": "The name of the stock or region",
    "goal": "The goal, or the lower end of the goal range",
}
"""A number of fish may be followed by an age, or in a region by a stock or group: {forecast 4}."""

_BRACES = re.compile(r"\{\{|\}\}|\{\s*([^{}\s]+)\s*([^{}\n]*?)\s*\}")

Numbers = Mapping[tuple[str, str], str]
"""As printed, by name and by the age, stock or group in small letters. The whole has ""."""


@dataclass(frozen=True)
class About:
    """What a document is about, for the paragraphs and edits that depend on that."""

    name: str = ""
    year: int = 0
    numbers: Numbers = field(default_factory=dict)

    @classmethod
    def of(cls, name: str, year: int, numbers: Numbers) -> "About":
        years = {("year", ""): str(year), ("last-year", ""): str(year - 1), ("stock", ""): name}
        return cls(name, year, {**numbers, **years})


def numbers_of(
    part: str, fish: Callable[[float], str], language: Language, **counts: float | None
) -> dict[tuple[str, str], str]:
    """`counts` are by name, with underscores. Those that are None are left out."""
    shown = {
        name.replace("_", "-"): fish(count) for name, count in counts.items() if count is not None
    }
    if "lower" in shown:
        shown["range"] = language.range_ends([shown["lower"], shown["upper"]])
    return {(name, part.casefold()): text for name, text in shown.items()}


def with_names(look: Presentation) -> set[str]:
    """The places of the paragraphs that have live numbers."""
    live = (place for place, rule in look.paragraph_rules.items() if rule.live)
    return {place for place in live if has_names(look.paragraphs.get(place, ""))}


def without_live_paragraphs(look: Presentation) -> Presentation:
    if not (live := with_names(look)):
        return look
    kept = {place: text for place, text in look.paragraphs.items() if place not in live}
    return look.model_copy(update={"paragraphs": kept})


def check_names(text: str, place: str) -> None:
    for found in _BRACES.finditer(text):
        if found[1] and found[1].lower() not in NAMES:
            raise InputError(
                f"The paragraph '{place}' has {found[0]}, which is not a live number. "
                f"{suggestion(found[1], list(NAMES))} To print braces, double them."
            )


def has_names(text: str) -> bool:
    return any((found[1] or "").lower() in NAMES for found in _BRACES.finditer(text))


def escaped(text: str) -> str:
    return text.replace("{", "{{").replace("}", "}}")


def filled(text: str, numbers: Numbers, literal: Callable[[str], str] = str) -> str:
    """`literal` treats the text between the numbers. Raises InputError for one that is lacking."""
    pieces, end = [], 0
    for found in _BRACES.finditer(text):
        key = (found[1] or "").lower(), (found[2] or "").casefold().removeprefix("age ")
        if found[1] and key not in numbers:
            parts = [part for name, part in numbers if name == key[0] and part]
            cure = f"It can be given for: {', '.join(parts)}." if parts else "Take it out."
            raise InputError(
                f"A paragraph has {found[0]}, and this forecast has no such number. {cure}"
            )
        pieces += [literal(text[end : found.start()]), numbers[key] if found[1] else found[0][0]]
        end = found.end()
    return "".join(pieces) + literal(text[end:])
