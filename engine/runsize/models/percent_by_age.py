"""The mean share of a brood that returns at each age."""

from functools import partial
from typing import ClassVar

import numpy as np

from runsize.arrays import Floats
from runsize.facts.fact import Fact
from runsize.facts.kinds.reasons import COMPLETE_BROODS
from runsize.facts.kinds.titles import PERCENT_BY_AGE_SUMMARY, PERCENT_BY_AGE_TITLE
from runsize.models.base import Fit
from runsize.models.broods import SiblingModel, sibling_name, whole_broods, younger_siblings
from runsize.models.ratio import RatioFit
from runsize.stock.age import Age
from runsize.stock.stock import Stock


class PercentByAge(SiblingModel):
    """y = x × (mean share of this age) / (mean share of the younger age x).

    Needs ages, and three broods that have returned in full.

    Source: Hand and Haeseker 2011, model 4.
    """

    name: ClassVar[str] = "percent-by-age"
    summary: ClassVar[Fact] = PERCENT_BY_AGE_SUMMARY()

    def label(self) -> Fact:
        return PERCENT_BY_AGE_TITLE()

    def fit_age(self, past: Stock, age: Age) -> Fit:
        counts, siblings = past.series(age), younger_siblings(past, age)[0]
        broods = whole_broods(past, age).sum(axis=1)
        rows = self.usable(broods > 0, 3, COMPLETE_BROODS)
        other_ages = (broods - counts - siblings)[rows]
        return RatioFit(
            past.years[rows],
            counts[rows],
            np.append(siblings[rows], siblings[-1]),
            sibling_name(age),
            partial(_share_ratio, other_ages),
        )


def _share_ratio(other_ages: Floats, counts: Floats, siblings: Floats) -> Floats:
    broods = other_ages + counts + siblings
    return (counts / broods).mean(axis=-1) / (siblings / broods).mean(axis=-1)
