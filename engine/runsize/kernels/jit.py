"""The two decorators that mark a function for compiling. Numba is imported only to compile.

Compiled code allocates nothing and raises nothing: Python hands it all its arrays. So it needs
none of Numba when it runs, and is kept as plain machine code, which starts half a second sooner.
"""

import threading
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from runsize.kernels import machine_code
from runsize.kernels.machine_code import Array, Kernel

Function = TypeVar("Function", bound=Callable[..., Any])

_unregistered: list[Callable[..., Any]] = []
_preparing = threading.Lock()


def inner(function: Function) -> Function:
    """For a function that only compiled code calls."""
    _unregistered.append(function)
    return function


def entry(function: Kernel) -> Kernel:
    """For a function that Python calls. It takes only arrays, and writes its answers in them."""
    compiled: dict[object, Kernel] = {}

    def call(*arrays: Array) -> None:
        packed = [array if array.flags.carray else array.copy() for array in arrays]
        kinds = tuple((array.dtype, array.ndim) for array in packed)
        with _preparing:
            if kinds not in compiled:
                compiled[kinds] = _prepared(function, packed)
        compiled[kinds](*packed)
        for array, used in zip(arrays, packed, strict=True):
            if used is not array and array.flags.writeable:
                array[...] = used

    return call


def _prepared(function: Kernel, arrays: Sequence[Array]) -> Kernel:
    file = machine_code.file_for(function, arrays)
    if not (file and file.exists()):
        from runsize.kernels import compiler

        while _unregistered:
            compiler.register(_unregistered.pop())
        if not (file and compiler.write_machine_code(function, arrays, file)):
            return compiler.run_by_numba(function)
    return machine_code.load(file.read_bytes(), arrays)
