"""Spreading stocks over processes. What comes back never depends on how many there are."""

import os
import signal
import traceback
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

from reportgen.files import OutputError
from runsize.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Future

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
Spread = Callable[[Callable[[Any], Any], Iterable[Any]], Generator[Any, None, None]]
"""`spread`, or the like of it, with its workers chosen."""

_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_MOST_WORKERS = 61
"""Windows can wait on no more."""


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


def spread(
    work: Callable[[Item], Outcome], items: Iterable[Item], workers: int
) -> Generator[Outcome, None, None]:
    """The outcome of each item, in order. With one worker, this process does the work.

    `work` is a module's function, and items and outcomes can be pickled. An exception stops the
    rest, so `work` should return its failures, as `attempt` does. Only a few items are in flight
    at once, which keeps memory flat.
    """
    if workers <= 1:
        yield from map(work, items)
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    pool = ProcessPoolExecutor(workers, get_context("spawn"), _Interruption.listen)
    waiting: deque[Future[Outcome]] = deque()
    try:
        for item in items:
            with _fit_to_inherit():
                waiting.append(pool.submit(_Interruption.allowed_in, work, item))
            if len(waiting) > 3 * workers:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


class _Interruption:
    """In a worker, Ctrl-C unwinds the item in hand, and refuses the rest without a word."""

    came = False
    working = False

    @classmethod
    def listen(cls) -> None:
        signal.signal(signal.SIGINT, cls._answer)
        _hold_interrupts(False)

    @classmethod
    def _answer(cls, *_: object) -> None:
        cls.came = True
        if cls.working:
            raise KeyboardInterrupt

    @classmethod
    def allowed_in(cls, work: Callable[[Item], Outcome], item: Item) -> Outcome:
        if cls.came:
            raise KeyboardInterrupt
        cls.working = True
        try:
            return work(item)
        finally:
            cls.working = False


def _hold_interrupts(hold: bool) -> None:
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_BLOCK if hold else signal.SIG_UNBLOCK, {signal.SIGINT})


@contextmanager
def _fit_to_inherit() -> Iterator[None]:
    """A worker starts when an item is submitted. It gets one thread, and no Ctrl-C until ready."""
    unset = [name for name in _THREAD_LIMITS if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    _hold_interrupts(True)
    try:
        yield
    finally:
        for name in unset:
            del os.environ[name]
        _hold_interrupts(False)
