"""Compiling a kernel: to machine code where that proves sound, and otherwise for Numba to run.

Switching off Numba's reference counting is a private option, so it is used only with the releases
in TESTED_NUMBA. Any other release runs the kernels itself, and gives the same numbers.
"""

import pickle
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.extending import register_jitable

from runsize.kernels import machine_code
from runsize.kernels.compiling import cache_folder, python_process
from runsize.kernels.machine_code import Array, Kernel
from runsize.whole_file import write_whole

TESTED_NUMBA = ("0.62.", "0.68.")
"""The lowest release that the package allows, and the one in constraints.txt."""
IS_TUNED = numba.__version__.startswith(TESTED_NUMBA)
_OPTIONS: dict[str, Any] = {"error_model": "numpy"} | ({"_nrt": False} if IS_TUNED else {})

_TRIAL = f"""
import pickle, sys
from {machine_code.__name__} import load
code, arrays = pickle.load(sys.stdin.buffer)
load(code, arrays)(*arrays)
pickle.dump(arrays, sys.stdout.buffer)
"""


def register(function: Callable[..., Any]) -> None:
    """Lets compiled code call the function."""
    register_jitable(**_OPTIONS)(function)


def run_by_numba(function: Kernel) -> Kernel:
    folder = cache_folder()
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        kernel: Kernel = numba.njit(cache=bool(folder), nogil=True, **_OPTIONS)(function)
    finally:
        config.CACHE_DIR = usual
    return kernel


def write_machine_code(function: Kernel, arrays: Sequence[Array], file: Path) -> bool:
    """False where Numba must run the kernel. A refusal is remembered, so as not to try again."""
    refusal = file.with_suffix(".refused")
    if not IS_TUNED or refusal.exists():
        return False
    compiled = _as_c_function(function, arrays)
    code = machine_code.standalone(compiled.inspect_llvm(), compiled.native_name)
    with suppress(OSError):
        if code and _passes_trial(code, compiled.address, arrays):
            write_whole(file, code)
            return True
        write_whole(refusal, b"")
    return False


def _passes_trial(code: bytes, numbas_address: int, arrays: Sequence[Array]) -> bool:
    """Whether the code gives Numba's numbers, in a process without Numba that is free to crash."""
    trial = python_process(_TRIAL, pickle.dumps((code, arrays)))
    if trial.returncode:
        return False
    expected = [array.copy() for array in arrays]
    machine_code.at_address(numbas_address, arrays)(*expected)
    found = zip(pickle.loads(trial.stdout), expected, strict=True)
    return all(np.array_equal(*pair, equal_nan=True) for pair in found)


def _as_c_function(function: Kernel, arrays: Sequence[Array]) -> Any:
    """C has no arrays with shapes, so each becomes its address and then its lengths.

    For a vector and a matrix, the code written here is
    `lambda a0, n0_0, a1, n1_0, n1_1: function(carray(a0, (n0_0,)), carray(a1, (n1_0, n1_1,)))`.
    """
    names, types, rebuilt = [], [], []
    for at, array in enumerate(arrays):
        lengths = [f"n{at}_{axis}" for axis in range(array.ndim)]
        names += [f"a{at}", *lengths]
        types += [numba.types.CPointer(numba.from_dtype(array.dtype)), *[numba.intp] * array.ndim]
        rebuilt.append(f"carray(a{at}, ({', '.join(lengths)},))")
    inlined = numba.njit(inline="always")(function)
    code = f"lambda {', '.join(names)}: function({', '.join(rebuilt)})"
    wrapper = eval(code, {"function": inlined, "carray": numba.carray, "__name__": __name__})
    return numba.cfunc(numba.void(*types), error_model="numpy")(wrapper)
