"""The files that she takes away. They are written as the command line writes them."""

import logging
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from logging.handlers import BufferingHandler
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from reportgen.app.project.desk import loaded
from reportgen.app.project.model import Project
from reportgen.app.project.parcels import packed, zipped
from reportgen.config import Recipe
from reportgen.parallel.workers import spread
from reportgen.record.briefing.package import Package
from reportgen.record.briefing.sources import Sources
from reportgen.rendering.stock import default_directory
from reportgen.storage.files import BRIEFING_STEM, RESULT_NAME, SLIDES_NAME, WORKBOOK_NAME
from runsize.errors import InputError
from runsize.progress import Progress
from runsize.reading.starter import write_starter
from runsize.result.storage import AnyResult, result_bytes

Value = TypeVar("Value")

MOST_WARNINGS = 10_000
_ONE_OF_ITS_KIND = {"xlsx": Path(WORKBOOK_NAME).stem, "pptx": Path(SLIDES_NAME).stem}


@dataclass(frozen=True)
class Download:
    name: str
    content: bytes = field(repr=False)


def with_warnings(
    task: Callable[..., Value], *arguments: Any, progress: Progress
) -> tuple[Value, list[str]]:
    """With what the writers would have said on a terminal, such as a letter that no font has."""
    logger, handler = logging.getLogger("reportgen"), BufferingHandler(MOST_WARNINGS)
    logger.addHandler(handler)
    try:
        value = task(*arguments, progress=progress)
        return value, list(dict.fromkeys(record.getMessage() for record in handler.buffer))
    finally:
        logger.removeHandler(handler)


def starter_file(progress: Progress) -> Download:
    with TemporaryDirectory() as folder:
        write_starter(path := Path(folder) / "returns.xlsx")
        return Download(path.name, path.read_bytes())


def report_file(
    result: AnyResult, look: Recipe, report: str, format: str, progress: Progress
) -> Download:
    output = look.output.model_copy(update={"reports": (report,), "formats": (format,)})
    with TemporaryDirectory() as folder:
        output.write(look.present(result), Path(folder), progress, save=False)
        return _one(default_directory(result).name, _files(Path(folder), f"*.{format}"))


def result_file(result: AnyResult, look: Recipe, progress: Progress) -> Download:
    return _one(default_directory(result).name, {RESULT_NAME: result_bytes(look.present(result))})


def project_file(project: Project, file: Path, progress: Progress) -> Download:
    return Download(f"{file.parent.name}-project.zip", zipped(packed(project, file)))


def every_file(
    result: AnyResult, look: Recipe, report: str, project: Project, file: Path, progress: Progress
) -> Download:
    """The project, and beside it the reports that its config asks for and the one in view."""
    reports = tuple(dict.fromkeys(r for r in (*look.output.reports, report) if r != "none"))
    output, place = look.output.model_copy(update={"reports": reports}), default_directory(result)
    with TemporaryDirectory() as folder:
        output.write(look.present(result), Path(folder) / place.name, progress)
        return Download(f"{place.name}.zip", zipped(packed(project, file) | _files(Path(folder))))


def briefing_file(
    project: Project, file: Path, stem: str, format: str, progress: Progress
) -> Download:
    with TemporaryDirectory() as folder:
        brief(project, file, Path(folder), progress, report="none", format=format)
        files = _files(Path(folder), f"{_ONE_OF_ITS_KIND.get(format, stem)}*.{format}", deep=False)
    if not files:
        raise InputError("A region’s memo needs a group. Put its stocks in one, in Region.")
    return _one(file.parent.name, files)


def briefing_folder(project: Project, file: Path, progress: Progress) -> Download:
    """The whole folder, in which the command that the briefing prints makes it again."""
    with TemporaryDirectory() as folder:
        brief(project, file, Path(folder), progress)
        return Download(f"{file.parent.name}-{BRIEFING_STEM}.zip", zipped(_files(Path(folder))))


def brief(project: Project, file: Path, folder: Path, progress: Progress, **flags: Any) -> None:
    """As `reportgen brief` does. Its stocks still find what was published in the project."""
    config = loaded(project, file, **flags)
    shared = replace(
        config.shared, output=config.shared.output.model_copy(update={"output": folder})
    )
    package = Package(Sources.of(replace(config, shared=shared), [], with_project=True))
    stocks = package.stock_folders
    with closing(package.do_stocks(partial(spread, workers=1))) as outcomes:
        for done, stock in enumerate(stocks):
            progress(stock.label, done, len(stocks) + 1)
            next(outcomes)
    progress("Writing the briefing", len(stocks), len(stocks) + 1)
    if not package.finish():
        raise InputError("No stock could be forecast, so there is no briefing.")
    if package.shortfall:
        raise package.shortfall


def _files(folder: Path, pattern: str = "*", *, deep: bool = True) -> dict[str, bytes]:
    found = sorted(folder.rglob(pattern) if deep else folder.glob(pattern))
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in found if p.is_file()}


def _one(prefix: str, files: Mapping[str, bytes]) -> Download:
    """All land in one Downloads folder, so each bears its subject. Two languages are zipped."""
    (name, content), *others = files.items()
    if others:
        return Download(f"{prefix}-{min(files, key=len).replace('.', '-')}.zip", zipped(files))
    return Download(f"{prefix}-{name}", content)
