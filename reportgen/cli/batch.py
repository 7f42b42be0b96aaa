"""Doing the same for each of several stocks, so that one failure does not sink the rest."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from reportgen.cli.failures import end_if_any, tell_failure
from reportgen.cli.terminal import progress_bar, tell
from reportgen.cli.worker_choice import spreader
from reportgen.config import Config, Recipe
from reportgen.config.shelf import Shelf
from reportgen.parallel.workers import attempt
from runsize.errors import InputError
from runsize.progress import Progress
from runsize.schema.region import path_of

if TYPE_CHECKING:
    from runsize.stock.stock import Stock

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_NOT_DATA = {
    ".toml": "Put --config before the name of a config.",
    ".json": "To write the reports of a saved result, use 'reportgen render'.",
}


@dataclass(frozen=True)
class Task:
    recipe: Recipe
    stock: "Stock"


def recipes_of(config: Config, data: Sequence[Path] | None) -> Sequence[Recipe]:
    """Data files that were typed take the place of the config's."""
    for file in data or ():
        if cure := _NOT_DATA.get(file.suffix.lower()):
            raise InputError(f"This is not a data file. {cure}", file=str(file))
    return [r for file in data for r in config.recipes_for(file)] if data else config.recipes


@contextmanager
def read_tasks(
    config: Config, data: Sequence[Path] | None, *, needs_all: bool = False
) -> Iterator[list[Task]]:
    """Every stock of every file. A file that cannot be read ends the command before any work.

    One stock that cannot be read ends it only afterwards, unless the work `needs_all` of them.
    """
    from runsize.assembly.region.neighbours import with_neighbours

    shelf = Shelf(config.stocks)
    tasks, failures, can_go_on = [], [], True
    for recipe in recipes_of(config, data):
        try:
            stocks, unread = shelf.read_sound(recipe)
        except InputError as error:
            stocks, unread, can_go_on = (), error, False
        tasks += [Task(recipe, stock) for stock in stocks]
        if unread:
            tell_failure(unread)
            failures.append(unread)
    if needs_all or not can_go_on:
        end_if_any(failures)
    warn_of_one_goal(config, (task.recipe for task in tasks))
    joined = with_neighbours([(t.stock, path_of(t.recipe.group), t.recipe.settings) for t in tasks])
    yield [Task(task.recipe, stock) for task, stock in zip(tasks, joined, strict=True)]
    if failures:
        tell("Some stocks could not be read, and were left out; see the first error above.")
    end_if_any(failures)


def warn_of_one_goal(config: Config, recipes: Iterable[Recipe]) -> None:
    everyones = [recipe.settings for recipe in recipes]
    for name in ("goal", "escapement_target"):
        shared = getattr(config.shared.settings, name)
        if shared and (count := sum(getattr(own, name) == shared for own in everyones)) > 1:
            text = f"The same {name.replace('_', ' ')} is applied to {count} stocks."
            tell(f"{text} A config can give each its own.", "Warning", "yellow")


class Batch:
    """Failures are told as they come, and decide the exit code in `finish`."""

    def __init__(self, names: Sequence[str], workers: int, scheduler: str | None = None) -> None:
        self._names = names
        self._spread = spreader(workers, scheduler)
        self._is_local = not scheduler
        self._failures: list[Exception] = []
        self.position = 0
        """Of the item whose outcome was yielded last."""

    @property
    def is_several(self) -> bool:
        return len(self._names) > 1

    def outcomes(
        self, work: Callable[[Item, Progress | None], Outcome], items: Iterable[Item]
    ) -> Iterator[Outcome]:
        """Of each item that succeeds, in order. There is an item for each name."""
        attempts = zip(self._names, self._attempts(work, items), strict=True)
        for position, (name, outcome) in enumerate(attempts):
            self.position = position
            if isinstance(outcome, Exception):
                is_named = not self.is_several or str(outcome).startswith(f"{name}:")
                self.fail(outcome, None if is_named else name)
            else:
                yield outcome

    def fail(self, error: Exception, name: str | None = None) -> None:
        tell_failure(error, name)
        self._failures.append(error)

    def finish(self) -> None:
        if self._failures and self.is_several:
            tell(f"{len(self._failures)} of the {len(self._names)} failed; see above.")
        end_if_any(self._failures)

    def _attempts(
        self, work: Callable[[Item, Progress | None], Outcome], items: Iterable[Item]
    ) -> Iterator[Outcome | Exception]:
        if self._is_local and not self.is_several:
            with progress_bar() as bar:
                only = attempt(work, next(iter(items)), bar)
            yield only
            return
        with closing(self._spread(partial(_unwatched, work), items)) as pending:
            for done, name in enumerate(self._names):
                with progress_bar() as bar:
                    if bar:
                        bar(name, done, len(self._names))
                    outcome = next(pending)
                yield outcome


def _unwatched(work: Callable[[Item, None], Outcome], item: Item) -> Outcome | Exception:
    return attempt(work, item, None)
