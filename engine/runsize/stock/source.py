"""Where a stock's data came from."""

from typing import Literal

from runsize.record import Record

JoinRole = Literal["spawners", "smolts", "covariate"]
Follow = Literal["brood", "ocean-entry", "return"]


class JoinedSource(Record):
    """A predictor or covariate that came from another table, and how it was lined up."""

    name: str
    file: str
    sha256: str
    sheet: str | None = None
    role: JoinRole
    follow: Follow
    """The year of the fish's life that picks the table's row."""
    lag: int = 0
    """How many years before that year the value is taken."""
    months: tuple[int, ...] = ()
    """Those that were averaged, if the table is monthly."""


class Source(Record):
    file: str
    """The file's name, without its folder."""
    sha256: str
    sheet: str | None = None
    joined: tuple[JoinedSource, ...] = ()
