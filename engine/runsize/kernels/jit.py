"""The two ways in which a function is compiled.

Compiled code allocates nothing: Python hands it all its arrays. That lets Numba's reference
counting be switched off, which shortens both the compile and the run.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from runsize.kernels.compiling import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}


def inner(function: Function) -> Function:
    """For a function that only compiled code calls."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def entry(function: Function) -> Function:
    """For a function that Python calls. It is cached together with everything that it calls."""
    folder = cache_folder()
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        return cast(Function, numba.njit(cache=bool(folder), nogil=True, **_OPTIONS)(function))
    finally:
        config.CACHE_DIR = usual
