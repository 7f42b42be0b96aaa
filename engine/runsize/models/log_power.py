"""Regression of an age on its younger sibling, in logs."""

from typing import ClassVar

from pydantic import Field

from runsize.facts.fact import Fact
from runsize.facts.kinds.titles import (
    AGES_POOLED,
    BY_MEDIAN,
    LOG_POWER_SUMMARY,
    LOG_POWER_TITLE,
    SPRUGEL,
)
from runsize.models.base import Fit
from runsize.models.regression.fit import RegressionFit
from runsize.models.regression.least_squares import Correction, LeastSquares
from runsize.models.regression.model import Regression
from runsize.models.regression.variables import sibling_design
from runsize.models.scale import Scale
from runsize.stock.age import Age
from runsize.stock.stock import Stock


class LogPower(Regression):
    """log y = a + b log x + e, where x is the same brood's count a year younger. Needs ages.

    Sources: Vélez-Espino et al. 2019, section 2.3.4; Sprugel 1983.
    """

    name: ClassVar[str] = "log-power"
    summary: ClassVar[Fact] = LOG_POWER_SUMMARY()

    pool: int = Field(default=1, ge=1, le=10)
    """Use the sum of up to N younger ages."""
    correction: Correction = "package"
    """What is added to the log forecast to give the mean: RSS/2n as in the ForecastR package,
    Sprugel's RSS/2(n - k) for k coefficients, or nothing, which gives the median."""

    def label(self) -> Fact:
        return self.labelled(
            LOG_POWER_TITLE(),
            self.pool > 1 and AGES_POOLED(n=self.pool),
            {"sprugel": SPRUGEL(), "none": BY_MEDIAN()}.get(self.correction),
        )

    def fit_age(self, past: Stock, age: Age) -> Fit:
        design = sibling_design(
            self, past, age, intercept=True, log=True, pool=self.pool, covariates=self.covariates
        )
        return RegressionFit(design, LeastSquares(Scale.of(design.counts), self.correction))
