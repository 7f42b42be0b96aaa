"""The analyst's judgements, beside what the forecast would have been without them."""

from typing import Literal

from runsize.facts.worded import Worded
from runsize.record import Record


class Unjudged(Record):
    """The total that the same data and settings give without a judgement."""

    point: float
    lower: float
    upper: float


class Judgement(Worded):
    kind: Literal["leave-out", "model", "value"]
    reason: str
    age: str
    """As the stock labels it, or `Total` for all the ages."""
    year: int
    """That of the counts left out, or else the forecast year."""
    model: str | None = None
    model_title: str = ""
    value: float | None = None
    without: Unjudged | None = None
    """With every other judgement kept. Absent if no forecast can then be made."""
