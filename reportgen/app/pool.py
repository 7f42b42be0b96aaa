"""Worker processes, shared by all visitors.

Threads would not do: one visitor's PDF would slow everyone's clicks, and a sampler that reports no
progress for minutes could not be stopped.
"""

import asyncio
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any

from reportgen.parallel.process import WorkerLost, WorkerProcess, report_progress
from reportgen.parallel.workers import cores
from reportgen.storage.files import OutputError
from runsize.errors import InputError
from runsize.progress import Progress

Task = Callable[..., Any]
"""A module's function that takes a keyword `progress`. Its arguments and value can be pickled."""
Call = tuple[Task, tuple[Any, ...]]

FEWEST_WORKERS = 2
MOST_WORKERS = 8
PATIENCE = 0.7
"""Seconds to wait for a busy worker before starting another."""
LONG_WAIT = 15
"""The same for long work once every core has some, when starting another only slows the rest."""
FAULT = (
    "Something went wrong in the program, and not in your data. Your project is kept. The window "
    "in which the app was started has the details."
)


class Fault(InputError):
    """A failure that is ours and not the visitor's, and so is worth another try."""


class Pool:
    def __init__(self, prepare: Task, ready: int = FEWEST_WORKERS) -> None:
        """Each new process calls `prepare` before it takes any task. So many are kept `ready`."""
        self._prepare, self._ready = prepare, min(max(ready, FEWEST_WORKERS), MOST_WORKERS)
        self._workers: set[WorkerProcess] = set()
        self._idle: list[WorkerProcess] = []
        self._starting: set[WorkerProcess] = set()
        self._on_long_tasks: set[WorkerProcess] = set()
        self._released = asyncio.Event()
        self._threads = ThreadPoolExecutor(MOST_WORKERS)

    def start(self) -> None:
        while len(self._workers) < self._ready:
            self._add_worker()

    def close(self) -> None:
        workers, self._workers = self._workers, set()
        for worker in workers:
            worker.end()

    async def run(self, call: Call, tell: Progress, long: bool) -> Any:
        """Raises InputError where the task fails. Cancelling this call cancels the task."""
        loop, cancelled = asyncio.get_running_loop(), threading.Event()

        def relay(*step: Any) -> None:
            loop.call_soon_threadsafe(tell, *step)

        try:
            worker = await self._next_idle(tell, long)
            if long:
                self._on_long_tasks.add(worker)
            outcome = await asyncio.shield(
                self._occupy(worker, _do, worker, call, relay, cancelled)
            )
        except Exception:  # Such as no memory for a new process. The visitor must hear of it.
            outcome = _reported_fault()
        finally:
            cancelled.set()
        if isinstance(outcome, InputError):
            raise outcome
        return outcome

    async def _next_idle(self, tell: Progress, long: bool) -> WorkerProcess:
        """Long tasks always leave one worker for redrawing."""
        since = time.monotonic()
        while not self._any_idle() or (long and self._left_for_redrawing() < 2):
            if (waited := time.monotonic() - since) >= PATIENCE:
                is_of_use = not long or len(self._on_long_tasks) < cores() or waited >= LONG_WAIT
                if is_of_use and len(self._workers) < MOST_WORKERS and not self._starting:
                    self._add_worker()
                tell("Getting ready" if self._starting else "Waiting for a turn", 0, 0)
            self._released.clear()
            with suppress(TimeoutError):
                async with asyncio.timeout(PATIENCE):
                    await self._released.wait()
        return self._idle.pop()

    def _any_idle(self) -> bool:
        """A system that is short of memory may have ended one while it was idle."""
        for worker in [each for each in self._idle if not each.is_alive()]:
            self._idle.remove(worker)
            self._bury(worker)
        return bool(self._idle)

    def _bury(self, worker: WorkerProcess) -> None:
        self._workers.discard(worker)
        worker.end()

    def _left_for_redrawing(self) -> int:
        return len(self._workers - self._starting - self._on_long_tasks)

    def _add_worker(self) -> None:
        worker = WorkerProcess()
        self._workers.add(worker)
        self._starting.add(worker)
        self._occupy(worker, _do, worker, (self._prepare, ()))

    def _occupy(self, worker: WorkerProcess, *call: Any) -> asyncio.Future[Any]:
        """A thread waits on the worker, which is idle again afterwards if it still lives."""

        def release(_: object) -> None:
            had_started = worker not in self._starting
            self._starting.discard(worker)
            self._on_long_tasks.discard(worker)
            self._released.set()
            if worker.is_alive():
                self._idle.append(worker)
            elif worker in self._workers:
                self._bury(worker)
                if had_started:
                    self.start()

        future = asyncio.get_running_loop().run_in_executor(self._threads, *call)
        future.add_done_callback(release)
        return future


def _do(
    worker: WorkerProcess,
    call: Call,
    tell: Progress | None = None,
    cancelled: threading.Event | None = None,
) -> Any:
    try:
        return worker.do(partial(_outcome, call), tell, cancelled)
    except (WorkerLost, KeyboardInterrupt):
        worker.end()
        return Fault("The work stopped short, perhaps for want of memory.")


def _outcome(call: Call) -> Any:
    task, arguments = call
    try:
        return task(*arguments, progress=report_progress)
    except InputError as error:
        return error
    except OutputError as error:
        return InputError(str(error))
    except Exception:
        return _reported_fault()


def _reported_fault() -> Fault:
    traceback.print_exc()
    return Fault(FAULT)
