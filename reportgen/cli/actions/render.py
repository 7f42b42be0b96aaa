"""The work of `render`."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from reportgen.cli.batch import Batch
from reportgen.cli.saving import Saved, save_reports
from reportgen.config import Config, Output
from reportgen.parallel.workers import cores_each, worker_count
from reportgen.storage.archive import open_either, saved_results
from reportgen.storage.files import REPORTS, RESULT_NAME
from reportgen.storage.folders import Folders
from reportgen.storage.latest import show_latest
from reportgen.storage.published import COPIES, editions
from runsize.errors import InputError
from runsize.progress import Progress
from runsize.result.result import Result
from runsize.result.storage import AnyResult
from runsize.result.update import Update


@dataclass(frozen=True)
class _Job:
    result: AnyResult
    output: Output
    folder: Path
    save: bool


def render_sources(config: Config, sources: Sequence[Path], output: Path | None) -> None:
    paths = list(dict.fromkeys(path for source in sources for path in _results_in(source)))
    workers = worker_count(config.project.jobs, len(paths))
    batch = Batch([str(path) for path in paths], workers)
    do = partial(_do, cores_each(config.project.jobs, workers))
    for saved in batch.outcomes(do, _jobs(config, paths, output)):
        saved.announce()
        if saved.shortfall:
            batch.fail(saved.shortfall)
    batch.finish()


def _results_in(source: Path) -> list[Path]:
    if not source.is_dir():
        return [source]
    if found := saved_results(source, of_any_kind=True):
        return found
    text = "The folder holds no result.json, and no PDF that reportgen wrote."
    raise InputError(text, file=str(source))


def _jobs(
    config: Config, paths: Sequence[Path], output: Path | None
) -> Iterator[_Job | InputError]:
    """Results are opened one at a time, so that a large archive need not fit in memory."""
    folders = Folders()
    sharing = Counter(output or path.parent for path in paths)
    for path in paths:
        try:
            saved = open_either(path)
        except InputError as error:
            yield error
            continue
        recipe = config.recipe_of(saved) if isinstance(saved, Result) else config.shared
        result, place = recipe.present(saved), output or path.parent
        alone = sharing[place] == 1 and bool(output or not _holds_another(place, saved))
        day = result.settings.as_of if isinstance(result, Update) else None
        folder = folders.choose(place, result.name, result.year, alone=alone, day=day)
        if editions(folder) and not _holds_another(folder, saved):
            show_latest(folder, only_missing=True)
            folder /= COPIES
        # The result beside the reports must be the one that gives them again.
        save = path.suffix.lower() == ".pdf" or result != saved or _holds_another(folder, saved)
        save = save or (folder.name == COPIES and (folder / RESULT_NAME).exists())
        yield _Job(result, _with_own_report(recipe.output, path), folder, save)


def _holds_another(folder: Path, result: AnyResult) -> bool:
    """Whether the folder's result.json is of some other forecast."""
    try:
        there = open_either(folder / RESULT_NAME)
    except InputError:
        return False
    if isinstance(there, Result) and isinstance(result, Result):
        return (there.stock, there.settings) != (result.stock, result.settings)
    if isinstance(there, Update) and isinstance(result, Update):
        return (there.daily, there.settings) != (result.daily, result.settings)
    return type(there) is not type(result) or getattr(there, "stocks", None) != getattr(
        result, "stocks", None
    )


def _with_own_report(output: Output, source: Path) -> Output:
    """From the memo's PDF, the memo comes back too."""
    if source.stem == REPORTS["memo"] and "reports" not in output.model_fields_set:
        return output.model_copy(update={"reports": (*output.reports, "memo")})
    return output


def _do(jobs: int, job: _Job | InputError, progress: Progress | None) -> Saved:
    if isinstance(job, InputError):
        raise job
    return save_reports(job.result, job.output, job.folder, progress, jobs=jobs, save=job.save)
