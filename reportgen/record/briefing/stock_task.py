"""One stock's work. It can be done on any computer: data go in, and bytes come back."""

import gc
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from reportgen.config import Output, Recipe
from reportgen.document.blocks import Block
from reportgen.document.languages import chosen_languages
from reportgen.parallel.workers import attempt
from reportgen.record.briefing.entries import Refusal
from reportgen.rendering.briefing.stock_page import page_in
from reportgen.storage.files import OutputError
from runsize.result.abridging import abridged
from runsize.result.result import Result
from runsize.schema.presentation import Presentation
from runsize.stock.stock import Stock


@dataclass(frozen=True)
class StockTask:
    label: str
    recipe: Recipe
    """It names no file."""
    subject: Stock | Result
    needs_reports: bool
    shared_paragraphs: Mapping[str, str]
    languages: tuple[str, ...] = ("en",)
    """Those of the briefing."""


@dataclass(frozen=True)
class StockOutput:
    abridged: Result
    pages: Mapping[str, tuple[Block, ...]]
    """Its page of the briefing, by the name of the language."""
    look: Presentation
    files: Mapping[str, bytes] = field(default_factory=dict)
    shortfall: OutputError | None = None
    """Why some files are missing: WeasyPrint was asked for, and cannot load."""


def do_task(task: StockTask | Refusal) -> StockOutput | Refusal:
    """Whatever goes wrong with one stock comes back as its refusal, so that the rest go on."""
    if isinstance(task, Refusal):
        return task
    # The last stock's templates hold its result in cycles, and the command seldom collects those.
    gc.collect(0)
    outcome = attempt(_output, task)
    if isinstance(outcome, Exception):
        return Refusal(task.label, outcome, task.recipe.group)
    return outcome


def _output(task: StockTask) -> StockOutput:
    recipe, subject = task.recipe, task.subject
    result = subject if isinstance(subject, Result) else recipe.forecast(subject)
    brief = abridged(result)
    pages = {
        each.name: page_in(each, result, task.label, task.shared_paragraphs)
        for each in chosen_languages(task.languages)
    }
    if not task.needs_reports:
        return StockOutput(brief, pages, result.presentation)
    return StockOutput(brief, pages, result.presentation, *_reports(result, recipe.output))


def _reports(result: Result, output: Output) -> tuple[dict[str, bytes], OutputError | None]:
    with TemporaryDirectory() as folder:
        try:
            paths, shortfall = output.write(result, Path(folder)), None
        except OutputError as error:
            if not error.written:
                raise
            paths, shortfall = list(error.written), OutputError(str(error))
        return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}, shortfall
