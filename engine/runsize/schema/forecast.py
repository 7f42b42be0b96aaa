"""The forecasts of each model, and the final one."""

from typing import Literal

from pydantic import Field

from runsize.facts.worded import Worded
from runsize.record import Numbers, Record
from runsize.schema.fit import Curve, FitDetail
from runsize.schema.performance import Calibration, Hindcasts, Measures, Rank
from runsize.schema.posterior import Posterior
from runsize.settings import Rule

Statistic = Literal["median", "mean", "mixed"]


class Interval(Record):
    p10: float
    p25: float
    p50: float
    p75: float
    p90: float
    lower: float
    upper: float
    """`lower` and `upper` bound the central range at the result's level."""


class Forecast(Worded):
    """One age, or the total."""

    age: str
    description: str
    point: float
    interval: Interval
    hindcasts: Hindcasts
    measures: Measures | None
    """Absent where no hindcast counts."""
    error_density: Curve | None = None
    """A smoothed density of the counted errors, in fish."""
    implausible: bool = False


class ModelForecast(Forecast):
    rank: Rank | None = None
    """Absent where the model could not be ranked, or had no rival."""
    fit: FitDetail | None = None
    """Absent for a sum of ages and for rare ages."""
    stand_in: str | None = None
    """The SPEC that forecast this age, where the model itself cannot: a youngest age."""
    inputs: tuple[str, ...] = ()
    """The file's predictors and covariates that its fitted form names."""


class Refusal(Worded):
    """Why a model has no forecast for an age."""

    age: str
    reason: str


class ModelResult(Worded):
    spec: str
    """As typed."""
    family: str
    """The model's registered name, such as `log-power`."""
    options: dict[str, bool | int | float | str | None] = Field(default_factory=dict)
    """Those that its SPEC gives."""
    title: str
    """A short name for tables and legends, unique in the result."""
    summary: str
    """A sentence on what the model does."""
    forecasts: tuple[ModelForecast, ...]
    """By age, then `Total` if every age has one."""
    refusals: tuple[Refusal, ...] = ()
    cumulative_rank: float | None = None
    """The sum of its average ranks over the ages, but for rare ones and those with stand-ins."""
    posterior: Posterior | None = None

    def at(self, age: str) -> ModelForecast | None:
        return next((forecast for forecast in self.forecasts if forecast.age == age), None)


class Member(Record):
    """A model's part in one age's forecast."""

    model: str
    weight: float


class Driver(Worded):
    """One reason why an age's forecast is what it is. Its drivers' factors multiply to it."""

    kind: Literal["baseline", "sibling", "run", "predictor", "covariate", "analyst", "other"]
    """`run` is an earlier year's whole run. `other` is the recent level, and all else."""
    name: str
    value: float | None = None
    """For this forecast."""
    usual: float | None = None
    """The median over the years of the baseline."""
    factor: float
    """The baseline's is in fish."""


class FinalForecast(Forecast):
    members: tuple[Member, ...] = ()
    """Heaviest first. For a sum of ages, each age's weights count by its share of the forecast."""
    override_reason: str | None = None
    quantiles: Numbers = ()
    """The distribution at probabilities 0.005, 0.010, ..., 0.995."""
    density: Curve | None = None
    drivers: tuple[Driver, ...] = ()
    """The baseline first, and `other` last. A sum of ages has none."""


class ProfileRow(Record):
    threshold: float
    p_at_most: float
    p_above: float
    p_between: float | None
    """The chance of falling between the round threshold before and this one."""
    marks: Literal["point", "goal"] | None = None
    """Set on the rows that stand among the round thresholds."""


class Final(Record):
    """The headline forecast. Its hindcasts redo the choice, or the weights, in each past year."""

    rule: Rule | Literal["model"]
    """`model` where the analyst named one, or only one was run."""
    statistic: Statistic
    """What the point is an estimate of."""
    forecasts: tuple[FinalForecast, ...]
    """By age, then `Total`. A stock without ages has only `Total`."""
    profile: tuple[ProfileRow, ...]
    calibration: Calibration | None
    """Of the total."""
    error_years: int
    """How many past errors a calibrated or retrospective interval rests on."""
    failed_draws: int = 0
    baseline_years: tuple[int, ...] = ()
    """Each age's baseline is its median over these: the latest years, or the line's."""

    @property
    def total(self) -> FinalForecast:
        return self.forecasts[-1]

    def at(self, age: str) -> FinalForecast:
        """Raises KeyError if no such age is forecast."""
        return {forecast.age: forecast for forecast in self.forecasts}[age]


class Selection(Record):
    """What one selection rule gives, to set beside the others."""

    rule: Rule
    chosen: dict[str, str]
    """The SPEC for each age. Empty for the ensemble."""
    point: float
    measures: Measures | None
    """Of the total, with the choice redone in each past year."""
