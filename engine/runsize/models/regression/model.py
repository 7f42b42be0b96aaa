"""The options that the regression models share."""

from runsize.facts.fact import Fact, Words
from runsize.facts.kinds.titles import WITH_COVARIATES
from runsize.models.base import with_details
from runsize.models.broods import SiblingModel
from runsize.models.predictors import CovariateChoice


class Regression(SiblingModel):
    covariates: CovariateChoice = False
    """Choose by AICc among further ages and covariates: all of them, or a list such as PDO+SST."""

    def labelled(self, name: Fact, *details: Words | bool | None) -> Fact:
        """The name, then the details that apply, then the covariates."""
        covariates = WITH_COVARIATES() if self.covariates is True else self.covariates
        return with_details(name, *details, covariates)
