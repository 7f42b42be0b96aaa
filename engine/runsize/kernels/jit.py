"""The two ways in which a function is compiled.

Compiled code allocates nothing: Python hands it all its arrays. That lets Numba's reference
counting be switched off, which shortens both the compile and the run.

That switch and the quick loading are private parts of Numba, so they are used only with the
releases in TESTED_NUMBA. Any other release gets its public options alone, and the same numbers.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from runsize.kernels.compiling import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

TESTED_NUMBA = ("0.62.", "0.68.")
"""The lowest release that the package allows, and the one in constraints.txt."""
IS_TUNED = numba.__version__.startswith(TESTED_NUMBA)


def inner(function: Function) -> Function:
    """For a function that only compiled code calls."""
    return cast(Function, numba.njit(**_options(no_cpython_wrapper=True))(function))


def entry(function: Function) -> Function:
    """For a function that Python calls. It is cached together with everything that it calls."""
    folder = cache_folder()
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        kernel = numba.njit(cache=bool(folder), nogil=True, **_options())(function)
        if folder and IS_TUNED:
            _load_quickly(kernel, function)
        return cast(Function, kernel)
    finally:
        config.CACHE_DIR = usual


def _options(**private: bool) -> dict[str, Any]:
    tuning = {"no_cfunc_wrapper": True, "_nrt": False, **private} if IS_TUNED else {}
    return {"error_model": "numpy", **tuning}


def _load_quickly(kernel: Any, function: Callable[..., Any]) -> None:
    """Loads the kernel without first setting up Numba's compiler, which takes half a second.

    That is safe because these kernels call nothing in Numba's runtime.
    """
    from numba.core.caching import FunctionCache

    class QuickCache(FunctionCache):
        def load_overload(self, sig: Any, target_context: Any) -> Any:
            with self._guard_against_spurious_io_errors():
                return self._load_overload(sig, target_context)

    kernel._cache = QuickCache(function)
