"""`reportgen app`."""

from importlib import import_module
from importlib.util import find_spec
from typing import Annotated

import typer

from reportgen.cli.failures import FAILED
from reportgen.cli.terminal import tell


def app(
    port: Annotated[int, typer.Option(min=0, max=65535, help="The port to listen on.")] = 8000,
    host: Annotated[
        str, typer.Option(help="The address to listen on. The default serves only this computer.")
    ] = "127.0.0.1",
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Do not open a browser window.")
    ] = False,
) -> None:
    """Forecast in a browser window."""
    if find_spec("shiny") is None:
        tell('The app needs Shiny. Install it with: pip install "salmon-reportgen[app]"', "Error")
        raise typer.Exit(FAILED)
    import_module("reportgen.app").serve(host, port, not no_browser)
