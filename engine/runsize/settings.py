"""The options of a forecast."""

from difflib import get_close_matches
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field, ValidationError, model_validator

from runsize.errors import InputError, Problem
from runsize.plan import PlanOptions
from runsize.record import Record

Measure = Literal["mre", "mae", "mpe", "mape", "mase", "rmse"]
IntervalMethod = Literal["calibrated", "prediction", "retrospective", "meboot", "stlboot"]
Window = Literal["constant", "variable", "balanced"]
Ranking = Literal["ordinal", "scaled"]
Rule = Literal["ensemble", "best-by-age", "best-total", "best-cumulative"]

MEASURES: tuple[Measure, ...] = get_args(Measure)
RULES: tuple[Rule, ...] = get_args(Rule)
BOOTSTRAPS = ("meboot", "stlboot")
"""Their ranges show how steady a forecast is, and not where the run will fall."""
MAX_DRAWS = 100_000
MAX_MODELS = 60


def _one_or_many(given: Any) -> Any:
    return (given,) if isinstance(given, str) else given


def comma_separated(given: Any) -> tuple[str, ...]:
    """Lets a list be typed as `mae,rmse`, and an age as a number."""
    items = given if isinstance(given, list | tuple) else [given]
    words = (word.strip().lower() for item in items for word in str(item).split(","))
    return tuple(dict.fromkeys(word for word in words if word))


def _given_reason(reason: str) -> str:
    if not reason.strip():
        raise ValueError("it should say why, because the reports print it")
    return reason


Reason = Annotated[str, AfterValidator(_given_reason)]
AgeLabel = Annotated[str, BeforeValidator(str)]


class Override(Record):
    """The analyst's own model, or own figure, for one age or for the total."""

    age: AgeLabel
    model: str | None = None
    value: float | None = Field(default=None, ge=0, lt=1e15)
    reason: str = Field(min_length=1)
    year: int | None = Field(default=None, ge=1, le=9999)
    """The only forecast year to which it applies."""

    @model_validator(mode="after")
    def _has_one_choice(self) -> Self:
        if (self.model is None) == (self.value is None):
            raise ValueError("an override gives a model or a value, and not both")
        return self


class LeaveOut(Record):
    """Counts that are kept out of the fitting. They stay in the history and in the past errors."""

    year: int = Field(ge=1, le=9999)
    age: AgeLabel | None = None
    """With none, all the ages of that year."""
    reason: Reason

    def covers(self, year: int, age: str) -> bool:
        return year == self.year and (self.age or "total").lower() in (age.lower(), "total")


class Settings(PlanOptions):
    """Everything but the data that decides the numbers."""

    models: Annotated[tuple[str, ...], BeforeValidator(_one_or_many)] = Field(
        default=(), max_length=MAX_MODELS
    )
    """SPECs. With none, every default model that the data can support is run."""
    select: str = "ensemble"
    """A selection rule or a SPEC."""
    interval: IntervalMethod = "calibrated"
    reselect: bool = False
    level: float = Field(default=80, ge=10, le=99)
    draws: int = Field(default=2500, ge=100, le=MAX_DRAWS)
    seed: int = Field(default=1, ge=0)
    year: int | None = Field(default=None, ge=1, le=9999)
    first_year: int | None = Field(default=None, ge=1, le=9999)
    min_years: int | None = Field(default=None, ge=1, le=1000)
    """Years of data before the first hindcast: 15 unless the series is too short for that."""
    cycle: int | None = Field(default=None, ge=1, le=10)
    """The years from one run of a cycle line to the next. 1 is no cycle, and None finds it."""
    retro_years: Window = "balanced"
    rank_by: Annotated[tuple[Measure, ...], BeforeValidator(comma_separated)] = Field(
        default=MEASURES, min_length=1
    )
    ranking: Ranking = "ordinal"
    goal: float | None = Field(default=None, gt=0)
    green_above: float = Field(default=1.5, ge=1)
    """The multiple of the goal at which the yellow zone turns green."""
    exclude_ages: Annotated[tuple[str, ...], BeforeValidator(comma_separated)] = ()
    overrides: tuple[Override, ...] = ()
    leave_out: tuple[LeaveOut, ...] = Field(default=(), max_length=100)
    official_forecasts: dict[int, Annotated[float, Field(ge=0)]] = Field(default_factory=dict)
    """The totals that were announced in past years, by return year."""

    def in_force(self, year: int) -> Self:
        """Without the overrides that are for other years."""
        kept = tuple(override for override in self.overrides if override.year in (None, year))
        return self if kept == self.overrides else self.model_copy(update={"overrides": kept})

    @classmethod
    def checked(cls, **options: Any) -> Self:
        """Builds the settings from a person's options. None leaves an option at its default."""
        try:
            return cls(**{name: value for name, value in options.items() if value is not None})
        except ValidationError as error:
            raise InputError(*option_problems(error, list(cls.model_fields))) from None


def option_problems(error: ValidationError, known: list[str]) -> list[Problem]:
    """Pydantic's complaints in plain words, with a suggestion for a misspelt name."""
    problems = []
    for fault in error.errors():
        name = ".".join(part for part in fault["loc"] if isinstance(part, str))
        if fault["type"] == "extra_forbidden":
            text = f"There is no option '{name}'. {suggestion(name, known)}"
        elif isinstance(fault["input"], dict) and fault["type"] == "value_error":
            text = f"In '{name}', {fault['msg'].removeprefix('Value error, ')}."
        elif fault["type"] == "missing":
            text = f"The option '{name}' is needed."
        else:
            demand = fault["msg"].replace("Input should", "it should").removeprefix("Value error, ")
            text = f"The option '{name}' cannot be {fault['input']!r}: {demand}."
        problems.append(Problem(text, option=name, kind=fault["type"]))
    return problems


def suggestion(typed: str, known: list[str]) -> str:
    close = get_close_matches(typed.lower(), known, n=1)
    return f"Did you mean '{close[0]}'?" if close else f"The choices are: {', '.join(known)}."
