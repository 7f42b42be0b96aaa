"""Shortens the start of a command or a worker, by putting off imports that it will never use."""

import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder

UNUSED = ("numpy.f2py", "numpy.testing", "yaml")
"""SciPy imports the first two and Numba the last. Together they take a tenth of a second."""


class _LateFinder:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, _: object = None, /) -> ModuleSpec | None:
        if name not in UNUSED:
            return None
        from importlib.util import LazyLoader

        spec = PathFinder.find_spec(name, path)
        if spec and spec.loader:
            spec.loader = LazyLoader(spec.loader)
        return spec


def put_off_unused_imports() -> None:
    """Each of those modules is then loaded when something in it is first used."""
    sys.meta_path.insert(0, _LateFinder)
