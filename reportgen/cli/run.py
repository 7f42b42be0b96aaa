"""`reportgen run` and `reportgen forecast`."""

from pathlib import Path
from typing import Annotated

import typer

from reportgen.cli.flags import (
    FORECASTING,
    GENERAL,
    LOOK,
    RENDERING,
    DataFiles,
    Flags,
    output_option,
    takes,
)


@takes(GENERAL, *FORECASTING, *RENDERING)
def run(
    flags: Flags,
    data: DataFiles = None,
    output: Annotated[
        Path | None, output_option("DIR", "The folder to write. Default: reports/<stock>-<year>.")
    ] = None,
) -> None:
    """Forecast, save the result and write the reports.

    Each stock of a file of several gets a folder of its own, unless --stock picks one.
    """
    from reportgen.cli.forecasting import run_stocks

    run_stocks(flags.config_for(data, output=output), data)


@takes(GENERAL, *FORECASTING, LOOK)
def forecast(
    flags: Flags,
    data: DataFiles = None,
    output: Annotated[
        str | None,
        output_option(
            "RESULT",
            "The file to save, or a folder for several. Default: "
            "reports/<stock>-<year>/result.json.",
        ),
    ] = None,
    csv: Annotated[
        str | None,
        typer.Option(
            metavar="TABLE",
            help="Print a table: forecasts, hindcasts, measures, ranks, weights or profile. "
            "Nothing is then saved without -o.",
        ),
    ] = None,
) -> None:
    """Forecast without writing reports."""
    from reportgen.cli.forecasting import forecast_stocks

    config = flags.config_for(data, output=Path(output) if output else None, csv=csv)
    forecast_stocks(config, data, output)
