"""`reportgen backtest`."""

import sys
from collections.abc import Sequence
from dataclasses import astuple
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from reportgen.cli.flags import CLUSTER, FORECASTING, DataFiles, Flags, takes
from reportgen.cli.spreading import compiling_first
from reportgen.cli.terminal import show_table, tell
from reportgen.progress import Progress

if TYPE_CHECKING:
    from reportgen.cli.batch import Task
    from runsize.backtesting import Backtest, BacktestRow

_BACKTESTS_TO_REPAY_A_WORKER = 2


@takes(CLUSTER, *FORECASTING)
def backtest(
    flags: Flags,
    data: DataFiles = None,
    last: Annotated[
        str | None,
        typer.Option(metavar="N", help="How many past years. Default: 10."),
    ] = None,
) -> None:
    """Show what the forecast would have been in past years.

    The table goes to standard output as CSV, and a summary to the terminal.
    """
    from reportgen.cli.batch import Batch, Task, read_tasks
    from reportgen.cli.csv_output import print_csv
    from reportgen.portable import without_paths
    from reportgen.workers import worker_count
    from runsize.backtesting import BACKTEST_COLUMNS

    config = flags.config(last=last)
    tasks = [Task(without_paths(task.recipe), task.stock) for task in read_tasks(config, data)]
    scheduler = config.project.scheduler
    workers = worker_count(config.project.jobs, len(tasks), _BACKTESTS_TO_REPAY_A_WORKER)
    batch = Batch([task.stock.name for task in tasks], workers, scheduler)
    by_stock: list[list[BacktestRow]] = []
    with compiling_first([task.recipe for task in tasks], workers, scheduler):
        for test in batch.outcomes(partial(_backtest, config.project.last), tasks):
            for year, why in sorted(test.skipped.items()):
                tell(f"{test.rows[0].stock}: {year} is left out. {why}", "Note")
            print_csv([*([] if by_stock else [BACKTEST_COLUMNS]), *map(astuple, test.rows)])
            by_stock.append(test.rows)
    if by_stock:
        _summarise(by_stock)
    batch.finish()


def _backtest(last: int, task: "Task", progress: Progress | None) -> "Backtest":
    from runsize.backtesting import run_backtest

    return run_backtest(task.stock, last, task.recipe.settings, progress)


def _summarise(by_stock: Sequence[Sequence["BacktestRow"]]) -> None:
    lines = [_line(rows[0].stock, rows) for rows in by_stock]
    if several := len(by_stock) > 1:
        lines.append(_line("All", [row for rows in by_stock for row in rows]))
    header = ("Stock", "Years", "MAPE", "Log error", "Bias", "In 50%", "In 80%", "Pinball")
    tell()
    show_table(header, lines, "lrrrrrrr", total=several, stream=sys.stderr)
    tell()
    tell("  Log error is the mean size of log(forecast / run), and bias is its mean.")
    tell("  In 50% and In 80% are the shares of runs that fell inside those ranges.")


def _line(name: str, rows: Sequence["BacktestRow"]) -> tuple[str, ...]:
    from reportgen.numbers import decimal, percent, signed
    from runsize.backtesting import skill

    score = skill(rows)
    return (
        *(name, str(score.years), percent(score.mape, 1)),
        *(decimal(score.mean_absolute_log_error, 3), signed(decimal(score.mean_log_error, 3))),
        *(percent(score.inside_50), percent(score.inside_80), decimal(score.pinball, 3)),
    )
