"""The forecast against a goal and a harvest rule, and against the forecasts that were announced."""

from typing import Literal

from runsize.plan import Plan
from runsize.record import Record
from runsize.schema.performance import Hindcasts, Measures

Zone = Literal["red", "yellow", "green"]
Region = Literal["A", "B", "C", "D"]


class GoalRecord(Record):
    """How one model's counted hindcasts of the total fell about the goal."""

    model: str
    """A SPEC, or `final`."""
    regions: dict[Region, tuple[int, ...]]
    """Years. A: forecast met the goal, run did not. B: both did. C: only the run. D: neither."""
    zones: dict[Zone, dict[Zone, int]]
    """For each zone forecast, the number of years in which the run fell in each zone."""


class GoalView(Record):
    goal: float
    green_from: float
    zone: Zone
    p_below: float
    records: tuple[GoalRecord, ...]
    """The final forecast first, then each model."""


class Amount(Record):
    """Fish, if the run is as forecast, and their central range at the result's level."""

    point: float
    lower: float | None
    upper: float | None
    """A bootstrap gives no range."""


class Chances(Record):
    """Against a goal range. A goal with no top has nothing above it."""

    below: float
    within: float
    above: float


class Decision(Record):
    harvest: float
    p_below: float
    """The chance that what is left of the inshore run misses the goal."""


class Decisions(Record):
    """Inshore harvests that are fixed before the season, whatever the run turns out to be."""

    goal: float
    """The bottom of the goal range, or else the escapement target."""
    risk: float
    largest_harvest: float | None
    """That keeps to the risk. None if the goal is missed too often with no harvest at all."""
    rows: tuple[Decision, ...]
    """At round steps."""
    curve: tuple[Decision, ...]


class Advice(Record):
    """The points add up: run = intercepted + inshore, and inshore = escapement + harvest."""

    plan: Plan
    run: Amount
    intercepted: Amount
    inshore: Amount
    escapement: Amount | None
    harvest: Amount | None
    """Inshore. With no harvest rule, there is neither this nor an escapement."""
    run_chances: Chances | None
    """Of the whole run, before any harvest."""
    escapement_chances: Chances | None
    """Of what the harvest rule leaves."""
    decisions: Decisions | None


class OfficialRecord(Record):
    """The totals that were announced in past years."""

    forecasts: Hindcasts
    """A year is counted if its run is known and the final forecast has a hindcast of it."""
    measures: Measures | None
    our_measures: Measures | None
    """The final forecast's hindcasts, on the same years."""
