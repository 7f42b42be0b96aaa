"""Spreading stocks over processes. What comes back never depends on how many there are."""

import os
import traceback
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from reportgen.storage.files import OutputError
from runsize.errors import InputError

if TYPE_CHECKING:
    from reportgen.parallel.work_queue import WorkQueue

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
Spread = Callable[[Callable[[Any], Any], Iterable[Any]], Generator[Any, None, None]]
"""`spread`, or the like of it, with its workers chosen."""

_MOST_WORKERS = 61
"""Windows can wait on no more."""
_STARTED: "ContextVar[WorkQueue | None]" = ContextVar("started", default=None)


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def worker_count(jobs: int | None, items: int, items_to_repay: int = 1) -> int:
    """`jobs` if it is given, or else a core for each `items_to_repay` items.

    A process takes a second or so to start, which a few quick items do not repay.
    """
    wanted = jobs or min(cores(), items // items_to_repay)
    return max(1, min(wanted, items, _MOST_WORKERS))


def cores_each(jobs: int | None, workers: int) -> int:
    """How many cores the work on one item may use: all of them, only if it has no rival."""
    return min(jobs or cores(), cores()) if workers == 1 else 1


def attempt(work: Callable[..., Outcome], *given: Any) -> Outcome | Exception:
    """The outcome, or else the failure in a form that can be pickled and shown."""
    try:
        return work(*given)
    except (InputError, OutputError, OSError, MemoryError) as error:
        return error
    except Exception:
        text = "This is a fault in reportgen. Please report it, with these lines:"
        return RuntimeError(f"{text}\n{traceback.format_exc()}")


@contextmanager
def head_start(workers: int, modules: Sequence[str]) -> Iterator[None]:
    """Starts the processes of the next `spread`, to import `modules` while this one gets ready.

    `workers` may be a guess. If it is wrong, `spread` starts its own.
    """
    if workers <= 1:
        yield
        return
    from reportgen.parallel.work_queue import WorkQueue

    with WorkQueue(others=workers - 1) as queue:
        queue.start(modules)
        token = _STARTED.set(queue)
        try:
            yield
        finally:
            _STARTED.reset(token)


def spread(
    work: Callable[[Item], Outcome], items: Iterable[Item], workers: int
) -> Generator[Outcome, None, None]:
    """The outcome of each item, in order. This process is one of the workers.

    `work` is a module's function, and items and outcomes can be pickled. An exception stops the
    rest, so `work` should return its failures, as `attempt` does. Only a few items are in flight
    at once, which keeps memory flat.
    """
    if workers <= 1:
        yield from map(work, items)
        return
    from reportgen.parallel.work_queue import WorkQueue

    started, others = _STARTED.get(), workers - 1
    _STARTED.set(None)
    with (
        nullcontext(started)
        if started is not None and started.others == others
        else WorkQueue(others) as queue
    ):
        for item in items:
            queue.add(partial(work, item))
            if len(queue) > 3 * workers:
                yield queue.next_outcome()
        while len(queue):
            yield queue.next_outcome()
