import os
import re
import subprocess
import sys

import pytest

from locations import ROOT
from runsize.kernels import compiling
from runsize.kernels.jit import TESTED_NUMBA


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


def test_a_second_process_compiles_nothing():
    compiling.warm_up()
    assert compiling.is_compiled()
    code = (
        "from numba.core import event; from runsize.kernels.compiling import warm_up\n"
        "with event.install_recorder('numba:compile') as compiled: warm_up()\n"
        "print(len(compiled.buffer))"
    )
    assert run_python(code) == "0"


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
    code = "from runsize.kernels import ets; print(ets._fit_rows.stats.cache_path)"
    assert run_python(code).startswith(f"{home}{os.sep}")


def test_a_folder_that_cannot_be_written_is_passed_over(home, monkeypatch):
    (home / "a file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(home / "a file"))
    assert compiling.cache_folder().parent.name == "reportgen"


LATER_NUMBA = """
import numba
njit = numba.njit

def with_public_options_only(*given, **options):
    assert not {"_nrt", "no_cfunc_wrapper", "no_cpython_wrapper"} & set(options)
    return njit(*given, **options)

numba.__version__, numba.njit = "0.99.0", with_public_options_only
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
    loads_as_usual = "assert type(kalman._fit_rows._cache).__module__.startswith('numba')"
    assert run_python(LATER_NUMBA + A_FIT + loads_as_usual) == tuned


def test_the_releases_said_to_be_tested_are_those_that_ci_installs():
    lowest = re.search(r"numba>=(\d+\.\d+)", (ROOT / "pyproject.toml").read_text())[1]
    pinned = re.search(r"numba==(\d+\.\d+)", (ROOT / "constraints.txt").read_text())[1]
    assert set(TESTED_NUMBA) == {f"{lowest}.", f"{pinned}."}
