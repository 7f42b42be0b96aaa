"""`reportgen run` and `reportgen forecast`."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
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

_RUNS_TO_REPAY_A_WORKER = 1
_FORECASTS_TO_REPAY_A_WORKER = 3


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
    with _head_start(flags, data, _RUNS_TO_REPAY_A_WORKER):
        from reportgen.cli.actions.run import run_stocks

        run_stocks(flags.config_for(data, output=output), data, _RUNS_TO_REPAY_A_WORKER)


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
            help="Print a table: forecasts, hindcasts, measures, ranks, weights, drivers, profile, "
            "advice, decisions, or a project's totals or total-hindcasts. "
            "Nothing is then saved without -o.",
        ),
    ] = None,
) -> None:
    """Forecast without writing reports."""
    with _head_start(flags, data, _FORECASTS_TO_REPAY_A_WORKER):
        from reportgen.cli.actions.run import forecast_stocks

        config = flags.config_for(data, output=Path(output) if output else None, csv=csv)
        forecast_stocks(config, data, output, _FORECASTS_TO_REPAY_A_WORKER)


def _head_start(
    flags: Flags, data: Sequence[Path] | None, to_repay_a_worker: int
) -> AbstractContextManager[None]:
    """Before anything is read, it guesses that each file holds one stock."""
    from reportgen.parallel.workers import head_start, worker_count

    jobs = str(flags.typed.get("jobs", ""))
    if not jobs.isdecimal() and (jobs or flags.config_file):
        return nullcontext()
    workers = worker_count(int(jobs or 0), len(data or ()), to_repay_a_worker)
    return head_start(workers, ("reportgen.cli.actions.run", "runsize.assembly.forecasting"))
