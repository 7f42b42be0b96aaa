"""What reading turns up, gathered so that it can all be told at once."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from runsize.errors import InputError, Problem
from runsize.facts.fact import Fact
from runsize.facts.kinds.reading_notes import LINES_NAMED
from runsize.stock.notes import Note


@dataclass
class Findings:
    problems: list[Problem] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    def refuse(
        self,
        text: str,
        line: int | None = None,
        column: str | None = None,
        option: str | None = None,
    ) -> None:
        self.problems.append(Problem(text, line, column, option))

    def note(self, first: Fact, *more: Fact) -> None:
        self.notes.append(Note.of(first, *more))

    def warn(self, first: Fact, *more: Fact) -> None:
        self.notes.append(Note.of(first, *more, level="warning"))

    @contextmanager
    def catching(self) -> Iterator[None]:
        """Keep the problems of a step that cannot go on."""
        try:
            yield
        except InputError as error:
            self.problems += error.problems


def lines_named(lines: Iterable[int]) -> Fact:
    ordered = sorted(set(lines))
    return LINES_NAMED(lines=ordered, n=len(ordered))
