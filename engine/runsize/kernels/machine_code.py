"""Compiled kernels as object files, which LLVM writes and loads without Numba."""

import ctypes
import hashlib
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from llvmlite import binding as llvm
from numpy.typing import NDArray

from runsize.kernels.compiling import cache_folder

Array = NDArray[Any]
Kernel = Callable[..., None]

_SYMBOL = "kernel"
_MATHS = ("asin", "atanh", "cos", "exp", "log", "pow", "sin", "sqrt", "tanh")
"""All that a kernel may call outside itself."""
_engines: list[llvm.ExecutionEngine] = []
"""Each one owns the memory that a loaded kernel is in."""


def file_for(function: Kernel, arrays: Sequence[Array]) -> Path | None:
    """Its name allows for the processor, since computers may share a home folder."""
    kinds = [(array.dtype.str, array.ndim) for array in arrays]
    key = hashlib.sha256(repr((kinds, _processor())).encode()).hexdigest()[:12]
    module, folder = function.__module__.rpartition(".")[2], cache_folder()
    return folder and folder / "code" / f"{module}.{function.__name__}-{key}.o"


def standalone(assembly: str, function_name: str) -> bytes | None:
    """The function's machine code, or None if it could allocate or raise, and so needs Numba."""
    module, machine = llvm.parse_assembly(assembly), _machine()
    module.get_function(function_name).name = _SYMBOL
    # Once nothing else can call them, LLVM sees that the ways to raise are never taken.
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and value.name != _SYMBOL:
            value.linkage = "internal"
    passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=1))
    passes.getModulePassManager().run(module, passes)
    needed = (value.name for value in module.functions if value.is_declaration)
    if not all(name.startswith("llvm.") or name in _MATHS for name in needed):
        return None
    return bytes(machine.emit_object(module))


def load(code: bytes, like: Sequence[Array]) -> Kernel:
    if sys.platform == "win32":  # Several C libraries may be loaded, and this one is Python's.
        for name in _MATHS:
            llvm.add_symbol(name, ctypes.cast(ctypes.cdll.ucrtbase[name], ctypes.c_void_p).value)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), _machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    _engines.append(engine)
    return at_address(engine.get_function_address(_SYMBOL), like)


def at_address(address: int, like: Sequence[Array]) -> Kernel:
    """A function of contiguous arrays. It releases the interpreter's lock while it runs."""
    words = [ctypes.c_size_t] * sum(1 + array.ndim for array in like)
    kernel = ctypes.CFUNCTYPE(None, *words)(address)

    def call(*arrays: Array) -> None:
        kernel(*(word for array in arrays for word in (array.ctypes.data, *array.shape)))

    return call


def _machine() -> llvm.TargetMachine:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    name, features = _processor()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    reloc = "static" if target.name.startswith("x86") else "default"
    return target.create_target_machine(name, features, opt=3, reloc=reloc, jit=True)


def _processor() -> tuple[str, str]:
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list them on every system.
        features = ""
    return llvm.get_host_cpu_name(), features
