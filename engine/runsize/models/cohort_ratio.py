"""The mean ratio of an age to its younger sibling."""

from typing import ClassVar

import numpy as np

from runsize.models.base import Fit
from runsize.models.broods import SiblingModel, younger_siblings
from runsize.models.ratio import RatioFit, mean_ratio
from runsize.stock.age import Age
from runsize.stock.stock import Stock


class CohortRatio(SiblingModel):
    """y = x × the mean of y/x over past broods, where x is the younger sibling. Needs ages.

    A brood with no younger siblings has no ratio, and is left out.

    Source: Hand and Haeseker 2011, model 3.
    """

    name: ClassVar[str] = "cohort-ratio"
    summary: ClassVar[str] = (
        "Multiplies last year's younger siblings by the mean ratio of the two ages."
    )

    def label(self) -> str:
        return "Cohort ratio"

    def fit_age(self, past: Stock, age: Age) -> Fit:
        counts, siblings = past.series(age), younger_siblings(past, age)[0]
        rows = self.usable(np.isfinite(counts) & (siblings > 0), 3, "broods with a ratio")
        predictor = np.append(siblings[rows], siblings[-1])
        return RatioFit(past.years[rows], counts[rows], predictor, str(age.younger), mean_ratio)
