"""Telling the user about the one-time compile, if the models that run turn out to need it."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from reportgen.cli.terminal import tell
from runsize.kernels.compiling import is_compiled, warm_up

_COMPILER = "runsize.kernels.jit"


class _Herald:
    """An import hook that finds nothing. It only notices when the first kernel is wanted."""

    def find_spec(self, name: str, *_: Any, **__: Any) -> None:
        if name == _COMPILER:
            tell(
                "Compiling the time-series models for this computer. This takes about 20 seconds, "
                "and happens only once.",
                "First run",
            )


@contextmanager
def announcing_compile(workers: int = 1, *, default_models: bool = False) -> Iterator[None]:
    if is_compiled():
        yield
        return
    sys.meta_path.insert(0, herald := _Herald())
    try:
        # The default models need every kernel, and these compile sooner together. Workers would
        # each compile for themselves, and in silence.
        if default_models or workers > 1:
            warm_up()
        yield
    finally:
        sys.meta_path.remove(herald)
