"""What reading turns up, gathered so that it can all be told at once."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from runsize.errors import InputError, Problem
from runsize.facts.fact import Fact
from runsize.facts.kinds.reading_notes import COLUMNS_NAMED, LINES_NAMED
from runsize.reading.cells.table import Origin
from runsize.stock.notes import Note


@dataclass
class Findings:
    problems: list[Problem] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    origin: Origin | None = None
    """Of a table that was turned, so that places are named as they are in the file."""

    def refuse(
        self,
        text: str,
        line: int | None = None,
        column: str | None = None,
        option: str | None = None,
        *,
        kind: str | None = None,
    ) -> None:
        self.problems.append(self._placed(Problem(text, line, column, option, kind=kind)))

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
            self.problems += map(self._placed, error.problems)

    def lines_named(self, lines: Iterable[int]) -> Fact:
        ordered = sorted(set(lines))
        if self.origin is None:
            return LINES_NAMED(lines=ordered, n=len(ordered))
        letters = dict.fromkeys(self.origin.letters[line] for line in ordered)
        return COLUMNS_NAMED(columns=list(letters), n=len(letters))

    def _placed(self, problem: Problem) -> Problem:
        if self.origin is None or problem.line not in self.origin.lines:
            return problem
        assert problem.line
        line = self.origin.lines[problem.line].get(problem.column or "")
        return replace(problem, line=line, column=self.origin.letters[problem.line])
