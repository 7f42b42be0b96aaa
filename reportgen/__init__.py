"""Turn a forecast result into reports."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from reportgen.rendering import render

__all__ = ["render"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `reportgen --help` answers at once.
    if name == "render":
        from reportgen.rendering import render

        return render
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
