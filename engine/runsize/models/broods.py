"""Lining up an age with its younger siblings, and what sibling models share."""

from typing import Literal

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Fact
from runsize.facts.kinds.forms import AN_AGE
from runsize.facts.kinds.reasons import (
    BROODS_WITH_BOTH_AGES,
    COUNT_MISSING,
    NEEDS_AGES,
    NEEDS_YOUNGER_AGES,
    NO_YOUNGER_SIBLING,
)
from runsize.models.base import AgeModel, Unsuitable
from runsize.stock.age import Age
from runsize.stock.stock import Stock

RECENT_MEAN = "naive:years=5"
GENERATIONS = {"pink": 2, "coho": 3}
USUAL_GENERATION = 4


class SiblingModel(AgeModel):
    """A model that forecasts an age from the younger fish of the same brood."""

    youngest: Literal["naive", "best"] = "naive"
    """For the youngest age: the 5-year mean, or the best of that, ARIMA and ETS."""

    def stand_ins(self, stock: Stock, age: Age) -> tuple[str, ...]:
        if not stock.has_ages or stock.younger_sibling(age):
            return ()
        return (RECENT_MEAN, "arima", "ets") if self.youngest == "best" else (RECENT_MEAN,)

    def pairs(
        self, past: Stock, age: Age, needed: int, pool: int = 1
    ) -> tuple[Integers, Floats, Floats]:
        """The rows of the broods to fit on, their counts, and their siblings' counts.

        The siblings are the sum of up to `pool` younger ages. They have one value more than the
        counts: that of the brood to forecast.
        """
        siblings = younger_siblings(past, age)[:pool].sum(axis=0)
        counts = past.series(age)
        rows = self.usable(np.isfinite(counts + siblings), needed, BROODS_WITH_BOTH_AGES)
        if np.isnan(siblings[-1]):
            raise Unsuitable(NEEDS_YOUNGER_AGES(year=past.year - 1))
        return rows, counts[rows], np.concatenate([siblings[rows], siblings[-1:]])


def sibling_name(age: Age) -> Fact:
    """What the fish of a year younger are called."""
    assert age.younger
    return AN_AGE(age=age.younger.label)


def generation(past: Stock) -> int:
    """The length of the stock's cycle, or else the age at which most of its fish return."""
    if (past.cycle or 1) > 1:
        return past.cycle or 1
    commonest = past.ages[int(np.nansum(past.counts, axis=0).argmax())]
    return commonest.years or species_generation(past)


def species_generation(past: Stock) -> int:
    species = past.species.lower()
    return next((age for name, age in GENERATIONS.items() if name in species), USUAL_GENERATION)


def younger_ages(stock: Stock, age: Age) -> list[Age]:
    """Nearest first, for as long as the stock has them."""
    ages = []
    while younger := stock.younger_sibling(age):
        ages.append(age := younger)
    return ages


def younger_siblings(past: Stock, age: Age) -> Floats:
    """A row for each younger age, nearest first, moved down to the year in which `age` returns.

    As in ForecastR, broods count from the first whose youngest age is in the file.
    """
    ages = younger_ages(past, age)
    if not ages:
        raise Unsuitable(NO_YOUNGER_SIBLING() if past.has_ages else NEEDS_AGES())
    siblings = np.full((len(ages), len(past.counts)), np.nan)
    for lag, younger in enumerate(ages, start=1):
        siblings[lag - 1, lag:] = past.series(younger)[:-lag]
    siblings[:, : np.isfinite(siblings[-1]).argmax()] = np.nan
    if np.isnan(siblings[0, -1]):
        raise Unsuitable(COUNT_MISSING(age=ages[0].label, year=past.year - 1))
    return siblings


def whole_broods(past: Stock, age: Age) -> Floats:
    """The counts, with each row holding the brood that is `age` in that year."""
    lags = [(age.years or 0) - (other.years or 0) for other in past.ages]
    return np.column_stack([delayed(past.counts[:, i], lag) for i, lag in enumerate(lags)])


def delayed(series: Floats, years: int) -> Floats:
    """The series `years` rows later; earlier, if that is negative."""
    moved = np.full(len(series), np.nan)
    if years >= 0:
        moved[years:] = series[: max(len(series) - years, 0)]
    else:
        moved[:years] = series[-years:]
    return moved
