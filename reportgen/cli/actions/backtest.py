"""The work of `backtest`."""

import sys
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Self

from reportgen.cli.batch import Batch, Task, read_tasks
from reportgen.cli.checkpoints import Checkpoint, clear
from reportgen.cli.csv_output import print_csv
from reportgen.cli.terminal import show_table, tell
from reportgen.cli.totals import backtests_of_totals, check_backtest_of_totals
from reportgen.cli.worker_choice import compiling_first
from reportgen.config import Config
from reportgen.language.language import ENGLISH
from reportgen.parallel.workers import worker_count
from runsize.assembly.backtesting import (
    BACKTEST_COLUMNS,
    Backtest,
    BacktestRow,
    run_backtest,
    skill,
)
from runsize.progress import Progress
from runsize.settings import Settings
from runsize.stock.stock import Stock

_BACKTESTS_TO_REPAY_A_WORKER = 2


@dataclass(frozen=True)
class _Job:
    stock: Stock
    settings: Settings
    last: int
    for_totals: bool
    checkpoint: Checkpoint
    done: Backtest | None
    """By an earlier run that was stopped."""

    @classmethod
    def of(cls, task: Task, last: int, for_totals: bool) -> Self:
        checkpoint = Checkpoint.of(task.stock, task.recipe.settings, last, for_totals)
        return cls(
            task.stock, task.recipe.settings, last, for_totals, checkpoint, checkpoint.load()
        )


def backtest_stocks(config: Config, data: Sequence[Path] | None, totals: bool = False) -> None:
    with read_tasks(config, data, needs_all=totals) as tasks:
        if totals:
            check_backtest_of_totals(config, tasks, is_whole=not data)
        _backtest(config, tasks, totals)


def _backtest(config: Config, tasks: list[Task], totals: bool) -> None:
    project = config.project
    stock_jobs = [_Job.of(task, project.last, totals) for task in tasks]
    to_do = [task.recipe for task, job in zip(tasks, stock_jobs, strict=True) if not job.done]
    if done := len(stock_jobs) - len(to_do):
        tell(f"Carrying on a backtest that was stopped after {done} of {len(stock_jobs)}.", "Note")
    workers = worker_count(project.jobs, len(to_do), _BACKTESTS_TO_REPAY_A_WORKER)
    batch = Batch([job.stock.name for job in stock_jobs], workers, project.scheduler)
    tests: dict[int, Backtest] = {}
    with compiling_first(to_do, workers, project.scheduler):
        for checkpoint, test in batch.outcomes(_do, stock_jobs):
            if batch.is_several:
                checkpoint.save(test)
            for year, why in sorted(test.skipped.items()):
                tell(f"{test.rows[0].stock}: {year} is left out. {why}", "Note")
            if not totals:
                print_csv([*([] if tests else [BACKTEST_COLUMNS]), *map(astuple, test.rows)])
            tests[batch.position] = test
    series = backtests_of_totals(tasks, tests) if totals else [t.rows for t in tests.values()]
    if totals:
        print_csv([BACKTEST_COLUMNS, *(astuple(row) for rows in series for row in rows)])
    clear(job.checkpoint for job in stock_jobs)
    if series:
        _summarise(series, with_all=not totals)
    batch.finish()


def _do(job: _Job, progress: Progress | None) -> tuple[Checkpoint, Backtest]:
    test = job.done or run_backtest(
        job.stock, job.last, job.settings, progress, for_totals=job.for_totals
    )
    return job.checkpoint, test


def _summarise(by_stock: Sequence[Sequence[BacktestRow]], with_all: bool) -> None:
    lines = [_line(rows[0].stock, rows) for rows in by_stock]
    if several := with_all and len(by_stock) > 1:
        lines.append(_line("All", [row for rows in by_stock for row in rows]))
    header = ("Stock", "Years", "MAPE", "Log error", "Bias", "In 50%", "In 80%", "Pinball")
    tell()
    show_table(header, lines, "lrrrrrrr", total=several, stream=sys.stderr)
    tell()
    tell("  Log error is the mean size of log(forecast / run), and bias is its mean.")
    tell("  In 50% and In 80% are the shares of runs that fell inside those ranges.")
    tell("  Pinball scores all five percentiles, as a share of the run. Lower is better.")


def _line(name: str, rows: Sequence[BacktestRow]) -> tuple[str, ...]:
    score = skill(rows)
    return (
        *(name, str(score.years), ENGLISH.percent(score.mape, 1)),
        *(
            ENGLISH.decimal(score.mean_absolute_log_error, 3),
            ENGLISH.signed(ENGLISH.decimal(score.mean_log_error, 3)),
        ),
        *(
            ENGLISH.percent(score.inside_50),
            ENGLISH.percent(score.inside_80),
            ENGLISH.decimal(score.pinball, 3),
        ),
    )
