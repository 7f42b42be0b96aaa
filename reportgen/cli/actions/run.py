"""The work of `run` and `forecast`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.cli.batch import Batch, Task, read_tasks
from reportgen.cli.csv_output import print_csv
from reportgen.cli.headline import show_headline
from reportgen.cli.saving import Saved, save_reports, save_result
from reportgen.cli.terminal import tell_notes
from reportgen.cli.worker_choice import compiling_first
from reportgen.config import Config
from reportgen.parallel.workers import cores_each, worker_count
from reportgen.storage.files import RESULT_NAME
from reportgen.storage.folders import Folders, require_folder
from reportgen.storage.published import refuse_if_published
from runsize.errors import InputError
from runsize.progress import Progress
from runsize.result.region_tidy import REGION_TABLES
from runsize.result.result import Result
from runsize.result.tidy import tidy_table

if TYPE_CHECKING:
    from reportgen.cli.totals import RegionOfTasks

_NOT_RESULTS = (
    ".csv",
    ".tsv",
    ".txt",
    ".xlsx",
    ".xlsm",
    ".xls",
    ".xlsb",
    ".ods",
    ".toml",
    ".docx",
    ".pdf",
)


@dataclass(frozen=True)
class _Job:
    task: Task
    folder: Path | None = None
    """For the result and the reports."""
    file: Path | None = None
    """For the result alone."""


def run_stocks(config: Config, data: Sequence[Path] | None, to_repay_a_worker: int) -> None:
    with read_tasks(config, data) as tasks:
        for task in tasks:
            task.recipe.check_reports()
        folders = map(require_folder, _folders(tasks))
        stock_jobs = [_Job(task, folder) for task, folder in zip(tasks, folders, strict=True)]
        for job in stock_jobs:
            refuse_if_published(job.folder or Path())
        _carry_out(stock_jobs, config.project.jobs, None, to_repay_a_worker)


def forecast_stocks(
    config: Config, data: Sequence[Path] | None, typed_output: str | None, to_repay_a_worker: int
) -> None:
    table = config.project.csv
    # A region's total must not pass for whole without one of its stocks.
    with read_tasks(config, data, needs_all=table in REGION_TABLES) as tasks:
        stock_jobs = _forecasting_jobs(tasks, typed_output, table)
        region = None
        if table in REGION_TABLES:
            from reportgen.cli.totals import RegionOfTasks, require_groups

            if table == "totals":
                require_groups(tasks)
            region = RegionOfTasks(config, tasks, is_whole=not data)
        _carry_out(stock_jobs, config.project.jobs, table, to_repay_a_worker, region)


def _forecasting_jobs(tasks: list[Task], typed_output: str | None, table: str | None) -> list[_Job]:
    if table and not typed_output:
        return [_Job(task) for task in tasks]
    is_file = _names_a_file(typed_output, len(tasks))
    return [
        _Job(task, file=place if is_file else place / RESULT_NAME)
        for task, place in zip(tasks, _folders(tasks), strict=True)
    ]


def _names_a_file(typed: str | None, stocks: int) -> bool:
    if not typed or typed.endswith(("/", "\\")) or Path(typed).is_dir():
        return False
    suffix = Path(typed).suffix.lower()
    if suffix in _NOT_RESULTS:
        raise InputError(
            f"-o saves the result, and '{typed}' is named like a data file or a report. Use a name "
            "such as result.json. To save a table, end the command with: --csv TABLE > table.csv"
        )
    is_json = suffix == ".json"
    if stocks > 1 and is_json and "{stock}" not in typed:
        raise InputError(
            f"There are {stocks} stocks, and a result holds one. Give -o a folder, or choose a "
            "stock with --stock."
        )
    return is_json or stocks == 1


def _folders(tasks: Sequence[Task]) -> Iterator[Path]:
    folders = Folders()
    outputs = [task.recipe.output.output for task in tasks]
    for task, output in zip(tasks, outputs, strict=True):
        alone = outputs.count(output) == 1
        yield folders.choose(output, task.stock.name, task.stock.year, alone=alone)


def _carry_out(
    stock_jobs: Sequence[_Job],
    jobs: int | None,
    table: str | None,
    to_repay_a_worker: int,
    region: "RegionOfTasks | None" = None,
) -> None:
    workers = worker_count(jobs, len(stock_jobs), to_repay_a_worker)
    do = partial(_do, cores_each(jobs, workers))
    batch = Batch([job.task.stock.name for job in stock_jobs], workers)
    with compiling_first([job.task.recipe for job in stock_jobs], workers):
        for position, (result, saved) in enumerate(batch.outcomes(do, stock_jobs)):
            tell_notes(result.notes, result.stock.name if batch.is_several else None)
            if region:
                region.keep(batch.position, result)
            elif table:
                tidy = tidy_table(result, table)
                print_csv(tidy.rows if position else [tidy.columns, *tidy.rows])
            else:
                show_headline(result)
            if saved:
                saved.announce(on_stdout=not table)
            if saved and saved.shortfall:
                batch.fail(saved.shortfall)
    if region and table:
        region.print_table(table)
    batch.finish()


def _do(jobs: int, job: _Job, progress: Progress | None) -> tuple[Result, Saved | None]:
    recipe = job.task.recipe
    result = recipe.forecast(job.task.stock, progress, jobs)
    if job.folder:
        return result, save_reports(result, recipe.output, job.folder, progress, jobs=jobs)
    return result, save_result(result, job.file) if job.file else None
