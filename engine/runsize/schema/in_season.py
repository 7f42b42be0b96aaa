"""The records that an in-season update is made of."""

from pydantic import Field

from runsize.record import Record


class Prior(Record):
    """A preseason forecast of the season's count."""

    median: float = Field(ge=0)
    scale: float = Field(gt=0)
    """The standard deviation of the lognormal that has the same 80% range."""
