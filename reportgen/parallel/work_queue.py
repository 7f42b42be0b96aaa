"""This process and some workers, sharing one queue of work."""

import sys
from collections import deque
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from itertools import islice
from queue import SimpleQueue
from typing import Any, Self

from reportgen.parallel.process import Work, WorkerProcess, one_thread_each

_SWITCH_SECONDS = 0.0002
"""How long a thread waits for the interpreter, which it needs many times to hand work over."""


@dataclass
class _Job:
    work: Work
    outcome: Future[Any]


class WorkQueue:
    """A thread for each worker hands it one job at a time.

    So no job waits for a busy worker, and this process can do any that nobody has begun.
    """

    def __init__(self, others: int) -> None:
        self.others = others
        self._jobs: deque[_Job] = deque()
        self._workers = [WorkerProcess(short_lived=True) for _ in range(others)]
        self._idle: SimpleQueue[WorkerProcess] = SimpleQueue()
        for worker in self._workers:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(others)

    def __enter__(self) -> Self:
        self._held = ExitStack()
        self._held.enter_context(one_thread_each())
        self._held.callback(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(_SWITCH_SECONDS)
        return self

    def __exit__(self, *_: object) -> None:
        """Jobs that have begun are left to end, since they may be writing files."""
        try:
            self._threads.shutdown(cancel_futures=True)
        finally:
            for worker in self._workers:
                worker.end()
            self._held.close()

    def __len__(self) -> int:
        return len(self._jobs)

    def prepare(self, work: Work) -> None:
        """Has the workers do this ahead of their jobs. Its outcome is not kept."""
        for _ in self._workers:
            self._threads.submit(self._in_a_worker, work)

    def start(self, modules: Sequence[str]) -> None:
        """Has the workers import these ahead of their jobs."""
        self.prepare(partial(_import, modules))

    def add(self, work: Work) -> None:
        self._jobs.append(_Job(work, self._threads.submit(self._in_a_worker, work)))

    def next_outcome(self, *, leaving_oldest: bool = False) -> Any:
        """That of the oldest job. Until it is ready, this process does any not yet begun."""
        for job in islice(self._jobs, 1 if leaving_oldest else 0, None):
            if self._jobs[0].outcome.done():
                break
            if job.outcome.cancel():
                job.outcome = Future()
                job.outcome.set_result(job.work())
        return self._jobs.popleft().outcome.result()

    def _in_a_worker(self, work: Work) -> Any:
        worker = self._idle.get()
        try:
            return worker.do(work)
        finally:
            self._idle.put(worker)


def _import(modules: Sequence[str]) -> None:
    for name in modules:
        import_module(name)
