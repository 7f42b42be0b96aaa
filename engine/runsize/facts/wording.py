"""Putting facts and messages into words. This is English; a report's language builds on it."""

import math
import re
from collections.abc import Iterable
from functools import cache
from itertools import groupby
from string import Formatter
from typing import Any

from runsize.facts.fact import Fact, kind_of

TOTAL = "Total"
"""The label of the sum of the ages, and of the one series of a stock that has no ages."""
_FORMAT = re.compile(r"([a-z_]+)(?:\((\d+)\))?")


class Wording:
    # Another language overrides these five methods. All the others are built on them.

    def translate(self, message: str, context: str | None = None) -> str:
        return message

    def translate_count(self, one: str, many: str, n: int, context: str | None = None) -> str:
        return one if n == 1 else many

    def numerals(self, english: str) -> str:
        """A number written as `1,234.5`, with this language's separators."""
        return english

    def with_percent_sign(self, number: str) -> str:
        return f"{number}%"

    def join(self, words: list[str]) -> str:
        """Two or more, as `a, b and c`."""
        return f"{', '.join(words[:-1])} and {words[-1]}"

    # Messages

    def say(self, message: str, /, **values: object) -> str:
        """The message in this language, with its placeholders filled in.

        `{name}` takes a value as it is: a user's text, a year or a Fact. `{years:year_spans}` and
        `{share:proportion(1)}` first pass it through the method of that name.
        """
        return self._filled(self.translate(message), values)

    def say_as(self, context: str, message: str, /, **values: object) -> str:
        """For English that has several senses. `context` tells the translator which is meant."""
        return self._filled(self.translate(message, context), values)

    def say_count(self, one: str, many: str, n: int, /, **values: object) -> str:
        """The form that suits `n`, which the message can show as `{n}` or `{n:number}`."""
        return self._filled(self.translate_count(one, many, n), {"n": n, **values})

    def word(self, value: object) -> str:
        """A Fact in words. Anything else stays as it is."""
        if not isinstance(value, Fact):
            return str(value)
        kind = kind_of(value)
        if kind.plural:
            message = self.translate_count(kind.english, kind.plural, value["n"], kind.name)
        else:
            message = self.translate(kind.english, kind.name)
        return self._filled(message, value.arguments)

    def _filled(self, message: str, values: dict[str, Any]) -> str:
        return "".join(
            text + (getattr(self, method)(values[name], *given) if name else "")
            for text, name, method, given in _pieces(message)
        )

    # Formats for placeholders

    def number(self, value: float, places: int = 0) -> str:
        return self.numerals(f"{value:,.{places}f}")

    def figures(self, value: float, most: int = 6) -> str:
        """To at most so many significant figures: `0.25`, `80`."""
        return self.numerals(f"{value:.{most}g}")

    def fixed(self, value: float, places: int) -> str:
        """Without separators between the thousands."""
        return self.numerals(f"{value:z.{places}f}")

    def proportion(self, value: float, places: int = 0) -> str:
        return self.with_percent_sign(self.number(100 * value, places))

    def amount(self, number: float) -> str:
        """Whole fish from 100 up, and three figures below, where counts may be in millions."""
        if abs(number) >= 100 or not number or not math.isfinite(number):
            return self.number(number)
        decimals = 2 - math.floor(math.log10(abs(number)))
        return self.numerals(f"{number:.{decimals}f}".rstrip("0").rstrip("."))

    def listing(self, items: Iterable[object]) -> str:
        """`a, b and c`."""
        words = [self.word(item) for item in items]
        return self.join(words) if len(words) > 1 else "".join(words)

    def short_listing(self, items: Iterable[object], most: int = 5) -> str:
        """`a, b, c and 17 others`."""
        names = list(items)
        if len(names) <= most:
            return self.listing(names)
        others = self.say_count("{n:number} other", "{n:number} others", len(names) - most + 2)
        return self.listing([*names[: most - 2], others])

    def spaced(self, items: Iterable[object]) -> str:
        return " ".join(map(self.word, items))

    def commas(self, items: Iterable[object]) -> str:
        return ", ".join(map(self.word, items))

    def added(self, items: Iterable[object]) -> str:
        return " + ".join(map(self.word, items))

    def multiplied(self, items: Iterable[object]) -> str:
        return " × ".join(map(self.word, items))

    def alternatives(self, items: Iterable[object]) -> str:
        return self.say_as("between alternatives", " or ").join(map(self.word, items))

    def semicolons(self, items: Iterable[object]) -> str:
        return self.say_as("between the items of a list", "; ").join(map(self.word, items))

    def year_spans(self, years: Iterable[int]) -> str:
        """`1998, 2003–2006 and 2011`."""
        spans = []
        for _, group in groupby(enumerate(sorted(years)), lambda pair: pair[1] - pair[0]):
            run = [year for _, year in group]
            spans += [f"{run[0]}–{run[-1]}"] if len(run) > 2 else [str(year) for year in run]
        return self.listing(spans)

    def ages_named(self, labels: str | Iterable[str]) -> str:
        """`age 4`, `ages 3 and 4`, `the total`, or `age 4 and the total`."""
        named = [labels] if isinstance(labels, str) else list(labels)
        ages = [label for label in named if label != TOTAL]
        some = self.say_count("age {ages:listing}", "ages {ages:listing}", len(ages), ages=ages)
        return self.listing([some] * bool(ages) + [self.say("the total")] * (TOTAL in named))

    def upper_first(self, words: object) -> str:
        """Unlike `capitalize`, this leaves `ARIMA` as it is."""
        text = self.word(words)
        return text[:1].upper() + text[1:]

    def lower_first(self, words: object) -> str:
        """Leaves an abbreviation as it is."""
        text = self.word(words)
        return text if text[1:2].isupper() else text[:1].lower() + text[1:]


@cache
def _pieces(message: str) -> tuple[tuple[str, str | None, str, tuple[int, ...]], ...]:
    """Each run of text, then the placeholder after it: its name, its method and any option."""
    pieces = []
    for text, name, spec, _ in Formatter().parse(message):
        if not (found := _FORMAT.fullmatch(spec or "word")):
            raise ValueError(f"{message!r} has the format {spec!r}, which names no method")
        pieces.append((text, name, found[1], (int(found[2]),) if found[2] else ()))
    return tuple(pieces)


def message(english: str) -> str:
    """Marks a message for the catalogue where it is written down, to be given to `say` later."""
    return english


ENGLISH = Wording()

# Error messages and the terminal are in English only.
amount = ENGLISH.amount
ages_named = ENGLISH.ages_named
listing = ENGLISH.listing
short_listing = ENGLISH.short_listing
year_spans = ENGLISH.year_spans


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
