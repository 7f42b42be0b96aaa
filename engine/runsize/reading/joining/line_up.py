"""Putting a series of years on a stock's grid of return years by ages."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from runsize.arrays import Floats, Integers, Mask
from runsize.errors import InputError
from runsize.facts.fact import Fact
from runsize.facts.kinds.join_notes import (
    BROOD_YEAR,
    OCEAN_ENTRY_YEAR,
    RETURN_YEAR,
    YEARS_AFTER,
    YEARS_BEFORE,
)
from runsize.reading.joining.series import Series
from runsize.stock.age import Age
from runsize.stock.source import Follow, JoinedSource
from runsize.stock.species import enters_sea_as_fry, fixed_age
from runsize.stock.stock import Stock

LAST_MONTH_BEFORE_RUN = 3
"""Nearly every run of Pacific salmon begins after March."""
_LIFE_YEARS = {"brood": BROOD_YEAR, "ocean-entry": OCEAN_ENTRY_YEAR, "return": RETURN_YEAR}


@dataclass(frozen=True)
class LinedUp:
    """Each array has the shape of the stock's counts, but for `too_late`."""

    source: JoinedSource
    series: Series
    years: Integers
    """The year of the table that each count takes its value from."""
    values: Floats
    too_late: Mask
    """For each age, whether that year's value comes after its run. Such values are left out."""


def line_up(
    stock: Stock, ages: Sequence[Age], source: JoinedSource, series: Series, *, is_lined_up: bool
) -> LinedUp:
    """`ages` has the life history of each of the stock's ages: for a pooled age, its main part."""
    back = np.array([_years_back(stock, age, source) for age in ages]) + source.lag
    ends_early = bool(source.months) and source.months[-1] <= LAST_MONTH_BEFORE_RUN
    too_late = back < (0 if ends_early or (is_lined_up and source.follow == "return") else 1)
    years = stock.years[:, None] - back
    first = int(years.min())
    known = np.array([series.values.get(year, np.nan) for year in range(first, years.max() + 1)])
    values = np.where(too_late, np.nan, known[years - first])
    values.flags.writeable = False
    return LinedUp(source, series, years, values, too_late)


def _years_back(stock: Stock, age: Age, source: JoinedSource) -> int:
    """From the return year to the year that is followed."""
    total = age.years or fixed_age(stock.species)
    if source.follow == "return":
        return 0
    if source.follow == "ocean-entry" and age.winters:
        return age.winters[1]
    if total and source.follow == "brood":
        return total
    if total and enters_sea_as_fry(stock.species):
        return total - 1
    raise InputError(_why_not_followed(stock, source.follow))


def _why_not_followed(stock: Stock, follow: Follow) -> str:
    if not stock.has_ages:
        return (
            f"the stock has no ages, so {_LIFE_YEARS[follow]()} of its fish is unknown. "
            'In a [[with]] block of a config, set follow = "return" and a lag, such as lag = 4 '
            "for the value of four years before the run."
        )
    return (
        "the stock has total ages, which do not say when its fish went to sea. In a "
        '[[with]] block of a config, set follow = "brood", with lag = -1 if they leave in their '
        "first spring, or lag = -2 if they leave as yearlings."
    )


def year_taken(source: JoinedSource) -> Fact:
    """Such as `2 years after the brood year`."""
    year = _LIFE_YEARS[source.follow]()
    if not source.lag:
        return year
    return (YEARS_BEFORE if source.lag > 0 else YEARS_AFTER)(n=abs(source.lag), year=year)
