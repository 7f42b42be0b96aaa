"""Where the compiled kernels are kept, and the one-time compile."""

import hashlib
import importlib.util
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np

ENTRY_POINTS = ("arima_search.fit_rows", "arma.forecast_rows", "ets._fit_rows", "kalman._fit_rows")
_ROWS = np.sqrt(np.arange(1.0, 13.0))[np.newaxis]


def is_compiled() -> bool:
    """Whether every kernel is in the cache, so that the next fit will start at once."""
    if (folder := cache_folder()) is None:
        return False
    kept = (*folder.glob("*/*.o"), *folder.glob("*/*.nbc"))
    return set(ENTRY_POINTS) <= {file.name.partition("-")[0] for file in kept}


def warm_up() -> None:
    """Compiles the kernels, on two cores if there are two, or loads them from the cache."""
    from runsize.kernels import arima

    with ThreadPoolExecutor() as pool:
        if cache_folder() and not is_compiled() and (os.cpu_count() or 1) > 1:
            pool.submit(_warm_up_the_rest_elsewhere)
        arima.fit(_ROWS)
    _warm_up_the_rest()


def _warm_up_the_rest() -> None:
    from runsize.kernels import arima, ets, kalman

    arima.evaluate(_ROWS, arima.Form(0, 1, 0, False), np.zeros(arima.MEAN + 1))
    ets.fit(_ROWS)
    kalman.fit(_ROWS, _ROWS**2, start_variance=1.0)


def _warm_up_the_rest_elsewhere() -> None:
    """If this fails, nothing is lost: the calling process compiles what is missing."""
    code = f"import {__name__} as compiling; compiling._warm_up_the_rest()"
    with suppress(OSError):
        python_process(code)


def python_process(code: str, given: bytes = b"") -> "subprocess.CompletedProcess[bytes]":
    return subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, input=given)


@cache
def cache_folder() -> Path | None:
    """The first place that can be written to, or None if there is none."""
    for root in _cache_roots():
        folder = root / f"kernels-{_fingerprint()}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            (folder / "writable").touch()
        except OSError:
            continue
        return folder
    return None


def _cache_roots() -> list[Path]:
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 (Path.home raises where there is none)
    if sys.platform == "win32":
        user = Path(os.environ.get("LOCALAPPDATA") or home / "AppData" / "Local")
    elif sys.platform == "darwin":
        user = home / "Library" / "Caches"
    else:
        user = Path(os.environ.get("XDG_CACHE_HOME") or home / ".cache")
    roots = [user / "reportgen"] if user.is_absolute() else []
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        roots.insert(0, Path(chosen))
    return [*roots, Path(__file__).parent / "__pycache__"]


@cache
def _fingerprint() -> str:
    """Numba watches only a kernel's own file, and would miss a change to a function it calls."""
    digest = hashlib.sha256(sys.version.encode())
    sources = sorted(Path(__file__).parent.glob("*.py"))
    for source in sources:
        digest.update(source.read_bytes())
    numba = importlib.util.find_spec("numba")
    # A reinstall, of Numba or of this package, makes Numba compile again.
    for path in [*sources, *([Path(numba.origin)] if numba and numba.origin else [])]:
        digest.update(f"{path}{path.stat().st_mtime}".encode())
    return digest.hexdigest()[:12]
