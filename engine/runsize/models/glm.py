"""Generalised linear models with a log link."""

from typing import Any, ClassVar, Literal

from runsize.facts.fact import Fact
from runsize.facts.kinds.reasons import ALWAYS_ZERO, COVARIATES_OFF
from runsize.facts.kinds.titles import GLM_SUMMARY
from runsize.models.base import Fit, Unsuitable
from runsize.models.regression.distributions import Gamma, Gaussian, NegativeBinomial, Poisson
from runsize.models.regression.fit import RegressionFit
from runsize.models.regression.log_link import LogLink
from runsize.models.regression.model import Regression
from runsize.models.regression.variables import covariate_design, sibling_design
from runsize.models.scale import Scale
from runsize.stock.age import Age
from runsize.stock.stock import Stock

_FAMILIES: dict[str, type[LogLink]] = {
    "gamma": Gamma,
    "negbin": NegativeBinomial,
    "poisson": Poisson,
    "gaussian": Gaussian,
}


class Glm(Regression):
    """log E(y) = a + b log x, where x is the younger sibling; or a + covariates, without ages.

    Needs ages or covariates.

    Source: Vélez-Espino et al. 2019, section 2.3.8.
    """

    name: ClassVar[str] = "glm"
    summary: ClassVar[Fact] = GLM_SUMMARY()

    family: Literal["gamma", "negbin", "poisson", "gaussian"] = "gamma"
    """How returns scatter about their expected value."""

    _declines_covariates: bool

    def model_post_init(self, context: Any) -> None:
        # Kept as an attribute, so that `glm:covariates=none` and `glm` are unequal models.
        self._declines_covariates = "covariates" in self.model_fields_set and not self.covariates

    def label(self) -> Fact:
        return self.labelled(_FAMILIES[self.family].title)

    def fit_age(self, past: Stock, age: Age) -> Fit:
        if past.has_ages:
            design = sibling_design(
                self, past, age, intercept=True, log=True, covariates=self.covariates
            )
        elif self._declines_covariates:
            raise Unsuitable(COVARIATES_OFF())
        else:
            design = covariate_design(self, past, age, self.covariates or True)
        if not design.counts.any():
            raise Unsuitable(ALWAYS_ZERO(age=age.label))
        # Only the gamma distribution has no room for a count of zero.
        scale = Scale.of(design.counts) if self.family == "gamma" else Scale(log=True)
        return RegressionFit(design, _FAMILIES[self.family](scale))
