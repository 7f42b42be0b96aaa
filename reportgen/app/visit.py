"""One open page: the project that it shows, where she is looking, and what its controls do."""

import asyncio
import traceback
from collections.abc import Awaitable, Callable, Coroutine, Hashable
from dataclasses import dataclass
from inspect import isawaitable
from pathlib import Path
from typing import Any, TypeVar

from reportgen.app.forecasts import Forecasts
from reportgen.app.pool import FAULT, Pool
from reportgen.app.project.desk import Desk
from reportgen.app.project.model import Project, Table
from reportgen.app.project.shelf import Shelf
from reportgen.app.tasks.downloads import Download, with_warnings
from reportgen.app.wording import in_our_words
from reportgen.app.work import Pending, Stopped, Work
from runsize.errors import InputError

Value = TypeVar("Value")
Action = Callable[[Any], object]
"""It is given what the control holds. It may be a coroutine, and may raise InputError."""


@dataclass(frozen=True)
class Control:
    label: str
    action: Action
    holds_value: bool
    """Otherwise it is a button or a form."""


@dataclass(frozen=True)
class Refusal:
    """What she typed stays in its box, with the reason that it is not in the project."""

    typed: Any
    why: str


class Visit:
    def __init__(self, shelf: Shelf, visitor: str, pool: Pool) -> None:
        self.shelf, self.visitor = shelf, visitor
        self.changed = asyncio.Event()
        self.work = Work(pool, self.changed.set)
        self.open_desk: Desk | None = None
        self.view: dict[str, Any] = {"step": "data"}
        """Where she is looking: the step, stock, tabs and trials. None of it changes a number."""
        self.news: tuple[str, ...] = ()
        self.controls: dict[str, Control] = {}
        self.on_page: set[str] = set()
        self.refusals: dict[str, Refusal] = {}
        self.downloads: list[Download] = []
        self._latest: dict[Hashable, Any] = {}
        self._errands: set[asyncio.Task[None]] = set()
        self._wanted: list[Callable[[], object]] = []
        self._drawings = asyncio.Event()

    @property
    def desk(self) -> Desk:
        if self.open_desk is None:
            raise InputError("Open a file or a project first.")
        return self.open_desk

    @property
    def project(self) -> Project:
        return self.open_desk.project if self.open_desk else Project()

    @property
    def forecasts(self) -> Forecasts:
        return Forecasts(self.desk, self.work)

    @property
    def stock_id(self) -> str | None:
        ids = [entry.id for entry in self.project.of_kind("stock")]
        return self.view["stock"] if self.view.get("stock") in ids else next(iter(ids), None)

    def open(self, desk: Desk | None) -> None:
        if self.open_desk:
            self.open_desk.watchers.discard(self.changed.set)
        if desk:
            desk.watchers.add(self.changed.set)
        self.open_desk, self.view, self.news = desk, {"step": "data"}, ()
        self.refusals, self._latest, self.controls = {}, {}, {}
        self.work.retry()

    def show(self, **view: Any) -> None:
        if "step" in view or "stock" in view:
            self.news = ()
        self.view |= view

    def commit(self, what: str, project: Project) -> None:
        self.desk.commit(what, project)
        self.news = ()

    def change(self, id: str, what: str, changes: Table) -> None:
        self.commit(what, self.desk.changed(id, changes))

    def step_history(self, *, back: bool) -> None:
        what = self.desk.undo() if back else self.desk.redo()
        self.news = (f"{'Undone' if back else 'Done again'}: {what}.",) if what else ()
        self.refusals.clear()

    def latest(self, name: Hashable, value: Callable[[], Value]) -> Value | None:
        """While a new value is on its way, the last one, so that controls stay where they are."""
        try:
            self._latest[name] = value()
        except (InputError, Stopped):
            self._latest[name] = None
        except Pending:
            pass
        return self._latest.get(name)

    def act(self, id: str, value: Any) -> None:
        if control := self.controls.get(id):
            held = (k for k in self.refusals if k in self.controls and self.controls[k].holds_value)
            self.refusals = {k: self.refusals[k] for k in held if k != id}
            try:
                if self.open_desk:
                    self.open_desk.catch_up()
                if isawaitable(outcome := control.action(value)):
                    self._start(self._finish(id, value, outcome))
            except Exception as error:
                self._refuse(id, value, error)
        self.changed.set()

    async def when_ready(self, value: Callable[[], Value]) -> Value:
        """For a button that needs what the page may still be working on."""
        self._wanted.append(value)
        try:
            while True:
                try:
                    return value()
                except Pending:
                    self._drawings.clear()
                    await self._drawings.wait()
        finally:
            self._wanted.remove(value)

    async def download(self, call: Callable[[], tuple[Any, ...]]) -> None:
        """`call` gives a task that makes a file, and its arguments."""
        file, warnings = await self.work.run(
            "Making the file", with_warnings, *await self.when_ready(call)
        )
        self.downloads.append(file)
        self.news = tuple(map(in_our_words, warnings)) or self.news

    def drawn(self) -> None:
        for value in self._wanted:
            self.latest(None, value)
        self.work.drawn()
        self._drawings.set()

    def close(self) -> None:
        self.open(None)
        self.work.close()
        for errand in self._errands:
            errand.cancel()

    def _start(self, errand: Coroutine[Any, Any, None]) -> None:
        self._errands.add(task := asyncio.create_task(errand))
        task.add_done_callback(self._errands.discard)

    async def _finish(self, id: str, value: Any, outcome: Awaitable[object]) -> None:
        try:
            await outcome
        except Exception as error:
            self._refuse(id, value, error)
        self.changed.set()

    def _refuse(self, id: str, value: Any, error: Exception) -> None:
        if isinstance(error, InputError):
            why = " ".join(in_our_words(problem) for problem in error.problems[:3])
            is_named = error.file and error.file.endswith((".toml", ".zip"))
            why = f"{Path(error.file or '').name}: {why}" if is_named else why
        elif isinstance(error, Stopped):
            why = "It was cancelled."
        elif isinstance(error, Pending):
            why = "The file is still being read. Try again in a moment."
        else:
            traceback.print_exception(error)
            why = FAULT
        control = self.controls.get(id)
        self.refusals[id] = Refusal(value if control and control.holds_value else None, why)
