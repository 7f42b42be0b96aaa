"""`reportgen update`."""

from pathlib import Path
from typing import Annotated

import typer

from reportgen.cli.flags import (
    DAILY,
    DAILY_READING,
    FILES,
    GENERAL,
    HARVEST,
    LOOK,
    RANGES,
    Flag,
    Flags,
    Panel,
    output_option,
    takes,
)

_UPDATE = Panel(
    "The update",
    Flag("preseason", "RESULT", "A saved forecast. Default: one from the yearly totals.", Path),
    Flag("counted-share", "SHARE", "The share of the preseason run that is counted, if not all."),
    Flag("as-of", "DATE", "Use the counts up to this day, as in 2026-06-21. Default: the last."),
)


@takes(
    GENERAL,
    _UPDATE,
    DAILY,
    DAILY_READING,
    RANGES.only("level", "goal", "goal-upper"),
    HARVEST,
    FILES.without("report"),
    LOOK.without("all-models"),
)
def update(
    flags: Flags,
    daily: Annotated[
        Path | None,
        typer.Argument(
            metavar="DAILY", help="Daily counts of this and past years. Default: the config's data."
        ),
    ] = None,
    output: Annotated[
        Path | None, output_option("DIR", "The folder to write. Default: reports/<stock>-<date>.")
    ] = None,
) -> None:
    """Update the forecast during the run, from daily counts."""
    from reportgen.cli.actions.update import update_runs

    data = [daily] if daily else None
    update_runs(flags.config_for(data, output=output), data)
