"""Where a stock's data came from."""

from runsize.record import Record


class Source(Record):
    file: str
    """The file's name, without its folder."""
    sha256: str
    sheet: str | None = None
