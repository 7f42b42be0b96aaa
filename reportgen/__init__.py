"""Turn a forecast result into reports."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from reportgen.rendering.stock import render
    from reportgen.storage.files import OutputError

__all__ = ["OutputError", "render"]

# Each name is imported when first used, so that `reportgen --help` answers at once.
_HOMES = {"OutputError": "storage.files", "render": "rendering.stock"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'reportgen' has no attribute '{name}'")
    return getattr(import_module(f"reportgen.{_HOMES[name]}"), name)
