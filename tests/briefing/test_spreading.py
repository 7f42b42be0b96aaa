"""The same files from one process, several, and a Dask cluster of our own on loopback."""

import gc
import os
import pickle
import signal
import socket
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest

from correlated_stocks import contents_of, write_stocks
from reportgen.cli import checkpoints
from reportgen.parallel import cluster
from reportgen.record.briefing import package
from runsize import Result

NAMES = [f"Creek {number}" for number in range(8)]


@pytest.fixture(autouse=True)
def creeks(here):
    write_stocks("creeks.csv", *NAMES)


@pytest.fixture(scope="module")
def dask_cluster(tmp_path_factory):
    """Its workers start in a folder of their own, where no path of a test leads anywhere."""
    distributed = pytest.importorskip("distributed", reason="needs the cluster extra")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("workers"))
        started = distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        )
    with started:
        yield started


@contextmanager
def losing_a_worker(dask_cluster, saved):
    """Kills one once a file matches `saved`, and while it has other stocks in hand."""
    finished, killed = threading.Event(), []

    def kill():
        while not killed and not finished.wait(0.005):
            for nanny in dask_cluster.workers.values() if any(Path().glob(saved)) else ():
                worker = dask_cluster.scheduler.workers.get(nanny.worker_address)
                if worker and worker.processing and not killed:
                    killed.append(nanny.pid)
                    os.kill(nanny.pid, getattr(signal, "SIGKILL", signal.SIGTERM))

    killer = threading.Thread(target=kill)
    killer.start()
    try:
        yield
    finally:
        finished.set()
        killer.join()
    assert killed


def test_jobs_and_a_cluster_that_loses_a_worker_write_the_same_files(brief, dask_cluster):
    brief("creeks.csv -o one")
    brief("creeks.csv -o two --jobs 2")
    with losing_a_worker(dask_cluster, "dask/*/*.json"):
        brief(f"creeks.csv -o dask --scheduler {dask_cluster.scheduler_address}")
    assert contents_of("one") == contents_of("two") == contents_of("dask")


def test_a_backtest_on_a_cluster_that_loses_a_worker_prints_the_same_table(brief, dask_cluster):
    options = "creeks.csv creeks.csv --model naive --last 8"
    here = brief("--jobs 1", options=options, command="backtest").stdout
    with losing_a_worker(dask_cluster, f"{checkpoints.FOLDER}/*"):
        there = brief(f"--scheduler {dask_cluster.scheduler_address}", 0, options, "backtest")
    assert there.stdout == here
    assert len(here.splitlines()) == 1 + 2 * 8 * len(NAMES)


def test_workers_with_another_release_are_refused(brief, dask_cluster, monkeypatch):
    monkeypatch.setattr(cluster, "VERSION", "0.1")
    done = brief(f"creeks.csv --scheduler {dask_cluster.scheduler_address}", code=1)
    assert "whose numbers could differ" in done.stderr


def test_a_task_names_no_path_and_carries_no_other_stock(brief, monkeypatch):
    parcels = []

    def recording(task, do_task=package.do_task):
        parcels.append(pickle.dumps(task))
        return do_task(task)

    monkeypatch.setattr(package, "do_task", recording)
    Path("official.csv").write_text("Stock,Year,Forecast\nCreek 0,2019,4321\n")
    Path("project.toml").write_text('data = "creeks.csv"\nofficial-forecasts = "official.csv"')
    brief("project.toml -o out --stock Creek0")
    [parcel] = parcels
    assert b"pathlib" not in parcel
    assert b"Creek 1" not in parcel


def test_results_of_finished_stocks_do_not_pile_up_in_memory(brief, monkeypatch):
    held = []

    def counting(task, do_task=package.do_task):
        made = do_task(task)
        results = (thing for thing in gc.get_objects() if type(thing) is Result)
        # The abridged ones, which the region keeps, hold no model's forecasts.
        held.append(sum(any(model.forecasts for model in each.models) for each in results))
        return made

    monkeypatch.setattr(package, "do_task", counting)
    gc.collect()
    gc.disable()
    try:
        brief("creeks.csv -o out --jobs 1")
    finally:
        gc.enable()
    assert len(held) == len(NAMES)
    assert held[-1] <= held[0]


def test_an_address_where_nothing_answers_is_explained(brief, monkeypatch):
    pytest.importorskip("distributed", reason="needs the cluster extra")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        done = brief(f"creeks.csv --scheduler tcp://127.0.0.1:{silent.getsockname()[1]}", code=2)
    assert "No Dask scheduler answers" in done.stderr


def test_without_dask_the_message_says_what_to_install(brief, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    done = brief("creeks.csv --scheduler unused", code=1)
    assert 'pip install ".[cluster]"' in done.stderr
