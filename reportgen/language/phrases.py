"""Small turns of English that templates use as filters."""

import math
import re
from collections.abc import Iterable

from reportgen.language import numbers
from runsize.facts import wording
from runsize.schema.forecast import Forecast
from runsize.stock.age import TOTAL

MILLION = 1_000_000


def listing(items: Iterable[object]) -> str:
    """`a, b and c`, with semicolons if an item has a comma of its own."""
    names = [str(item) for item in items]
    if len(names) > 1 and any(", " in name for name in names):
        return f"{'; '.join(names[:-1])}; and {names[-1]}"
    return wording.listing(names) if names else ""


def ages_named(labels: str | Iterable[str]) -> str:
    """`age 4`, `ages 3 and 4`, `the total`, or `age 4 and the total`."""
    named = [labels] if isinstance(labels, str) else list(labels)
    ages = [label for label in named if label != TOTAL]
    parts = [wording.ages_named(ages)] if ages else []
    return " and ".join(parts + ["the total"] * (TOTAL in named))


def age_heading(label: str) -> str:
    return label if label == TOTAL else f"Age {label}"


def upper_first(text: str) -> str:
    """Unlike Jinja's `capitalize`, this leaves `ARIMA` as it is."""
    return text[:1].upper() + text[1:]


def lower_first(text: str) -> str:
    """Leaves an abbreviation as it is."""
    return text if text[1:2].isupper() else text[:1].lower() + text[1:]


def lower_words(text: str) -> str:
    """`Terminal Run` as `terminal run`, but `CWT` as it is."""
    return " ".join(word.lower() if word.istitle() else word for word in text.split())


def with_article(text: str) -> str:
    """`a 50%`, `an 80%`, `an 11%`: for a phrase that starts with a number."""
    return f"{'an' if re.match(r'8|1[18](?![0-9])', text) else 'a'} {text}"


def odds(probability: float) -> str:
    """`1 in 10` where that is exact, and otherwise a percentage."""
    if probability > 0 and math.isclose(1 / probability, round(1 / probability)):
        return f"1 in {round(1 / probability)}"
    return f"{100 * probability:g}%"


def against(value: float, reference: float) -> str:
    """Completes "the forecast is ... the mean": `12% above`, `3.1 times`, `about the same as`."""
    if not reference:
        return "above" if value else "the same as"
    change = value / reference - 1
    if abs(change) < 0.005:
        return "about the same as"
    if change >= 2:
        return f"{numbers.decimal(value / reference, 1)} times"
    return f"{numbers.percent(abs(change))} {'above' if change > 0 else 'below'}"


def p_equals(p: float) -> str:
    """`= 0.012` or `< 0.001`, to follow "p". No line breaks inside it."""
    text = numbers.p_value(p)
    return f"{'<' if '<' in text else '='}\N{NO-BREAK SPACE}{text.removeprefix('<')}"


def widest(forecasts: Iterable[Forecast]) -> Forecast:
    return max(forecasts, key=lambda forecast: forecast.interval.upper - forecast.interval.lower)


def in_millions(*counts: float) -> str:
    """`41.2 million` or `0.85 to 1.20 million`; empty where the counts are under a million."""
    largest = max(counts) / MILLION
    if largest < 1:
        return ""
    shown = (numbers.fish(count / MILLION, like=largest) for count in counts)
    return f"{' to '.join(shown)} million"
