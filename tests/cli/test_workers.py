"""Spreading items over this process and others."""

import multiprocessing
import os
from concurrent.futures import BrokenExecutor
from functools import partial

import pytest

from parallel_work import die_unless_in, has_imported, meet, warn
from reportgen.parallel.workers import head_start, spread


def test_this_process_and_one_other_share_the_items_and_keep_their_order(tmp_path, monkeypatch):
    monkeypatch.delenv("MKL_NUM_THREADS", raising=False)
    items, processes, limits = zip(*spread(partial(meet, tmp_path), range(20), 2), strict=True)
    assert items == tuple(range(20))
    assert len(set(processes)) == 2
    assert os.getpid() in processes
    assert set(limits) == {"1"}
    assert "MKL_NUM_THREADS" not in os.environ


def test_items_are_drawn_only_a_few_ahead_of_their_outcomes():
    items = iter(range(-1000, 0))
    outcomes = spread(abs, items, 2)
    assert next(outcomes) == 1000
    outcomes.close()
    assert len(list(items)) > 990


def test_an_exception_reaches_the_caller():
    with pytest.raises(ValueError, match="three"):
        list(spread(int, ["1", "2", "three", "4"], 2))


def test_a_warning_is_logged_here_whichever_process_gave_it(tmp_path, caplog):
    list(spread(partial(warn, tmp_path), "ab", 2))
    assert sorted(caplog.messages) == ["a is 100% odd", "b is 100% odd"]
    assert {record.name for record in caplog.records} == {"reportgen"}


def test_a_process_that_dies_is_explained(tmp_path):
    with pytest.raises(BrokenExecutor, match="fewer --jobs"):
        list(spread(partial(die_unless_in, os.getpid(), tmp_path), range(4), 2))


@pytest.mark.parametrize(("guess", "is_used"), [(2, True), (1, False), (3, False)])
def test_processes_that_had_a_head_start_do_the_work_if_they_are_the_right_number(
    tmp_path, guess, is_used
):
    with head_start(guess, ["tabnanny"]):
        imported = dict(spread(partial(has_imported, "tabnanny", tmp_path), range(8), 2))
    del imported[os.getpid()]
    assert list(imported.values()) == [is_used]
    assert not multiprocessing.active_children()
