"""`reportgen shortcut`."""

from pathlib import Path
from typing import Annotated

import typer

from reportgen.cli.commands.app import require_shiny
from reportgen.cli.terminal import show


def shortcut(
    folder: Annotated[
        Path | None, typer.Argument(metavar="FOLDER", help="Where to put it. Default: the desktop.")
    ] = None,
) -> None:
    """Put a shortcut to the app on the desktop."""
    require_shiny()
    from reportgen.cli.actions.shortcut import write_shortcut

    show(f"Wrote {write_shortcut(folder)}")
    show("Double-click it to open the app in your browser.")
