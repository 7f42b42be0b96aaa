import os
import subprocess
import sys

import pytest

from runsize.kernels import compiling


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
