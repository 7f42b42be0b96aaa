"""The mark that a published result bears, and what changed from one result to another."""

import datetime

from runsize.facts.worded import Worded
from runsize.record import Record


class Change(Worded):
    text: str
    subject: str | None = None
    """In a region, the stock or group that it is of."""
    moved: float | None = None
    """What it added to the total forecast, after the changes before it. Absent where that is
    part of the next change's figure, or where it cannot move a forecast."""


class Revision(Record):
    """A correction of a published forecast."""

    number: int
    date: datetime.date
    reason: str
    totals: dict[str, tuple[float, float]]
    """The forecast before and after, by the name of the stock or of a region's widest groups."""
    changes: tuple[Change, ...]


class Publication(Record):
    date: datetime.date
    """That of the original."""
    revisions: tuple[Revision, ...] = ()
    """The last is this result's."""
