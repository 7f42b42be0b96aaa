"""Sharing a kernel's rows among threads. Kernels release the interpreter's lock."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar

ROWS_IN_A_PART = 16
"""Few enough that the threads finish together, and that Ctrl-C is soon heard."""

_THREADS = ContextVar("threads", default=1)


@contextmanager
def using_threads(count: int) -> Iterator[None]:
    token = _THREADS.set(count)
    try:
        yield
    finally:
        _THREADS.reset(token)


def in_parts(rows: int, fit: Callable[[slice], None]) -> None:
    """Each row is fitted on its own, so the threads cannot change a number."""
    parts = [slice(first, first + ROWS_IN_A_PART) for first in range(0, rows, ROWS_IN_A_PART)]
    threads = min(_THREADS.get(), len(parts))
    if threads <= 1:
        for part in parts:
            fit(part)
        return
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(fit, parts))
