"""What can be said about a daily file that the file itself leaves open."""

from typing import Annotated, Literal

from pydantic import BeforeValidator

from runsize.record import Record

DateOrder = Literal["mdy", "dmy", "ymd"]


class DailyOptions(Record):
    """Most files need none of these."""

    season: str | None = None
    """Its first and last days, as `03-01:06-15`. By default, all the days that were counted."""
    date_order: DateOrder | None = None
    """Of the month, day and year, where the dates could be read in more than one way."""
    counts: Literal["daily", "cumulative"] | None = None
    """By default it is told from the counts."""
    covariate: Annotated[
        tuple[str, ...], BeforeValidator(lambda given: [given] if isinstance(given, str) else given)
    ] = ()
    """Columns that bear on the run's timing, besides any whose headings begin with `Cov_`."""
