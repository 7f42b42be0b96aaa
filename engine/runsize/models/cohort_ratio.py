"""The mean ratio of an age to its younger sibling."""

from typing import ClassVar

import numpy as np

from runsize.facts.fact import Fact
from runsize.facts.kinds.reasons import BROODS_WITH_RATIO
from runsize.facts.kinds.titles import COHORT_RATIO_SUMMARY, COHORT_RATIO_TITLE
from runsize.models.base import Fit
from runsize.models.broods import SiblingModel, sibling_name, younger_siblings
from runsize.models.ratio import RatioFit, mean_ratio
from runsize.stock.age import Age
from runsize.stock.stock import Stock


class CohortRatio(SiblingModel):
    """y = x × the mean of y/x over past broods, where x is the younger sibling. Needs ages.

    A brood with no younger siblings has no ratio, and is left out.

    Source: Hand and Haeseker 2011, model 3.
    """

    name: ClassVar[str] = "cohort-ratio"
    summary: ClassVar[Fact] = COHORT_RATIO_SUMMARY()

    def label(self) -> Fact:
        return COHORT_RATIO_TITLE()

    def fit_age(self, past: Stock, age: Age) -> Fit:
        counts, siblings = past.series(age), younger_siblings(past, age)[0]
        rows = self.usable(np.isfinite(counts) & (siblings > 0), 3, BROODS_WITH_RATIO)
        predictor = np.append(siblings[rows], siblings[-1])
        return RatioFit(past.years[rows], counts[rows], predictor, sibling_name(age), mean_ratio)
