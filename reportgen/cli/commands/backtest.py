"""`reportgen backtest`."""

from typing import Annotated

import typer

from reportgen.cli.flags import CLUSTER, FORECASTING, GENERAL, DataFiles, Flags, takes


@takes(GENERAL, CLUSTER, *FORECASTING)
def backtest(
    flags: Flags,
    data: DataFiles = None,
    last: Annotated[
        str | None,
        typer.Option(metavar="N", help="How many past years. Default: 10."),
    ] = None,
) -> None:
    """Show what the forecast would have been in past years.

    The table goes to standard output as CSV, and a summary to the terminal. If it is stopped, the
    same command carries on from the last stock that was done.
    """
    from reportgen.cli.actions.backtest import backtest_stocks

    backtest_stocks(flags.config_for(data, last=last), data)
