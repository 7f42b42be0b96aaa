"""One visitor's work in the pool, as reactive code sees it."""

import asyncio
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from shiny import reactive

from reportgen.app.pool import Call, Pool
from runsize.errors import InputError

Value = TypeVar("Value")

REMEMBERED = 6
"""Outcomes kept by each job, so that going back to an earlier choice is instant."""
TELL_EVERY = 0.15


class Pending(Exception):
    """The answer is on its way, and whoever asked will be run again when it comes."""


class Stopped(Exception):
    """The visitor cancelled the work."""


@dataclass(frozen=True)
class Activity:
    label: str
    done: int = 0
    total: int = 0


@dataclass(eq=False)
class Job:
    """One kind of work. Asking for something new abandons what was asked before."""

    pool: Pool
    label: str
    long: bool
    """Long work never takes the last worker."""
    activity: reactive.Value[Activity | None] = field(default_factory=lambda: reactive.Value(None))
    _outcomes: deque[tuple[Call, Any]] = field(default_factory=lambda: deque(maxlen=REMEMBERED))
    _changes: reactive.Value[object] = field(default_factory=lambda: reactive.Value(None))
    _running: tuple[Call, asyncio.Task[None]] | None = None

    def ask(self, task: Callable[..., Value], *arguments: Any) -> Value:
        """The task's value. Raises Pending until there is one, or Stopped, or its InputError."""
        self._changes.get()
        call = (task, arguments)
        if self._running and self._running[0] == call:
            raise Pending
        self.abandon()
        for earlier, outcome in self._outcomes:
            if earlier == call:
                if isinstance(outcome, Exception):
                    raise outcome.with_traceback(None)
                return outcome
        self._running = call, asyncio.create_task(self._run(call))
        self.activity.set(Activity(self.label))
        raise Pending

    def abandon(self) -> None:
        if self._running:
            self._running[1].cancel()
            self._running = None
            self.activity.set(None)

    def cancel(self) -> None:
        if self._running:
            call = self._running[0]
            self.abandon()
            self._record(call, Stopped())

    def forget_failures(self) -> None:
        kept = [pair for pair in self._outcomes if not isinstance(pair[1], Exception)]
        if len(kept) < len(self._outcomes):
            self._outcomes = deque(kept, REMEMBERED)
            self._changes.set(object())

    def close(self) -> None:
        self.abandon()
        self._outcomes.clear()

    def _record(self, call: Call, outcome: Any) -> None:
        self._outcomes.append((call, outcome))
        self._changes.set(object())

    async def _run(self, call: Call) -> None:
        steps = [Activity(self.label)]
        work = asyncio.create_task(
            self.pool.run(call, lambda *step: steps.append(Activity(*step)), self.long)
        )
        try:
            while not (await asyncio.wait([work], timeout=TELL_EVERY))[0]:
                await asyncio.shield(self._update(call, lambda: self.activity.set(steps[-1])))
        finally:
            work.cancel()
        try:
            outcome = work.result()
        except InputError as error:
            outcome = error
        await asyncio.shield(self._update(call, lambda: self._finish(call, outcome)))

    async def _update(self, call: Call, change: Callable[[], object]) -> None:
        """Callers shield this: a flush serves every visitor, and must not be cut short."""
        async with reactive.lock():
            if self._running and self._running[0] is call:
                change()
                await reactive.flush()

    def _finish(self, call: Call, outcome: Any) -> None:
        self._running = None
        self.activity.set(None)
        self._record(call, outcome)
