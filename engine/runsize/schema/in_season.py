"""The records that an in-season update is made of."""

import datetime
from typing import Literal

from pydantic import Field

from runsize.facts.wording import message
from runsize.plan import Plan
from runsize.record import Numbers, Record, Values
from runsize.schema.forecast import Interval
from runsize.stock.source import Source

DEFAULT_COUNT = message("Count")
"""The measure of a file that does not say. It is our word, so a report translates it."""

Verdict = Literal["early", "late", "on-time", "unclear", "too-soon"]


class UpdateSettings(Record):
    """Everything but the counts and the preseason forecast that decides the numbers."""

    as_of: datetime.date
    level: float = Field(default=80, ge=10, le=99)
    counted_share: float | None = Field(default=None, gt=0)
    """The season's count over the preseason forecast's measure, where they differ."""
    plan: Plan = Plan()


class Days(Record):
    """One season's values, without the unknown ones at either end."""

    start: int = Field(ge=0)
    """The day of the season, from 0, of the first value."""
    values: Values


class DailyData(Record):
    """The counts as they stood on the update's date."""

    name: str
    species: str
    measure: str
    source: Source
    season: str
    """Its first and last days, as `03-01:06-15`."""
    first_year: int = Field(ge=1, le=9000)
    counts: tuple[Days, ...]
    """For each season in turn, up to this one."""
    leap_days: dict[int, float]
    """The count on 29 February, by season."""
    cumulative: bool
    """Whether a count holds the fish of any uncounted days before it."""
    covariates: dict[str, tuple[Days, ...]]


class Prior(Record):
    """A preseason forecast, as the method takes it."""

    median: float = Field(ge=0)
    scale: float = Field(gt=0)
    """The standard deviation of the lognormal that has the same range."""
    skew: float = Field(default=0, gt=-1, lt=1)
    """The scale is this share greater above the median, and less below it."""


class GivenPreseason(Record):
    """What an update keeps of a saved preseason forecast, in that forecast's own measure."""

    file: str
    stock: str
    measure: str
    year: int
    point: float
    quantiles: Numbers = Field(min_length=2)
    """At evenly spaced probabilities, leaving out 0 and 1."""
    hindcasts: dict[int, Prior]
    runs: dict[int, float]


class Span(Record):
    """A median, and the central range at the update's level."""

    point: float
    lower: float
    upper: float


class Today(Record):
    """The estimate of the whole season's count."""

    count: float
    missed: float
    """Fish that are thought to have passed on uncounted days. They are not in `count`."""
    point: float
    interval: Interval
    quantiles: Numbers
    """The distribution at probabilities 0.005, 0.010, ..., 0.995."""
    passed: Span
    """The share of the run."""
    trust: float
    """The weight of the counts in the run's size. The preseason forecast has the rest."""


class Pace(Record):
    """This run against the mean of the last ten."""

    verdict: Verdict
    """`unclear` where early cannot yet be told from large, or late from small."""
    days_early: Span | None
    """Below zero for a late run."""
    usual_share: float
    usual_count: float
    """Both by this date."""
    seasons: int


class Track(Record):
    """The estimate on each day so far."""

    dates: tuple[datetime.date, ...]
    count: Numbers
    point: Numbers
    lower: Numbers
    upper: Numbers


class PastRun(Record):
    year: int
    running: Numbers
    """The count by the end of each day from `Update.first_day` on, with any gaps filled."""


class PastUpdate(Record):
    """What an update on the same date of a past season would have said."""

    year: int
    actual: float
    estimate: Span
    preseason: float
    expansion: float | None
    """The count divided by the last ten seasons' mean share."""


class DateRecord(Record):
    """How the method has done on this date. The errors are MAPEs, as proportions."""

    seasons: tuple[PastUpdate, ...] = Field(min_length=1)
    error: float
    preseason_error: float
    expansion_error: float | None
    inside: int
    """The seasons in which the range held the run."""
