"""The life-cycle model's options."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, ClassVar

from pydantic import Field

from runsize.facts.fact import Fact
from runsize.facts.kinds.titles import (
    LIFE_CYCLE_SUMMARY,
    LIFE_CYCLE_TITLE,
    NO_FRESHWATER_COVARIATE,
    NO_MARINE_COVARIATE,
)
from runsize.models.base import Fits, Sampling, with_details
from runsize.models.predictors import CovariateChoice
from runsize.models.sampling.model import BayesianModel
from runsize.schema.posterior import Posterior
from runsize.stock.stock import Stock

if TYPE_CHECKING:
    from runsize.models.life_cycle.inference import LifeCycleInference


class LifeCycle(BayesianModel):
    """Recruits = spawners × fecundity × freshwater survival × marine survival × life-history
    share, with lognormal error. Each survival is logit-linear in a covariate, and marine survival
    has a year effect that the file's stocks share.

    Needs European ages, a `Pred_` column of spawners, and NumPyro.

    Source: the CBR Recruits abstract for the 2026 Columbia River sockeye forecast.
    """

    name: ClassVar[str] = "life-cycle"
    summary: ClassVar[Fact] = LIFE_CYCLE_SUMMARY()
    costly: ClassVar[bool] = True
    joint: ClassVar[bool] = True

    predictor: str | None = None
    """The Pred_ column of spawners, if its name has neither "spawn" nor "escape" in it."""
    freshwater: CovariateChoice = True
    """The covariate of freshwater survival, or `none`. By default, the first that goes by brood."""
    marine: CovariateChoice = True
    """The covariate of marine survival, or `none`. By default, the first by year of ocean entry."""
    fecundity: float = Field(default=1500, gt=0, le=1e5)
    """The prior's centre for eggs per spawner, counting both sexes."""
    freshwater_survival: float = Field(default=0.03, gt=0, lt=1)
    """The prior's centre for survival from egg to smolt."""
    marine_survival: float = Field(default=0.06, gt=0, lt=1)
    """The prior's centre for survival from smolt to adult."""
    compare: int = Field(default=5, ge=0, le=30)
    """Compare the pairs of covariates on the last N hindcasts. 0 saves the time."""

    def label(self) -> Fact:
        chosen = ((NO_FRESHWATER_COVARIATE, self.freshwater), (NO_MARINE_COVARIATE, self.marine))
        named = [name or none() for none, name in chosen if name is not True]
        return with_details(LIFE_CYCLE_TITLE(), *named)

    def infer(self, past: Stock, sampling: Sampling) -> "LifeCycleInference":
        from runsize.models.life_cycle.inference import infer

        return infer(self, past, sampling)

    def posterior(
        self, past: Stock, fits: Fits, sampling: Sampling, earlier: Mapping[int, Fits]
    ) -> Posterior | None:
        from runsize.models.life_cycle.findings import posterior

        return posterior(fits, earlier, self.compare)
