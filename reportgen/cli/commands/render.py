"""`reportgen render`."""

from pathlib import Path
from typing import Annotated

import typer

from reportgen.cli.flags import GENERAL, RENDERING, Flags, output_option, takes


@takes(GENERAL, *RENDERING)
def render(
    flags: Flags,
    sources: Annotated[
        list[Path],
        typer.Argument(
            metavar="RESULT", help="A result.json, a report's PDF, or a folder of old results."
        ),
    ],
    output: Annotated[
        Path | None, output_option("DIR", "The folder to write. Default: beside the result.")
    ] = None,
) -> None:
    """Write the reports from a saved result.

    It needs no data file and changes no number. --config gives an old result a new look.
    """
    from reportgen.cli.actions.render import render_sources

    render_sources(flags.config(check_models=False), sources, output)
