"""`reportgen backtest`."""

from typing import Annotated

import typer

from reportgen.cli.flags import (
    CLUSTER,
    DAILY,
    DAILY_READING,
    FORECASTING,
    GENERAL,
    DataFiles,
    Flags,
    takes,
)
from runsize.errors import InputError


@takes(GENERAL, CLUSTER, *FORECASTING, DAILY)
def backtest(
    flags: Flags,
    data: DataFiles = None,
    last: Annotated[
        str | None,
        typer.Option(metavar="N", help="How many past years. Default: 10."),
    ] = None,
    in_season: Annotated[
        bool,
        typer.Option(
            "--in-season", help="Test the in-season update, on every day of daily counts."
        ),
    ] = False,
    totals: Annotated[
        bool, typer.Option("--totals", help="Print each group's total, in place of the stocks.")
    ] = False,
) -> None:
    """Show what the forecast would have been in past years.

    The table goes to standard output as CSV, and a summary to the terminal. If it is stopped, the
    same command carries on from the last stock that was done.
    """
    _refuse_unused(flags, in_season)
    if in_season and totals:
        raise InputError("--totals has no effect with --in-season. Leave it out.")
    if in_season:
        from reportgen.cli.actions.update import backtest_seasons

        backtest_seasons(flags.config_for(data, last=last), data)
    else:
        from reportgen.cli.actions.backtest import backtest_stocks

        backtest_stocks(flags.config_for(data, last=last), data, totals)


def _refuse_unused(flags: Flags, in_season: bool) -> None:
    """A flag of the other kind of backtest would silently do nothing."""
    daily = {flag.name for flag in DAILY.flags}
    of_both = {flag.name for panel in (GENERAL, DAILY_READING) for flag in panel.flags}
    for name in (name.replace("_", "-") for name in flags.typed):
        if in_season and name not in daily | of_both:
            raise InputError(f"--{name} has no effect with --in-season. Leave it out.")
        if not in_season and name in daily:
            raise InputError(f"--{name} is for daily counts. Add --in-season, or leave it out.")
