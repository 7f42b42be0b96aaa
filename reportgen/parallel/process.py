"""One worker process. All the work that this computer does in parallel goes through this class."""

import gc
import logging
import os
import pickle
import shutil
import signal
import tempfile
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, suppress
from multiprocessing import get_context, resource_tracker
from typing import Any

from reportgen.parallel.late_imports import put_off_unused_imports
from runsize.progress import Progress

Work = Callable[[], Any]
"""A module's function, or a `partial` of one. It and its value can be pickled."""

GRACE = 1.5
"""Seconds that cancelled work has to stop by itself, before its process is ended."""
_POLL_SECONDS = 0.02
_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class WorkerLost(BrokenExecutor):
    """The process ended before its work did."""


class Cancelled(BaseException):
    """Not an Exception, so that no handler between the work and its progress mistakes it."""


class WorkerProcess:
    """It does one piece of work at a time. `do` blocks, so call it in a thread."""

    def __init__(self, *, short_lived: bool = False) -> None:
        """One that is `short_lived` collects garbage as seldom as this process does."""
        context = get_context("spawn")
        self._pipe, far_end = context.Pipe()
        self._stop = context.RawValue("b", False)
        self._scratch = tempfile.mkdtemp(prefix="reportgen-")
        given = (far_end, self._stop, self._scratch, gc.get_threshold() if short_lived else None)
        self._process = context.Process(target=_serve, args=given, daemon=True)
        with far_end, one_thread_each(), _interrupts_held():
            self._process.start()

    def is_alive(self) -> bool:
        return self._process.is_alive()

    def do(
        self, work: Work, tell: Progress | None = None, cancelled: threading.Event | None = None
    ) -> Any:
        """Returns or raises what the work does. `tell` gets what it gives to `report_progress`."""
        parcel = pickle.dumps(work)
        self._stop.value, heeded = False, time.monotonic()
        outcome: tuple[str, Any] | None = None
        with suppress(EOFError, OSError):
            self._pipe.send_bytes(parcel)
            while not outcome and (not self._stop.value or time.monotonic() - heeded < GRACE):
                if self._pipe.poll(_POLL_SECONDS if cancelled else None):
                    kind, content = self._pipe.recv()
                    if kind == "logged":
                        logging.getLogger(content[0]).log(*content[1:])
                    elif kind != "progress":
                        outcome = kind, content
                    elif tell:
                        tell(*content)
                if cancelled and cancelled.is_set() and not self._stop.value:
                    self._stop.value, heeded = True, time.monotonic()
        if not outcome:
            self.end()
            raise WorkerLost(
                "A worker process was ended, perhaps for want of memory. Run the command again, "
                "with fewer --jobs."
            )
        if outcome[0] == "raised":
            raise outcome[1]
        return outcome[1]

    def end(self) -> None:
        self._process.kill()
        self._process.join()
        shutil.rmtree(self._scratch, ignore_errors=True)


@contextmanager
def one_thread_each() -> Iterator[None]:
    """Processes that each had a thread for every core would only hinder one another."""
    unset = [name for name in _THREAD_LIMITS if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    try:
        yield
    finally:
        for name in unset:
            os.environ.pop(name, None)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A new process inherits this, so Ctrl-C cannot make it print a traceback as it starts."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    resource_tracker.ensure_running()  # Starting it would let interrupts through again.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


# The rest runs in the worker.


class _Serving:
    pipe: Any
    stop: Any
    working = False
    interrupted = False


class _Unheard(logging.Handler):
    """Keeps the warnings that no handler took, for the process that gave the work to log."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.records: list[tuple[str, int, str]] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.records.append((record.name, record.levelno, record.getMessage()))


def report_progress(label: str, done: int, total: int) -> None:
    """The `progress` to give to work in a worker. Cancelled work stops here."""
    if _Serving.stop.value:
        raise Cancelled
    _Serving.pipe.send(("progress", (label, done, total)))


def _serve(pipe: Any, stop: Any, scratch: str, gc_thresholds: tuple[int, int, int] | None) -> None:
    _Serving.pipe, _Serving.stop = pipe, stop
    gc.set_threshold(*gc_thresholds or gc.get_threshold())
    put_off_unused_imports()
    tempfile.tempdir = scratch  # So that a process that is ended leaves no file behind.
    signal.signal(signal.SIGINT, _interrupt)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
    logging.lastResort = unheard = _Unheard()
    with suppress(EOFError, OSError):
        while True:
            outcome = _outcome(pipe.recv_bytes())
            while unheard.records:
                pipe.send(("logged", unheard.records.pop(0)))
            pipe.send_bytes(outcome)
    shutil.rmtree(scratch, ignore_errors=True)


def _interrupt(*_: object) -> None:
    """Ctrl-C unwinds the work in hand, and any later work is refused without a word."""
    _Serving.interrupted = True
    if _Serving.working:
        _Serving.working = False
        raise KeyboardInterrupt


def _outcome(parcel: bytes) -> bytes:
    try:
        try:
            _Serving.working = True
            if _Serving.interrupted:
                raise KeyboardInterrupt
            return pickle.dumps(("returned", pickle.loads(parcel)()))
        finally:
            _Serving.working = False
    except Cancelled:
        return pickle.dumps(("returned", None))
    except BaseException as error:
        error.add_note(f"In the worker process:\n{traceback.format_exc()}")
        return pickle.dumps(("raised", error))
