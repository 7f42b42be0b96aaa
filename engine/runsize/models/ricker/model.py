"""The spawner-recruit models' options. Their workings are imported only when one is fitted."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar

from pydantic import Field

from runsize.facts.fact import Fact
from runsize.facts.kinds.titles import (
    BY_MEDIAN,
    LARKIN_SUMMARY,
    LARKIN_TITLE,
    NO_COVARIATES,
    OVER_BROODS,
    OWN_LINE,
    POWER_SUMMARY,
    POWER_TITLE,
    RECRUITS_PER_SPAWNER_SUMMARY,
    RECRUITS_PER_SPAWNER_TITLE,
    RICKER_BAYES_SUMMARY,
    RICKER_BAYES_TITLE,
    RICKER_SUMMARY,
    RICKER_TITLE,
)
from runsize.models.base import Fits, Model, Sampling, Unsuitable, with_details
from runsize.models.broods import generation
from runsize.models.predictors import JUVENILES, SPAWNERS, CovariateChoice
from runsize.models.ricker.shapes import LARKIN, POWER, RICKER, Shape
from runsize.models.sampling.model import BayesianModel
from runsize.schema.posterior import Posterior
from runsize.stock.stock import Stock

if TYPE_CHECKING:
    from runsize.models.ricker.bayes import RickerInference


SHARE_BROODS = 5


class SpawnerRecruitModel(Model):
    """A model of ln(R/S), where R is a brood's return at every age and S its spawners."""

    predictor: str | None = None
    """The Pred_ column of spawners, if its name has no "spawn", "escape" or "EFS" in it."""
    covariates: CovariateChoice = True
    """All that the data can carry, `none`, or a list such as `PDO+SST`."""
    years: int = Field(default=SHARE_BROODS, ge=1)
    """Take the ages' shares from the last N complete broods."""

    def covariate_label(self, family: Fact) -> Fact:
        chosen = self.covariates is not True and (self.covariates or NO_COVARIATES())
        return with_details(family, chosen)


class BroodModel(Model):
    """A model that forecasts whole broods, and so fits all of a past's ages at once."""

    @abstractmethod
    def fit_broods(self, past: Stock) -> Fits: ...

    def fit(self, pasts: Sequence[Stock], sampling: Sampling) -> list[Fits]:
        return [self._fit(past) for past in pasts]

    def _fit(self, past: Stock) -> Fits:
        try:
            return self.fit_broods(past)
        except Unsuitable as refusal:
            return dict.fromkeys(past.targets, refusal.with_traceback(None))


class CurveModel(SpawnerRecruitModel, BroodModel):
    median: bool = False
    """Forecast the median, by leaving out the factor exp(MSE/2)."""

    def curve_label(self, family: Fact, *details: Fact | bool) -> Fact:
        return with_details(self.covariate_label(family), *details, self.median and BY_MEDIAN())

    def fit_curve(
        self, past: Stock, shape: Shape, cycle: int = 1, hints: tuple[str, ...] = SPAWNERS
    ) -> Fits:
        from runsize.models.ricker.likelihood import fits
        from runsize.models.ricker.recruits import read_recruits

        data = read_recruits(self, past, shape, hints)
        return fits(data, "median" if self.median else "mean", cycle)


class Ricker(CurveModel):
    """ln(R/S) = ln a - bS + covariates + e. A brood's forecast is S exp(fit + MSE/2), where MSE
    is the mean squared residual, and each age takes its recent share of that.

    Needs a `Pred_` column of spawners.

    Source: Adkison, equation 1.
    """

    name: ClassVar[str] = "ricker"
    summary: ClassVar[Fact] = RICKER_SUMMARY()

    cycle: bool = False
    """Fit each brood's curve to the broods of its own cycle line only."""

    def label(self) -> Fact:
        return self.curve_label(RICKER_TITLE(), self.cycle and OWN_LINE())

    def fit_broods(self, past: Stock) -> Fits:
        return self.fit_curve(past, RICKER, generation(past) if self.cycle else 1)


class Power(CurveModel):
    """ln R = a + b ln S + covariates + e. A brood's forecast is exp(fit + MSE/2), and each age
    takes its recent share of that.

    Needs a `Pred_` column of spawners, or else of fry or smolts.
    Source: Fisheries and Oceans Canada's forecasts of Fraser sockeye.
    """

    name: ClassVar[str] = "power"
    summary: ClassVar[Fact] = POWER_SUMMARY()

    def label(self) -> Fact:
        return self.curve_label(with_details(POWER_TITLE(), self.predictor))

    def fit_broods(self, past: Stock) -> Fits:
        return self.fit_curve(past, POWER, hints=SPAWNERS + JUVENILES)


class Larkin(CurveModel):
    """ln(R/S) = ln a - b0 S(t) - b1 S(t-1) - b2 S(t-2) - b3 S(t-3) + covariates + e: a Ricker
    curve in which the three earlier broods also hold a brood back.

    Needs a `Pred_` column of spawners, and eleven complete broods or more.
    Source: Fisheries and Oceans Canada's forecasts of Fraser sockeye.
    """

    name: ClassVar[str] = "larkin"
    summary: ClassVar[Fact] = LARKIN_SUMMARY()

    def label(self) -> Fact:
        return self.curve_label(LARKIN_TITLE())

    def fit_broods(self, past: Stock) -> Fits:
        return self.fit_curve(past, LARKIN)


class RecruitsPerSpawner(BroodModel):
    """R = S × the geometric mean of R/S over the last complete broods. Each age takes its share
    of the last five complete broods.

    Needs a `Pred_` column of spawners.
    Source: Fisheries and Oceans Canada's forecasts of Fraser sockeye, which use 4 and 8 broods.
    """

    name: ClassVar[str] = "recruits-per-spawner"
    summary: ClassVar[Fact] = RECRUITS_PER_SPAWNER_SUMMARY()

    years: int = Field(default=4, ge=2, le=100)
    """How many of the latest complete broods to average."""
    predictor: str | None = None
    """The Pred_ column of spawners, if its name has no "spawn", "escape" or "EFS" in it."""

    def label(self) -> Fact:
        return with_details(RECRUITS_PER_SPAWNER_TITLE(), self.predictor, OVER_BROODS(n=self.years))

    def fit_broods(self, past: Stock) -> Fits:
        from runsize.models.ricker.likelihood import fits
        from runsize.models.ricker.recruits import read_recent_recruits

        return fits(read_recent_recruits(self, past), "median")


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
