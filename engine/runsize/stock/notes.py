"""Things that a reader of the forecast should be told."""

from typing import Literal, Self

from runsize.facts.fact import Fact, sentences
from runsize.facts.worded import Worded, worded

Level = Literal["info", "warning"]


class Note(Worded):
    """A remark about the data, a model or the forecast, in whole sentences."""

    kind: str
    """A short stable tag such as `missing-year`, for programs and templates."""
    text: str
    level: Level = "info"
    """A warning bears on whether to trust the final forecast, and goes on the first page."""
    model: str | None = None
    """The SPEC of the model that it is about, if any."""
    age: str | None = None

    @classmethod
    def of(
        cls,
        first: Fact,
        *more: Fact,
        level: Level = "info",
        model: str | None = None,
        age: str | None = None,
    ) -> Self:
        """A sentence for each fact. The tag is the first one's kind, up to any dot in its name."""
        text = worded(text=sentences(first, *more))
        return cls(kind=first.kind.partition(".")[0], **text, level=level, model=model, age=age)
