import re
import subprocess
import sys

import numpy as np
import pytest

from locations import ROOT
from runsize.kernels import compiler, compiling
from runsize.kernels.compiler import TESTED_NUMBA
from runsize.kernels.jit import entry


def run_python(code):
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    return done.stdout.strip()


def test_models_and_the_compile_check_do_not_import_numba():
    code = (
        "import sys, runsize.models.arima, runsize.models.ets, runsize.models.kalman;"
        "from runsize.kernels.compiling import is_compiled; is_compiled();"
        "print('numba' in sys.modules)"
    )
    assert run_python(code) == "False"


def test_a_second_process_runs_every_kernel_without_numba():
    compiling.warm_up()
    assert compiling.is_compiled()
    code = "import sys, runsize.kernels.compiling as c; c.warm_up(); print('numba' in sys.modules)"
    assert run_python(code) == "False"


@pytest.fixture
def home(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE", "LOCALAPPDATA", "XDG_CACHE_HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    compiling.cache_folder.cache_clear()
    yield tmp_path
    compiling.cache_folder.cache_clear()


def test_the_cache_is_the_users_so_the_install_may_be_read_only(home):
    assert not compiling.is_compiled()
    assert compiling.cache_folder().is_relative_to(home)


def add_rows(rows, totals):
    for r in range(rows.shape[0]):
        for c in range(rows.shape[1]):
            totals[r] += rows[r, c]


def insist_on_fish(rows, totals):
    if rows[0, 0] < 0:
        raise ValueError("no fish")
    totals[0] = 7


def kept(home):
    return {file.suffix for file in home.rglob("test_compiling.*")}


def test_arrays_may_be_laid_out_in_any_way(home):
    rows, totals = np.arange(6.0).reshape(3, 2).T, np.zeros((2, 2))
    rows.flags.writeable = False
    entry(add_rows)(rows, totals[:, 1])
    assert totals.tolist() == [[0, 0 + 2 + 4], [0, 1 + 3 + 5]]
    assert kept(home) == {".o"}


def test_a_kernel_that_can_raise_is_left_to_numba(home):
    with pytest.raises(ValueError, match="no fish"):
        entry(insist_on_fish)(-np.ones((1, 1)), np.zeros(1))
    assert kept(home) == {".refused", ".nbi", ".nbc"}


@pytest.mark.parametrize(
    "trial",
    [
        "import os; os._exit(3)",
        "import pickle, sys; pickle.dump(pickle.load(sys.stdin.buffer)[1], sys.stdout.buffer)",
    ],
    ids=["crashes", "adds nothing"],
)
def test_machine_code_that_fails_its_trial_is_not_used(home, monkeypatch, trial):
    monkeypatch.setattr(compiler, "_TRIAL", trial)
    entry(add_rows)(np.ones((1, 4)), totals := np.zeros(1))
    assert totals.tolist() == [4]
    assert kept(home) == {".refused", ".nbi", ".nbc"}


def test_a_folder_that_cannot_be_written_is_passed_over(home, monkeypatch):
    (home / "a file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(home / "a file"))
    assert compiling.cache_folder().parent.name == "reportgen"


LATER_NUMBA = """
import numba
numba.__version__ = "0.99.0"
from runsize.kernels import compiler
assert not any(option.startswith("_") for option in compiler._OPTIONS)
"""
A_FIT = """
import numpy as np
from runsize.kernels import kalman
x = np.sqrt(np.arange(1.0, 21.0))[np.newaxis]
print(kalman.fit(x**3 + np.sin(9 * x), x, start_variance=1.0).predicted[0, 1:].tolist())
"""


def test_a_numba_without_its_private_parts_gives_the_same_numbers(tmp_path, monkeypatch):
    tuned = run_python(A_FIT)
    assert "nan" not in tuned
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    assert run_python(LATER_NUMBA + A_FIT) == tuned
    assert {file.suffix for file in tmp_path.rglob("kalman.*")} == {".nbi", ".nbc"}


def test_the_releases_said_to_be_tested_are_those_that_ci_installs():
    lowest = re.search(r"numba>=(\d+\.\d+)", (ROOT / "pyproject.toml").read_text())[1]
    pinned = re.search(r"numba==(\d+\.\d+)", (ROOT / "constraints.txt").read_text())[1]
    assert set(TESTED_NUMBA) == {f"{lowest}.", f"{pinned}."}
