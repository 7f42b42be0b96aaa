"""The two ways in which a function is compiled.

Compiled code allocates nothing: Python hands it all its arrays. That lets Numba's reference
counting be switched off, which shortens both the compile and the run.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

from runsize.kernels.compiling import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
QUICK_LOADING = numba.__version__.startswith("0.68.")
"""It leans on Numba's internals, so it is used only with the release on which it is tested."""


class _QuickCache(FunctionCache):
    """Loads a kernel without first setting up Numba's compiler, which takes half a second.

    That is safe because these kernels call nothing in Numba's runtime.
    """

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)


def inner(function: Function) -> Function:
    """For a function that only compiled code calls."""
    options: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(**options)(function))


def entry(function: Function) -> Function:
    """For a function that Python calls. It is cached together with everything that it calls."""
    folder = cache_folder()
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        kernel: Any = numba.njit(cache=bool(folder), nogil=True, **_OPTIONS)(function)
        if folder and QUICK_LOADING:
            kernel._cache = _QuickCache(function)
        return cast(Function, kernel)
    finally:
        config.CACHE_DIR = usual
