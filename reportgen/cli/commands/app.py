"""`reportgen app`."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from reportgen.cli.failures import FAILED
from reportgen.cli.terminal import tell


def app(
    project: Annotated[
        Path | None, typer.Argument(metavar="PROJECT", help="A config, or its folder, to open.")
    ] = None,
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="Default: 8000.")] = 8000,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Default: 127.0.0.1, for this computer only.")
    ] = "127.0.0.1",
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Do not open a browser window.")
    ] = False,
) -> None:
    """Forecast in a browser window."""
    require_shiny()
    from reportgen.app import serve

    serve(host, port, not no_browser, project)


def require_shiny() -> None:
    if find_spec("shiny") is None:
        cure = 'Install reportgen again from its folder, with ".[app]" as what to install.'
        tell(f"The app needs Shiny. {cure} See docs/install.md there.", "Error")
        raise typer.Exit(FAILED)
