"""The forecast against a goal, and against the forecasts that were announced."""

from typing import Literal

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


class OfficialRecord(Record):
    """The totals that were announced in past years."""

    forecasts: Hindcasts
    """A year is counted if its run is known and the final forecast has a hindcast of it."""
    measures: Measures | None
    our_measures: Measures | None
    """The final forecast's hindcasts, on the same years."""
