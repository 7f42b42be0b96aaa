"""`reportgen brief`."""

from pathlib import Path
from typing import Annotated

import typer

from reportgen.cli.flags import (
    CLUSTER,
    FORECASTING,
    GENERAL,
    RENDERING,
    Flags,
    output_option,
    takes,
)


@takes(GENERAL, CLUSTER, *FORECASTING, *RENDERING)
def brief(
    flags: Flags,
    sources: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="SOURCE",
            help="Data files, saved results, reports' PDFs, folders of those, or a project config.",
        ),
    ] = None,
    output: Annotated[
        Path | None, output_option("DIR", "The folder to write. Default: reports/briefing-<year>.")
    ] = None,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The briefing's title.")] = None,
) -> None:
    """Write one briefing on many stocks.

    Each stock also gets a folder, with its result and reports. A second run redoes only what has
    changed. A stock that fails is listed, and the rest go on.
    """
    from reportgen.cli.actions.brief import brief_sources

    brief_sources(flags, sources or [], output, title)
