"""The smolt-survival model's options."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, ClassVar, Literal

from runsize.facts.fact import Fact
from runsize.facts.kinds.titles import (
    AR_IN,
    IN_AGES,
    IN_SURVIVAL,
    NO_AR,
    NO_COVARIATES,
    SMOLT_SURVIVAL_SUMMARY,
    SMOLT_SURVIVAL_TITLE,
)
from runsize.models.base import Fits, Sampling, with_details
from runsize.models.predictors import CovariateChoice
from runsize.models.sampling.model import BayesianModel
from runsize.schema.posterior import Posterior
from runsize.stock.stock import Stock

if TYPE_CHECKING:
    from runsize.models.smolt_survival.inference import SurvivalInference


class SmoltSurvival(BayesianModel):
    """A cohort's returns at each age and its deaths are a multinomial draw of its smolts.
    Survival is beta, with a mean that is logit-linear in covariates, and the ages' shares are
    Dirichlet. Either may follow the cohort before. Ages yet to return are pooled with deaths.

    Needs a `Pred_` column of smolts, and NumPyro.

    Source: Buhle, Zabel and Scheuerell, equations 1 to 5.
    """

    name: ClassVar[str] = "smolt-survival"
    summary: ClassVar[Fact] = SMOLT_SURVIVAL_SUMMARY()
    costly: ClassVar[bool] = True

    predictor: str | None = None
    """The Pred_ column of smolts, if its name does not say that it is smolts or releases."""
    covariates: CovariateChoice = True
    """The set with the lowest AICc in a beta regression, `none`, or a list such as `PDO+SST`."""
    ar: Literal["both", "survival", "ages", "none"] = "both"
    """Which of survival and the ages' shares follow the cohort before, by an AR(1) term."""

    def label(self) -> Fact:
        covariates = self.covariates is not True and (self.covariates or NO_COVARIATES())
        ar = {"none": NO_AR(), "survival": AR_IN(what=IN_SURVIVAL()), "ages": AR_IN(what=IN_AGES())}
        return with_details(SMOLT_SURVIVAL_TITLE(), self.predictor, covariates, ar.get(self.ar))

    def infer(self, past: Stock, sampling: Sampling) -> "SurvivalInference":
        from runsize.models.smolt_survival.inference import infer

        return infer(self, past, sampling)

    def posterior(
        self, past: Stock, fits: Fits, sampling: Sampling, earlier: Mapping[int, Fits]
    ) -> Posterior | None:
        from runsize.models.smolt_survival.findings import posterior

        return posterior(fits, earlier)
