"""A worker that fails, dies or will not stop costs only its own task."""

import asyncio
import multiprocessing
import os
from contextlib import contextmanager
from pathlib import Path

import pytest

from misbehaving import crash, fail, hoard, identify
from reportgen.app.pool import Fault, Pool


@contextmanager
def started_pool():
    """Yields a function that runs a task."""
    pool = Pool(identify)
    try:
        pool.start()
        yield lambda task, tell=lambda *_: None, long=True: pool.run((task, ()), tell, long)
    finally:
        pool.close()


def test_a_fault_is_a_message_and_the_next_task_runs(run_async):
    unsendable = lambda progress: None  # noqa: E731
    faults = {fail: "went wrong", unsendable: "went wrong", crash: "stopped short"}

    async def main():
        with started_pool() as run:
            for task, message in faults.items():
                with pytest.raises(Fault, match=message):
                    await run(task)
                assert await run(identify) != os.getpid()

    run_async(main())


def test_no_memory_for_a_new_worker_is_a_message(run_async, monkeypatch):
    def refuse():
        raise OSError("Cannot allocate memory")

    async def main():
        with pytest.raises(Fault, match="went wrong"):
            await Pool(identify).run((identify, ()), lambda *_: None, long=True)

    monkeypatch.setattr("reportgen.app.pool.WorkerProcess", refuse)
    monkeypatch.setattr("reportgen.app.pool.PATIENCE", 0)
    run_async(main())


def test_a_worker_that_died_while_idle_is_given_no_task(run_async):
    async def main():
        with started_pool() as run:
            used = await run(identify)
            [worker] = (each for each in multiprocessing.active_children() if each.pid == used)
            worker.kill()
            worker.join()
            assert await run(identify, long=False) != used

    run_async(main())


def test_a_task_that_ignores_a_cancel_is_ended_and_its_files_are_deleted(run_async, monkeypatch):
    async def main():
        with started_pool() as run:
            told = asyncio.Queue()
            work = asyncio.create_task(
                run(hoard, lambda label, done, _: done and told.put_nowait(label))
            )
            file = Path(await told.get())
            assert file.exists()
            work.cancel()
            while file.exists():
                await asyncio.sleep(0.05)

    monkeypatch.setattr("reportgen.parallel.process.GRACE", 0.1)
    run_async(main())


def test_long_tasks_leave_a_worker_for_quick_ones(run_async, monkeypatch):
    async def main():
        with started_pool() as run:
            told = asyncio.Queue()
            hoarding = [
                asyncio.create_task(run(hoard, lambda label, *_: told.put_nowait(label)))
                for _ in range(2)
            ]
            while await told.get() != "Waiting for a turn":
                pass
            assert await run(identify, long=False) != os.getpid()
            assert not any(task.done() for task in hoarding)

    monkeypatch.setattr("reportgen.app.pool.MOST_WORKERS", 2)
    run_async(main())
