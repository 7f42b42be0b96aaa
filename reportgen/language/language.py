"""The Language that tables, figures, templates and writers are given, and English.

    language.say("Chance below {goal}", goal=language.fish(goal))
    language.say_count("{n} year", "{n} years", len(years))

Write each message as one literal, and whole: another language may order its parts differently.
"""

import datetime
import math
import re
from collections.abc import Iterable
from pathlib import Path

from reportgen.language.number_formats import MILLION, NumberFormats
from runsize.facts.wording import message
from runsize.stock.age import TOTAL

_TERMS = {
    "red": message("red"),
    "yellow": message("yellow"),
    "green": message("green"),
    "high": message("high"),
    "low": message("low"),
    "mean": message("mean"),
    "median": message("median"),
    "mre": message("MRE"),
    "mae": message("MAE"),
    "mpe": message("MPE"),
    "mape": message("MAPE"),
    "mase": message("MASE"),
    "rmse": message("RMSE"),
    "bias": message("Bias"),
    "fish": message("fish"),
    "log": message("log"),
    "Box-Cox": message("Box-Cox"),
    "relative": message("relative"),
    "deviance": message("deviance"),
    "return": message("return"),
    "brood": message("brood"),
    "ocean entry": message("ocean entry"),
}


class Language(NumberFormats):
    """English, in which the messages are written. `Translation` is any other language."""

    code = "en"
    """As Babel, Word and HTML name it."""
    folder: Path | None = None
    """Where its own templates are, which lie over the English ones."""
    filters: tuple[str, ...] = ()
    """Its methods of grammar, which only its own templates use."""

    @property
    def name(self) -> str:
        """As `--language` and the names of files have it: `fr` for `fr-CA`."""
        return self.code.partition("-")[0]

    def date(self, day: datetime.date) -> str:
        """`1 February 2026`, whatever the computer's own language."""
        return self._dated(day, self.say_as("a date, as a CLDR pattern", "d MMMM y"))

    def day(self, day: datetime.date) -> str:
        """`1 February`."""
        return self._dated(day, self.say_as("a date, as a CLDR pattern", "d MMMM"))

    def short_day(self, day: datetime.date) -> str:
        """`1 Feb`, for an axis."""
        return self._dated(day, self.say_as("a date, as a CLDR pattern", "d MMM"))

    def _dated(self, day: datetime.date, pattern: str) -> str:
        from babel.dates import format_date

        return format_date(day, pattern, self.code.replace("-", "_"))

    def plural(self, count: int, one: str, many: str | None = None) -> str:
        """`7 years`, from a template's own nouns. Without `many`, the plural ends in s."""
        return f"{self.number(count)} {one if self.is_singular(count) else many or one + 's'}"

    def is_singular(self, count: int) -> bool:
        return count == 1

    def name_listing(self, items: Iterable[object]) -> str:
        """`a, b and c`, with semicolons if an item has a comma of its own."""
        names = [self.word(item) for item in items]
        if len(names) > 1 and any(", " in name for name in names):
            return self.say("{rest:semicolons}; and {last}", rest=names[:-1], last=names[-1])
        return self.listing(names)

    def age_heading(self, label: str) -> str:
        return self.say("Total") if label == TOTAL else self.say("Age {age}", age=label)

    def term(self, tag: str) -> str:
        """A zone, a measure, a scale or the like, from the tag that a result has for it."""
        return self.translate(_TERMS.get(tag, tag))

    def range_name(self, level: float) -> str:
        return self.say("{level:level} range", level=level)

    def percentile(self, rank: int) -> str:
        return self.say_as("a percentile", "{rank}th", rank=rank)

    def labelled(self, label: object, value: object) -> str:
        """`Age 4: 1,200`."""
        return self.say("{label}: {value}", label=label, value=value)

    def from_to(self, low: object, high: object) -> str:
        return self.say("{low} to {high}", low=low, high=high)

    def years(self, count: int) -> str:
        return self.say_count("{n:number} year", "{n:number} years", count)

    def measure(self, name: str) -> str:
        """A stock's measure within a sentence: `Terminal Run` in lower case, but `CWT` as it is."""
        words = (word.lower() if word.istitle() else word for word in name.split())
        return " ".join(words) or self.say_as("what is counted", "return")

    def subject(self, stock: str, species: str) -> str:
        """`Atnarko Chinook salmon`."""
        return self.say("{stock} {species}", stock=stock, species=species) if species else stock

    def usual_name(self, english: str) -> str | None:
        """This language's name for a well-known species or measure that a file gives in English."""
        return None

    def ages_label(self, labels: str | Iterable[str]) -> str:
        """`ages 3 and 4`, outside a sentence."""
        return self.ages_named(labels)

    def reference(self, name: str) -> str:
        """`Table 2`, as it is written within a sentence."""
        return name

    def with_article(self, text: str) -> str:
        """`a 50%`, `an 80%`, `an 11%`: for a phrase that starts with a number."""
        if re.match(r"8|1[18](?![0-9])", text):
            return self.say("an {number}", number=text)
        return self.say("a {number}", number=text)

    def odds(self, probability: float) -> str:
        """`1 in 10` where that is exact, and otherwise a percentage."""
        if probability > 0 and math.isclose(1 / probability, round(1 / probability)):
            return self.say("1 in {n}", n=round(1 / probability))
        return self.level(100 * probability)

    def against(self, value: float, reference: float) -> str:
        """Completes "the forecast is ... the mean": `12% above`, `3.1 times`, `the same as`."""
        if not reference:
            return self.say("above") if value else self.say("the same as")
        change = value / reference - 1
        if abs(change) < 0.005:
            return self.say("about the same as")
        if change >= 2:
            return self.say("{multiple:decimal(1)} times", multiple=value / reference)
        if change > 0:
            return self.say("{change:percent} above", change=change)
        return self.say("{change:percent} below", change=-change)

    def in_millions(self, *counts: float) -> str:
        """`41.2 million` or `0.85 to 1.20 million`; empty where millions do not suit them all."""
        largest = max(counts) / MILLION
        if largest < 1 or min(counts) < MILLION / 10:
            return ""
        shown = (self.fish(count / MILLION, like=largest) for count in counts)
        return self.millions(self.range_ends(shown), max(counts))

    def range_ends(self, ends: Iterable[str]) -> str:
        return self.say_as("between the ends of a range", " to ").join(ends)

    def millions(self, numbers: str, largest: float) -> str:
        n = int(largest / MILLION)
        return self.say_count("{numbers} million", "{numbers} million", n, numbers=numbers)


ENGLISH = Language()
