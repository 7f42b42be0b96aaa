"""A worker that fails, dies or will not stop costs only its own task."""

import asyncio
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from misbehaving import crash, fail, hoard, identify
from reportgen.app.pool import Fault, Pool


def with_pool(use):
    async def main():
        pool = Pool(identify)
        try:
            pool.start()
            await use(
                lambda task, tell=lambda *_: None, long=True: pool.run((task, ()), tell, long)
            )
        finally:
            pool.close()

    # In a thread of its own, since Playwright may be running an event loop in this one.
    with ThreadPoolExecutor() as thread:
        thread.submit(asyncio.run, main()).result()


@pytest.mark.parametrize(("task", "message"), [(fail, "went wrong"), (crash, "stopped short")])
def test_a_fault_is_a_message_and_the_next_task_runs(task, message):
    async def use(run):
        with pytest.raises(Fault, match=message):
            await run(task)
        assert await run(identify) != os.getpid()

    with_pool(use)


def test_a_task_that_ignores_a_cancel_is_ended_and_its_files_are_deleted():
    async def use(run):
        told = asyncio.Queue()
        work = asyncio.create_task(
            run(hoard, lambda label, done, _: done and told.put_nowait(label))
        )
        file = Path(await told.get())
        assert file.exists()
        work.cancel()
        async with asyncio.timeout(60):
            while file.exists():
                await asyncio.sleep(0.05)

    with_pool(use)


def test_long_tasks_leave_a_worker_for_quick_ones(monkeypatch):
    monkeypatch.setattr("reportgen.app.pool.MOST_WORKERS", 2)

    async def use(run):
        told = asyncio.Queue()
        hoarding = [
            asyncio.create_task(run(hoard, lambda label, *_: told.put_nowait(label))) for _ in "ab"
        ]
        async with asyncio.timeout(60):
            while await told.get() != "Waiting for a turn":
                pass
            assert await run(identify, long=False) != os.getpid()
        assert not any(task.done() for task in hoarding)

    with_pool(use)
