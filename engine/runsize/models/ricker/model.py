"""The two Ricker models' options. Their workings are imported only when one is fitted."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar

from pydantic import Field

from runsize.facts.fact import Fact
from runsize.facts.kinds.titles import (
    NO_COVARIATES,
    RICKER_BAYES_SUMMARY,
    RICKER_BAYES_TITLE,
    RICKER_SUMMARY,
    RICKER_TITLE,
)
from runsize.models.base import Fits, Model, Sampling, Unsuitable, with_details
from runsize.models.predictors import CovariateChoice
from runsize.models.sampling.model import BayesianModel
from runsize.schema.posterior import Posterior
from runsize.stock.stock import Stock

if TYPE_CHECKING:
    from runsize.models.ricker.bayes import RickerInference


class SpawnerRecruitModel(Model):
    """A model of ln(R/S), where R is a brood's return at every age and S its spawners."""

    predictor: str | None = None
    """The Pred_ column of spawners, if its name has neither "spawn" nor "escape" in it."""
    covariates: CovariateChoice = True
    """All that the data can carry, `none`, or a list such as `PDO+SST`."""
    years: int = Field(default=5, ge=1)
    """Take the ages' shares from the last N complete broods."""

    def covariate_label(self, family: Fact) -> Fact:
        chosen = self.covariates is not True and (self.covariates or NO_COVARIATES())
        return with_details(family, chosen)


class Ricker(SpawnerRecruitModel):
    """ln(R/S) = ln a - bS + covariates + e. A brood's forecast is S exp(fit + MSE/2), where MSE
    is the mean squared residual, and each age takes its recent share of that.

    Needs a `Pred_` column of spawners.

    Source: Adkison, equation 1.
    """

    name: ClassVar[str] = "ricker"
    summary: ClassVar[Fact] = RICKER_SUMMARY()

    def label(self) -> Fact:
        return self.covariate_label(RICKER_TITLE())

    def fit(self, pasts: Sequence[Stock], sampling: Sampling) -> list[Fits]:
        return [self._fit(past) for past in pasts]

    def _fit(self, past: Stock) -> Fits:
        from runsize.models.ricker.likelihood import fits
        from runsize.models.ricker.recruits import read_recruits

        try:
            return fits(read_recruits(self, past))
        except Unsuitable as refusal:
            return dict.fromkeys(past.targets, refusal.with_traceback(None))


class RickerBayes(SpawnerRecruitModel, BayesianModel):
    """ln(R/S) = ln a - bS + covariates + e, with flat priors on ln a, b and the covariates'
    coefficients, cut at a ≥ 0.01 and b ≥ 0, and 1/σ on σ. Every model with fewer covariates is a
    special case, so the posterior averages over them.

    Needs a `Pred_` column of spawners.

    Source: Adkison, equation 1 and Table 1.
    """

    name: ClassVar[str] = "ricker-bayes"
    summary: ClassVar[Fact] = RICKER_BAYES_SUMMARY()

    harvest_rate: float | None = Field(default=None, gt=0, lt=1)
    """The share of the run that is caught, to forecast the harvest as well."""

    def label(self) -> Fact:
        return self.covariate_label(RICKER_BAYES_TITLE())

    def infer(self, past: Stock, sampling: Sampling) -> "RickerInference":
        from runsize.models.ricker.bayes import RickerInference
        from runsize.models.ricker.recruits import read_recruits

        return RickerInference(read_recruits(self, past), sampling)

    def posterior(
        self, past: Stock, fits: Fits, sampling: Sampling, earlier: Mapping[int, Fits]
    ) -> Posterior | None:
        from runsize.models.ricker.bayes import posterior

        return posterior(fits, earlier, self.harvest_rate)
