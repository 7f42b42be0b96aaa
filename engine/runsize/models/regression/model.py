"""The options that the regression models share."""

from runsize.models.broods import SiblingModel
from runsize.models.predictors import CovariateChoice


class Regression(SiblingModel):
    covariates: CovariateChoice = False
    """Choose by AICc among further ages and covariates: all of them, or a list such as PDO+SST."""

    def labelled(self, name: str, *details: str | bool) -> str:
        """The name, then the details that apply, then the covariates."""
        covariates = "covariates" if self.covariates is True else self.covariates
        return ", ".join([name, *(str(detail) for detail in (*details, covariates) if detail)])
