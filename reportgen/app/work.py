"""One page's work in the pool. Drawing the page asks for it, and what is not asked for stops."""

import asyncio
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, is_dataclass
from functools import lru_cache
from typing import Any, TypeVar

from pydantic import BaseModel

from reportgen.app.pool import Call, Fault, Pool
from runsize.errors import InputError
from runsize.result.region import RegionResult
from runsize.result.result import Result
from runsize.result.update import Update
from runsize.schema.presentation import Attachment, Presentation
from runsize.stock.stock import Stock

Value = TypeVar("Value")

REMEMBERED = 40
"""Outcomes kept beside those on the page, so that undoing and going back are instant."""


class Pending(Exception):
    """The answer is on its way, and the page will be drawn again when it comes."""


class Stopped(Exception):
    """She cancelled the work."""


@dataclass(eq=False)
class Running:
    label: str
    topic: Hashable
    """What she cancels by cancelling this. It does not start again until she says so."""
    task: asyncio.Task[Any] | None = None
    done: int = 0
    total: int = 0


class Work:
    def __init__(self, pool: Pool, changed: Callable[[], None]) -> None:
        self._pool, self._changed = pool, changed
        self._outcomes: dict[Hashable, tuple[Call, Any]] = {}
        """Each keeps its call, and so the objects whose identities are in its key."""
        self._running: dict[Hashable, Running] = {}
        self._errands: list[Running] = []
        self._asked: set[Hashable] = set()
        self._stopped: set[Hashable] = set()

    def ask(
        self,
        label: str,
        task: Callable[..., Value],
        *arguments: Any,
        long: bool = False,
        topic: Hashable = None,
    ) -> Value:
        """The task's value. Raises Pending until there is one, or Stopped, or its InputError."""
        self._asked.add(key := _key((task, arguments)))
        if key in self._outcomes:
            self._outcomes[key] = _, outcome = self._outcomes.pop(key)
            if isinstance(outcome, Exception):
                raise outcome.with_traceback(None)
            return outcome
        if (topic or key) in self._stopped:
            raise Stopped
        if key not in self._running:
            running = self._running[key] = Running(label, topic or key)
            running.task = asyncio.create_task(self._answer(key, (task, arguments), running, long))
        raise Pending

    async def run(
        self, label: str, task: Callable[..., Value], *arguments: Any, long: bool = True
    ) -> Value:
        """For what a press of a button needs, whatever is on the page by then."""
        running = Running(label, None)
        running.task = asyncio.create_task(self._do((task, arguments), running, long))
        self._errands.append(running)
        self._changed()
        try:
            await asyncio.wait([running.task])
            if running.task.cancelled():
                raise Stopped
            return running.task.result()
        finally:
            running.task.cancel()
            self._errands.remove(running)
            self._changed()

    def hold(self, topic: Hashable) -> None:
        """Lets work on a topic go on, while it is not yet known whether it is still wanted."""
        self._asked |= {key for key, running in self._running.items() if running.topic == topic}

    def drawn(self) -> None:
        """Ends a drawing of the page."""
        for key in self._running.keys() - self._asked:
            _cancel(self._running.pop(key))
        for key in [key for key in self._outcomes if key not in self._asked][:-REMEMBERED]:
            del self._outcomes[key]
        self._asked = set()

    @property
    def activity(self) -> Running | None:
        return next(iter([*self._errands, *self._running.values()]), None)

    def cancel(self) -> None:
        self._stopped |= {running.topic for running in self._running.values()}
        self.close()

    def retry(self) -> None:
        self._stopped.clear()
        self._outcomes = {k: v for k, v in self._outcomes.items() if not isinstance(v[1], Fault)}

    def close(self) -> None:
        for running in (*self._errands, *self._running.values()):
            _cancel(running)
        self._running.clear()

    async def _answer(self, key: Hashable, call: Call, running: Running, long: bool) -> None:
        try:
            outcome = await self._do(call, running, long)
        except InputError as error:
            outcome = error
        self._outcomes[key] = call, outcome
        del self._running[key]
        self._changed()

    async def _do(self, call: Call, running: Running, long: bool) -> Any:
        def tell(label: str, done: int, total: int) -> None:
            running.label, running.done, running.total = label, done, total

        return await self._pool.run(call, tell, long)


def _cancel(running: Running) -> None:
    if running.task:
        running.task.cancel()


@dataclass(frozen=True)
class _Itself:
    """A frozen record, to be looked up by identity: it may hold tables, which have no hash."""

    record: BaseModel

    def __hash__(self) -> int:
        return id(self.record)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Itself) and other.record is self.record


@lru_cache(maxsize=500)
def _record_key(itself: _Itself) -> Hashable:
    record = itself.record
    return type(record), frozenset(record.model_fields_set), _key(vars(record))


def _key(value: Any) -> Hashable:
    """Equal for equal arguments. What an earlier task made goes by identity, which is quick."""
    if value is None or type(value) in (str, int, float, bool):
        return value
    if isinstance(value, bytes):
        return len(value), hash(value)
    if isinstance(value, Stock | Result | RegionResult | Update):
        return id(value)
    if isinstance(value, Presentation | Attachment):  # They are too large to keep hold of.
        return frozenset(value.model_fields_set), _key(vars(value))
    if isinstance(value, BaseModel):
        return _record_key(_Itself(value))
    if is_dataclass(value):
        return type(value).__name__, _key(vars(value))
    if isinstance(value, Mapping):
        return _key(list(value.items()))
    return tuple(map(_key, value)) if isinstance(value, list | tuple) else value
