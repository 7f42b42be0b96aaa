"""The years and months of a joined table."""

import math
from collections.abc import Mapping, Sequence

from runsize.reading.cells.header import YEARS, Role, key_of, role_of, words_of
from runsize.reading.cells.numerals import number_in
from runsize.reading.cells.table import Cell, text_of
from runsize.stock.source import Follow

When = tuple[int, int]
"""A year and a month. The month is 0 in a table of whole years."""

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
)
_GOING_TO_SEA = ("entry", "smolt", "outmig", "migration", "ocean", "oey")


def month_named(cell: Cell) -> int | None:
    """The number of a month whose name is written in full or cut short, in English or French."""
    key = key_of(text_of(cell))
    found = {
        number
        for names in _MONTH_NAMES
        for number, name in enumerate(names.split(), start=1)
        if len(key) >= 3 and name.startswith(key)
    }
    return found.pop() if len(found) == 1 else None


def month_of(cell: Cell) -> int | None:
    """A month by its number or its name."""
    number = number_in(cell, ".")
    return int(number) if number is not None and number in range(1, 13) else month_named(cell)


def heads_months(heading: str) -> bool:
    return key_of(heading) in ("month", "mon", "mo", "mm", "mois")


def heads_years(heading: str) -> bool:
    """Such as Year, Smolt Year or Date, but not Spawners (brood year)."""
    words = words_of(heading.partition("(")[0])
    is_year = bool(words) and words[-1] in ("year", "yr", "yyyy", "date", "time", "oey")
    return role_of(heading) in YEARS or (is_year and len(words) < 4)


def followed_by(heading: str) -> Follow | None:
    """The year of a fish's life that a heading of years names, if it names one."""
    if role_of(heading) == Role.BROOD_YEAR or "brood" in key_of(heading):
        return "brood"
    if any(word in key_of(heading) for word in _GOING_TO_SEA):
        return "ocean-entry"
    return "return" if role_of(heading) == Role.RETURN_YEAR else None


def crosses_new_year(months: Sequence[int]) -> bool:
    return bool(months) and months[0] > months[-1]


def months_of(year: int, months: Sequence[int]) -> list[When]:
    """The periods that make up a year's value. Months before New Year are of the year before."""
    return [(year - (month > months[-1]), month) for month in months] or [(year, 0)]


def yearly(
    values: Mapping[When, float], months: Sequence[int]
) -> tuple[dict[int, float], list[int]]:
    """The mean of the months for each year that has them all, and the years that have only some."""
    if not months:
        return {year: value for (year, _), value in values.items()}, []
    years = {year for year, _ in values}
    whole, partial = {}, []
    for year in sorted(years | {year + 1 for year in years}):
        known = [values[when] for when in months_of(year, months) if when in values]
        if len(known) == len(months):
            whole[year] = math.fsum(known) / len(known)
        elif known:
            partial.append(year)
    return whole, partial
