"""What every model is, and what it hands back."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Protocol

import numpy as np
from pydantic import ConfigDict, Field

from runsize.arrays import Floats, Integers, Mask
from runsize.facts.fact import Fact, Kind, Words
from runsize.facts.kinds.reasons import NO_SOLUTION, TOO_FEW, YEARS_OF_COUNTS
from runsize.facts.kinds.titles import WITH_DETAILS, WITH_WINDOW
from runsize.record import Record
from runsize.schema.fit import FitDetail
from runsize.schema.forecast import Statistic
from runsize.schema.method import EDITION
from runsize.schema.posterior import Posterior
from runsize.stock.age import Age
from runsize.stock.notes import Note
from runsize.stock.stock import Stock

LARGEST_PUSH = 1000.0


class Unsuitable(Exception):
    """The data cannot support a model. The reason completes "it stands down because ..."."""

    def __init__(self, reason: Fact) -> None:
        super().__init__(reason)
        self.reason = reason


class Resampler(Protocol):
    """A bootstrap, as a fit sees it."""

    @property
    def reselect(self) -> bool:
        """Whether to repeat the automatic choice of form on each replicate."""

    def __call__(self, series: Floats, iid_if_uncorrelated: bool = False) -> Floats:
        """One replicate of the series in each row. Unknown values stay unknown."""


@dataclass(frozen=True)
class Push:
    """How far one input moves a forecast from where its usual value would put it."""

    name: Words
    value: float
    usual: float
    log_factor: float

    @classmethod
    def of(
        cls,
        name: Words,
        series: Floats,
        usual: Mask,
        point: float,
        point_at: Callable[[float], float],
    ) -> "Push":
        """`series` ends with this year's value. `usual` marks those of the rest to compare with."""
        earlier = series[:-1][usual & np.isfinite(series[:-1])]
        median = float(np.median(earlier) if len(earlier) else np.nanmedian(series[:-1]))
        points = np.array([point, point_at(median)])
        least = max(points.max(), 0) / LARGEST_PUSH
        own, otherwise = np.maximum(points, least)
        return cls(
            name, float(series[-1]), median, float(np.log(own / otherwise)) if least > 0 else 0
        )


class Fit(ABC):
    """One model fitted to one age.

    Hindcasts read only `point`, so everything else is worked out when it is asked for.
    """

    point: float

    @property
    def statistic(self) -> Statistic:
        return "mean"

    @property
    def converged(self) -> bool:
        """False where a sampler's draws cannot be trusted."""
        return True

    @property
    def overrules(self) -> float:
        """The chance that the stock has changed in a way that only this fit can follow."""
        return 0.0

    def drivers(self, years: Integers) -> list[Push]:
        """What each of its inputs does to the forecast, against its median in those years."""
        return []

    @abstractmethod
    def describe(self) -> Words:
        """The fitted form in a few words, such as `ARIMA(0,1,1)`."""

    @abstractmethod
    def detail(self) -> FitDetail: ...

    @abstractmethod
    def predict(self, rng: np.random.Generator, draws: int) -> Floats:
        """Draws of the run from the model's own prediction distribution."""

    @abstractmethod
    def bootstrap(self, resample: Resampler) -> Floats:
        """The point forecast from each replicate of the data; NaN where the fit failed."""

    def notes(self) -> list[Note]:
        return []


Fits = Mapping[Age, Fit | Unsuitable]


@dataclass(frozen=True)
class Sampling:
    """What a model needs, beside the data, to repeat itself."""

    seed: int
    draws: int
    edition: int = EDITION


class Model(Record):
    """A family of models. Its fields are the options of its SPEC."""

    model_config = ConfigDict(alias_generator=lambda name: name.replace("_", "-"))

    name: ClassVar[str]
    summary: ClassVar[Fact]
    bayesian: ClassVar[bool] = False
    """Its fits predict from one joint posterior, so the ages' draws line up and can be added."""
    costly: ClassVar[bool] = False
    """Too slow for warm-up hindcasts: it is refitted only for the years that count."""
    follows_level: ClassVar[bool] = False
    """It stays near the run however far that moves, so an ensemble can steer by it."""
    joint: ClassVar[bool] = False
    """It uses the file's other stocks, which the result must then keep."""

    window: int | None = Field(default=None, ge=2)
    """Fit on the last N usable years only."""

    @abstractmethod
    def label(self) -> Fact:
        """A short name that shows the options which matter most."""

    @abstractmethod
    def fit(self, pasts: Sequence[Stock], sampling: Sampling) -> list[Fits]:
        """Fits each of the pasts on its own, to forecast its last row."""

    @property
    def title(self) -> Fact:
        return WITH_WINDOW(title=self.label(), n=self.window) if self.window else self.label()

    def stand_ins(self, stock: Stock, age: Age) -> tuple[str, ...]:
        """SPECs to choose among for an age that this kind of model can never forecast."""
        return ()

    def posterior(
        self, past: Stock, fits: Fits, sampling: Sampling, earlier: Mapping[int, Fits]
    ) -> Posterior | None:
        """What a Bayesian model learned. `earlier` holds its hindcasts, by year."""
        return None

    def usable(self, known: Mask, needed: int, what: Kind | Fact = YEARS_OF_COUNTS) -> Integers:
        """The rows to fit on: those that are known, cut to the window."""
        rows = known.nonzero()[0][-(self.window or len(known)) :]
        if len(rows) < needed:
            named = what() if isinstance(what, Kind) else what
            raise Unsuitable(TOO_FEW(needed=needed, what=named, held=len(rows)))
        return rows


class AgeModel(Model):
    """A model that fits each age on its own."""

    @abstractmethod
    def fit_age(self, past: Stock, age: Age) -> Fit:
        """Raises Unsuitable where the data cannot support the model."""

    def fit(self, pasts: Sequence[Stock], sampling: Sampling) -> list[Fits]:
        return [{age: attempted(self.fit_age, past, age) for age in past.targets} for past in pasts]


def attempted(fit_age: Callable[[Stock, Age], Fit], past: Stock, age: Age) -> Fit | Unsuitable:
    try:
        return fit_age(past, age)
    except Unsuitable as refusal:
        return refusal.with_traceback(None)
    except (np.linalg.LinAlgError, ArithmeticError):
        return Unsuitable(NO_SOLUTION())


def with_details(name: Fact, *details: Words | bool | None) -> Fact:
    """A model's title: its name, and then those of the details that apply."""
    applying = [detail for detail in details if detail]
    return WITH_DETAILS(parts=[name, *applying]) if applying else name
