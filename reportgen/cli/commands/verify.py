"""`reportgen verify`."""

from pathlib import Path
from typing import Annotated

import typer

from reportgen.cli.flags import GENERAL, JOBS, Flags, Panel, takes


@takes(Panel(GENERAL.title, JOBS))
def verify(
    flags: Flags,
    source: Annotated[
        Path,
        typer.Argument(
            metavar="RESULT", help="A result.json, a report's PDF, or a folder of any number."
        ),
    ],
) -> None:
    """Recompute a result from the data inside it, and compare.

    A folder is checked whole, with its published files. It exits 0 if all agree, and 1 if not.
    """
    from reportgen.cli.actions.verify import verify_source

    verify_source(source, flags.config().project.jobs)
