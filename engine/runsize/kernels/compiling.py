"""Where the compiled kernels are kept, and the one-time compile."""

import hashlib
import importlib.util
import os
import sys
import tempfile
from functools import cache
from pathlib import Path

import numpy as np

ENTRY_POINTS = ("arima_search.fit_rows", "arma.forecast_rows", "ets._fit_rows", "kalman._fit_rows")


def is_compiled() -> bool:
    """Whether every kernel is in the cache, so that the next fit will start at once."""
    folder = cache_folder()
    return folder is not None and all(any(folder.glob(f"*/{name}-*.nbc")) for name in ENTRY_POINTS)


def warm_up() -> None:
    """Compiles the kernels, or loads them if they are in the cache."""
    from runsize.kernels import arima, ets, kalman

    rows = np.sqrt(np.arange(1.0, 13.0))[np.newaxis]
    arima.fit(rows)
    ets.fit(rows)
    kalman.fit(rows, rows**2, start_variance=1.0)


@cache
def cache_folder() -> Path | None:
    """The first place that can be written to, or None if there is none."""
    for root in _cache_roots():
        folder = root / f"kernels-{_fingerprint()}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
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
