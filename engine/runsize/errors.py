"""The one error that bad input raises."""

from dataclasses import KW_ONLY, dataclass, field
from typing import Any


@dataclass(frozen=True)
class Offer:
    """A cure that was tried and works, for a front end to offer as a button."""

    purpose: str
    """Such as `To add them up`."""
    sentence: str
    """As it stands in the problem's text, with its flags."""
    options: dict[str, Any]
    """By keyword. Those that are tables add to what was given."""


@dataclass(frozen=True)
class Problem:
    """One thing wrong with an input: where it is, and in `text` the cause and the cure.

    `option` names the keyword argument that settles it, where one does.
    """

    text: str
    line: int | None = None
    column: str | None = None
    option: str | None = None
    _: KW_ONLY
    kind: str | None = None
    """A stable tag, for a front end that words some problems in its own way."""
    cure: str = ""
    """The end of `text`, where the cure suits the command line better than other front ends."""
    offers: tuple[Offer, ...] = field(default=(), compare=False, repr=False)

    def __str__(self) -> str:
        place = [f"line {self.line}"] if self.line is not None else []
        if self.column:
            place.append(f"column {self.column}")
        return f"{', '.join(place)}: {self.text}" if place else self.text


class InputError(ValueError):
    """A data file, setting, template or saved result that cannot be used as it is."""

    def __init__(self, *problems: str | Problem, file: str | None = None) -> None:
        self.problems = tuple(Problem(p) if isinstance(p, str) else p for p in problems)
        self.file = file
        super().__init__(*self.problems)

    def __str__(self) -> str:
        prefix = f"{self.file}: " if self.file else ""
        if len(self.problems) == 1:
            return f"{prefix}{self.problems[0]}"
        lines = "".join(f"\n  - {problem}" for problem in self.problems)
        return f"{prefix}{len(self.problems)} problems{lines}"
