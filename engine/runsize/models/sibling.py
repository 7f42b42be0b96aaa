"""Linear regression of an age on its younger sibling."""

from typing import ClassVar

from pydantic import Field

from runsize.facts.fact import Fact
from runsize.facts.kinds.titles import AGES_POOLED, SIBLING_SUMMARY, SIBLING_TITLE, WITH_INTERCEPT
from runsize.models.base import Fit
from runsize.models.regression.fit import RegressionFit
from runsize.models.regression.least_squares import LeastSquares
from runsize.models.regression.model import Regression
from runsize.models.regression.variables import sibling_design
from runsize.models.scale import Scale
from runsize.stock.age import Age
from runsize.stock.stock import Stock


class Sibling(Regression):
    """y = b x + e, where x is the same brood's count a year younger. Needs ages.

    Sources: Vélez-Espino et al. 2019, section 2.3.4; with an intercept, Hand and Haeseker 2011.
    """

    name: ClassVar[str] = "sibling"
    summary: ClassVar[Fact] = SIBLING_SUMMARY()

    intercept: bool = False
    """Do not force the line through the origin."""
    pool: int = Field(default=1, ge=1, le=10)
    """Use the sum of up to N younger ages."""

    def label(self) -> Fact:
        return self.labelled(
            SIBLING_TITLE(),
            self.intercept and WITH_INTERCEPT(),
            self.pool > 1 and AGES_POOLED(n=self.pool),
        )

    def fit_age(self, past: Stock, age: Age) -> Fit:
        design = sibling_design(
            self,
            past,
            age,
            intercept=self.intercept,
            log=False,
            pool=self.pool,
            covariates=self.covariates,
        )
        return RegressionFit(design, LeastSquares(Scale()))
