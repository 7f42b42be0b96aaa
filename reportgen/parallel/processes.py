"""This process and some others, working through one queue of items."""

import atexit
import gc
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from multiprocessing import get_context
from typing import Any, Self

_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_SWITCH_SECONDS = 0.0002
"""How long a messenger waits for the interpreter, which it must do many times for each item."""


@dataclass
class _Job:
    work: Callable[[], Any]
    outcome: Future[Any]


class Crew:
    """Each other process has a messenger thread, which brings it one item at a time.

    So no item waits for a busy process, and any that nobody has begun can be done here.
    """

    def __init__(self, others: int) -> None:
        self.others = others
        self._jobs: deque[_Job] = deque()
        self._processes = ProcessPoolExecutor(
            others, get_context("spawn"), _prepare, (gc.get_threshold(),)
        )
        # A process takes after the messenger that starts it, and so gets no Ctrl-C until ready.
        self._messengers = ThreadPoolExecutor(others, "messenger", _hold_interrupts, (True,))

    def __enter__(self) -> Self:
        self._unset = [name for name in _THREAD_LIMITS if name not in os.environ]
        os.environ.update(dict.fromkeys(self._unset, "1"))
        self._usual_switch = sys.getswitchinterval()
        sys.setswitchinterval(_SWITCH_SECONDS)
        return self

    def __exit__(self, *_: object) -> None:
        self._messengers.shutdown(cancel_futures=True)
        self._processes.shutdown()
        sys.setswitchinterval(self._usual_switch)
        for name in self._unset:
            del os.environ[name]

    def __len__(self) -> int:
        return len(self._jobs)

    def start(self, modules: Sequence[str]) -> None:
        """Starts the other processes ahead of their work, and has them import these."""
        for _ in range(self.others):
            self._messengers.submit(self._elsewhere, partial(_import, modules))

    def add(self, work: Callable[[], Any]) -> None:
        self._jobs.append(_Job(work, self._messengers.submit(self._elsewhere, work)))

    def next_outcome(self) -> Any:
        """That of the oldest item. Until it is ready, this process takes on later ones."""
        for job in self._jobs:
            if self._jobs[0].outcome.done():
                break
            if job.outcome.cancel():
                job.outcome = Future()
                job.outcome.set_result(job.work())
        return self._jobs.popleft().outcome.result()

    def _elsewhere(self, work: Callable[[], Any]) -> Any:
        try:
            return self._processes.submit(_Interruption.allowed_in, work).result()
        except BrokenExecutor as error:
            raise BrokenExecutor(
                "A worker process was ended, perhaps for want of memory. Run the command again, "
                "with fewer --jobs."
            ) from error


def _prepare(gc_thresholds: tuple[int, int, int]) -> None:
    gc.set_threshold(*gc_thresholds)
    atexit.register(gc.freeze)
    _Interruption.listen()


def _import(modules: Sequence[str]) -> None:
    for name in modules:
        import_module(name)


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
    def allowed_in(cls, work: Callable[[], Any]) -> Any:
        if cls.came:
            raise KeyboardInterrupt
        cls.working = True
        try:
            return work()
        finally:
            cls.working = False


def _hold_interrupts(hold: bool) -> None:
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_BLOCK if hold else signal.SIG_UNBLOCK, {signal.SIGINT})
