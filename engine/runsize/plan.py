"""The goal and the harvest rule that a stock or a group of stocks is managed by."""

from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from runsize.errors import InputError, Problem
from runsize.record import Record

USUAL_RISK = 0.1
RULE_FIELDS = ("escapement_target", "harvest_rate")
_RATE_TABLE = "a rate such as 0.4, or pairs of run size and rate, as in [[0, 0.1], [500000, 0.4]]"

Steps = tuple[tuple[float, float], ...]


def _share(share: float) -> float:
    if not 0 <= share <= 1:
        raise ValueError("it should be from 0 to 1, so write 40% as 0.4")
    return share


def _rates(given: Any) -> float | Steps | None:
    """One rate, or a table of them as pairs or as `{ 0 = 0.1, 500000 = 0.4 }`."""
    if given is None:
        return None
    is_table = isinstance(given, dict | list | tuple)
    pairs = (given.items() if isinstance(given, dict) else given) if is_table else [(0, given)]
    try:
        steps = sorted((float(size), float(rate)) for size, rate in pairs)
    except (TypeError, ValueError):
        steps = []
    if not steps or not all(0 <= size < float("inf") for size, _ in steps):
        raise ValueError(f"it should be {_RATE_TABLE}")
    if any(one[0] == other[0] for one, other in pairwise(steps)):
        raise ValueError("it should give each run size once")
    checked = tuple((size, _share(rate)) for size, rate in steps)
    return checked if is_table else checked[0][1]


Share = Annotated[float, AfterValidator(_share)]


class PlanOptions(Record):
    """All of a plan but its `goal`, which has had its place among the settings since release 1."""

    goal_upper: float | None = Field(default=None, gt=0)
    """The top of a goal range."""
    escapement_target: float | None = Field(default=None, ge=0)
    """The harvest is whatever of the inshore run is above this."""
    harvest_rate: Annotated[float | Steps | None, BeforeValidator(_rates)] = None
    """The share of the inshore run to take, or each rate with the run size from which it holds."""
    max_harvest_rate: Share | None = None
    interception: Share | None = None
    """The share of the run that is caught on the way, before the inshore run."""
    risk: Annotated[Share, Field(gt=0, lt=1)] | None = None
    """The chance of missing the goal that a harvest fixed before the season may carry."""

    @model_validator(mode="before")
    @classmethod
    def _goal_range_apart(cls, given: Any) -> Any:
        """`goal = [low, high]` is `goal` and `goal_upper`."""
        goal = given.get("goal") if isinstance(given, dict) else None
        if isinstance(goal, list | tuple) and len(goal) == 2 and given.get("goal_upper") is None:
            return given | {"goal": goal[0], "goal_upper": goal[1]}
        return given


class Plan(PlanOptions):
    goal: float | None = Field(default=None, gt=0)
    """The goal, or the bottom of its range."""

    @classmethod
    def of(cls, options: PlanOptions) -> Self:
        """From a stock's or a group's settings. Raises InputError if its parts disagree."""
        plan = cls(**{name: getattr(options, name) for name in Plan.model_fields})
        if fault := plan._fault():
            raise InputError(fault)
        return plan

    @property
    def has_rule(self) -> bool:
        return self.escapement_target is not None or self.harvest_rate is not None

    @property
    def is_empty(self) -> bool:
        return not (self.goal or self.has_rule or self.interception)

    @property
    def sizes(self) -> tuple[float, ...]:
        """Every number of fish that it names."""
        steps = self.harvest_rate if isinstance(self.harvest_rate, tuple) else ()
        named = (self.goal, self.goal_upper, self.escapement_target, *(size for size, _ in steps))
        return tuple(size for size in named if size)

    def _fault(self) -> Problem | None:
        if self.goal_upper and not self.goal:
            text = "The option 'goal-upper' is the top of a range. Give its bottom as 'goal'."
            return Problem(text, option="goal_upper")
        if self.goal_upper and self.goal and self.goal_upper <= self.goal:
            text = f"The goal range runs from {self.goal:,.15g} to {self.goal_upper:,.15g}."
            return Problem(f"{text} Give the lower end first.", option="goal")
        if self.escapement_target is not None and self.harvest_rate is not None:
            text = (
                "There are two harvest rules, 'escapement-target' and 'harvest-rate'. Keep one. To "
                "limit the harvest above a target, give 'max-harvest-rate'."
            )
            return Problem(text, option="harvest_rate")
        return None
