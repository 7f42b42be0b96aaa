"""Things that a reader of the forecast should be told."""

from typing import Literal

from runsize.record import Record


class Note(Record):
    """A remark about the data, a model or the forecast, in whole sentences."""

    kind: str
    """A short stable tag such as `missing-year`, for programs and templates."""
    text: str
    level: Literal["info", "warning"] = "info"
    """A warning bears on whether to trust the final forecast, and goes on the first page."""
    model: str | None = None
    """The SPEC of the model that it is about, if any."""
    age: str | None = None
