"""Groups of stocks, their totals, and stocks that were forecast by other means."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    ValidationError,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    field_validator,
)

from runsize.errors import InputError
from runsize.limits import MAX_NAME_LENGTH
from runsize.plan import Plan
from runsize.record import Numbers, Record, Values
from runsize.schema.forecast import Interval
from runsize.schema.management import Advice, OfficialRecord
from runsize.schema.performance import Calibration, Hindcasts, Measures
from runsize.settings import option_problems

UNKNOWN_AGE = "Unknown"
"""The fish of stocks without ages, in a total whose other stocks have them."""
DEEPEST_NESTING = 6

GroupPath = tuple[str, ...]
"""The names of nested groups, widest first."""
Announced = dict[int, Annotated[float, Field(ge=0)]]
Name = Annotated[str, Field(pattern=r"\S", max_length=MAX_NAME_LENGTH)]


def path_of(group: str | Sequence[str] | None) -> GroupPath:
    if isinstance(group, str):
        return (group,) if group.strip() else ()
    return tuple(group or ())


def path_key(path: GroupPath) -> GroupPath:
    """Equal for one group, whatever the case and spacing of its names."""
    return tuple(" ".join(name.casefold().split()) for name in path)


def _checked_group(given: Any) -> Any:
    names = given if isinstance(given, list | tuple) else [given]
    if given is None or isinstance(given, str):
        return given
    if not all(type(name) in (str, int) and str(name).strip() for name in names):
        raise ValueError('it should be a name, or names from the widest in, as ["Bay", "District"]')
    if len(names) > DEEPEST_NESTING:
        raise ValueError(f"it should have at most {DEEPEST_NESTING} levels")
    return tuple(map(str, names)) if names is given else str(given)


TypedGroup = Annotated[str | GroupPath | None, BeforeValidator(_checked_group)]
"""As a person gives it: one name, or nested names."""


class _Given(Plan):
    @classmethod
    def checked(cls, **options: Any) -> Self:
        """From a person's options. None leaves one at its default. Raises InputError."""
        try:
            made = cls(**{name: value for name, value in options.items() if value is not None})
        except ValidationError as error:
            raise InputError(*option_problems(error, list(cls.model_fields))) from None
        Plan.of(made)
        return made


class OutsideForecast(_Given):
    """A stock that was forecast by other means, with its goal and harvest rule."""

    stock: Name
    group: TypedGroup = None
    forecast: float = Field(ge=0)
    range: tuple[Annotated[float, Field(ge=0)], Annotated[float, Field(ge=0)]] | None = None
    level: float = Field(default=80, ge=10, le=99)
    """Of the range."""
    source: str = ""
    year: int | None = None
    """By default, that of the stocks beside it."""

    @field_validator("range", mode="wrap")
    @classmethod
    def _holds_forecast(
        cls, given: Any, usual: ValidatorFunctionWrapHandler, others: ValidationInfo
    ) -> Any:
        if given is not None and not (isinstance(given, list | tuple) and len(given) == 2):
            raise ValueError("it should be two numbers, as [low, high]")
        ends = usual(given and tuple(given))
        if ends and not ends[0] <= others.data.get("forecast", ends[0]) <= ends[1]:
            raise ValueError("it should be [low, high], with the forecast between them")
        return ends


class GroupSettings(_Given):
    """A group's own goal, harvest rule and announced forecasts."""

    name: Annotated[GroupPath, BeforeValidator(lambda name: path_of(_checked_group(name)))] = Field(
        min_length=1
    )
    """The group's name, after as many of the wider groups' as it takes to tell it apart."""
    official_forecasts: Announced = Field(default_factory=dict)

    def names(self, path: GroupPath) -> bool:
        return path_key(path[-len(self.name) :]) == path_key(self.name)


class Failure(Record):
    """A stock, or a whole file, that has no forecast."""

    name: str
    reasons: tuple[str, ...]
    group: TypedGroup = None


class Obstacle(Record):
    """Why a group has no total."""

    kind: Literal["missing", "unlike", "twice", "whole", "units"]
    names: tuple[str, ...]
    """The stocks at fault. For `unlike`, one of each measure and year."""


class Outlook(Record):
    """One age, or the total, of a stock or a group."""

    age: str
    point: float
    """For a group, the sum of its stocks' forecasts. Its median is `interval.p50`."""
    interval: Interval | None
    """A bootstrap's range is not the run's, so a total that includes one has none."""
    quantiles: Numbers = ()
    """At probabilities 0.005, 0.010, ..., 0.995. Only for the total."""


class PastTotals(Record):
    """The runs and forecasts of a group's stocks that have data, added up year by year."""

    point: float
    """This year's forecast of just those stocks."""
    years: tuple[int, ...]
    runs: Values
    hindcasts: Hindcasts
    measures: Measures | None
    calibration: Calibration | None
    announced: Announced
    """The group's own official forecasts, or else the sums of its stocks'."""
    official: OfficialRecord | None


class Total(Record):
    species: str
    """Empty if its stocks differ."""
    measure: str
    year: int
    level: float
    forecasts: tuple[Outlook, ...]
    """By age, then `Total`."""
    correlation: float | None
    """Of past errors, as it was used: the mean over the pairs of stocks."""
    shared_years: float | None
    """The mean over the pairs of stocks with data, of the years in which both have an error."""
    past: PastTotals | None
    advice: Advice | None

    @property
    def whole(self) -> Outlook:
        return self.forecasts[-1]


class Group(Record):
    name: str
    """Its last name, or all of them if another group shares that."""
    path: GroupPath
    stocks: tuple[str, ...]
    """The names of those that are added up, at any depth. A repeated forecast counts once."""
    obstacle: Obstacle | None = None
    total: Total | None = None

    def holds(self, path: GroupPath) -> bool:
        return path_key(path[: len(self.path)]) == path_key(self.path)
