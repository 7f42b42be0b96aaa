"""Numbers and lists as the engine's notes and messages write them."""

import math
from collections.abc import Iterable
from itertools import groupby

from runsize.data.age import TOTAL


def amount(number: float) -> str:
    """Whole fish from 100 up, and three figures below, where counts may be in millions."""
    if abs(number) >= 100 or not number or not math.isfinite(number):
        return f"{number:,.0f}"
    decimals = 2 - math.floor(math.log10(abs(number)))
    return f"{number:.{decimals}f}".rstrip("0").rstrip(".")


def listing(items: Iterable[object]) -> str:
    """`a, b and c`."""
    *rest, last = [str(item) for item in items] or [""]
    return f"{', '.join(rest)} and {last}" if rest else last


def short_listing(items: Iterable[object], most: int = 5) -> str:
    """`a, b, c and 17 others`."""
    names = list(items)
    if len(names) <= most:
        return listing(names)
    return listing([*names[: most - 2], f"{len(names) - most + 2:,} others"])


def year_spans(years: Iterable[int]) -> str:
    """`1998, 2003–2006 and 2011`."""
    spans = []
    for _, group in groupby(enumerate(sorted(years)), lambda pair: pair[1] - pair[0]):
        run = [year for _, year in group]
        spans += [f"{run[0]}–{run[-1]}"] if len(run) > 2 else [str(year) for year in run]
    return listing(spans)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def ages_named(labels: Iterable[str]) -> str:
    """`age 4`, `ages 3 and 4`, or `the total`."""
    named = list(labels)
    if named == [TOTAL]:
        return "the total"
    return f"age{'s' if len(named) > 1 else ''} {listing(named)}"
