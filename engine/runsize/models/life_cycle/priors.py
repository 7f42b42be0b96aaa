"""What is assumed of fecundity and the two survivals. The data inform only their product."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from runsize.facts.fact import Fact
from runsize.facts.kinds.posteriors import (
    FECUNDITY_DOUBLED,
    FRESHWATER_HALVED,
    MARINE_HALVED,
    PRIORS_WIDENED,
)
from runsize.models.sampling.summaries import Normal

FECUNDITY, MARINE, FRESHWATER_SLOPE, MARINE_SLOPE, YEAR_SPREAD, BROOD_SPREAD, FRESHWATER = range(7)
"""Places in the vector of parameters. Each stock has a freshwater survival of its own."""

FECUNDITY_SD = 0.25
SURVIVAL_SD = 0.6
SLOPE = Normal(0, 0.5)
LOG_SPREAD = Normal(np.log(0.5), 0.5)


@dataclass(frozen=True)
class Priors:
    fecundity: float
    freshwater_survival: float
    marine_survival: float
    width: float = 1

    def normals(self, stocks: int) -> list[Normal]:
        """One for each place in the vector of parameters."""
        fecundity = Normal(np.log(self.fecundity), FECUNDITY_SD)
        freshwater = Normal(special.logit(self.freshwater_survival), SURVIVAL_SD)
        marine = Normal(special.logit(self.marine_survival), SURVIVAL_SD)
        each = [fecundity, marine, SLOPE, SLOPE, LOG_SPREAD, LOG_SPREAD, *[freshwater] * stocks]
        return [Normal(prior.mean, prior.sd * self.width) for prior in each]

    def alternatives(self) -> dict[Fact, "Priors"]:
        return {
            FECUNDITY_DOUBLED(): replace(self, fecundity=2 * self.fecundity),
            FRESHWATER_HALVED(): replace(self, freshwater_survival=self.freshwater_survival / 2),
            MARINE_HALVED(): replace(self, marine_survival=self.marine_survival / 2),
            PRIORS_WIDENED(): replace(self, width=2),
        }
