"""`reportgen app`."""

from importlib.util import find_spec
from typing import Annotated

import typer

from reportgen.cli.failures import FAILED
from reportgen.cli.terminal import tell


def app(
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="Default: 8000.")] = 8000,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Default: 127.0.0.1, for this computer only.")
    ] = "127.0.0.1",
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Do not open a browser window.")
    ] = False,
) -> None:
    """Forecast in a browser window."""
    if find_spec("shiny") is None:
        tell('The app needs Shiny. Install it with: pip install "salmon-reportgen[app]"', "Error")
        raise typer.Exit(FAILED)
    from reportgen.app import serve

    serve(host, port, not no_browser)
