"""One stock's work. It can be done on any computer: data go in, and bytes come back."""

import gc
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from reportgen.config import Output, Recipe
from reportgen.document.gallery import Gallery
from reportgen.facts.briefing.summary import Summary
from reportgen.parallel.workers import attempt
from reportgen.record.briefing.entries import Refusal
from reportgen.storage.files import OutputError
from runsize.result.result import Result
from runsize.schema.presentation import Presentation
from runsize.stock.stock import Stock


@dataclass(frozen=True)
class Order:
    label: str
    recipe: Recipe
    """It names no file."""
    subject: Stock | Result
    needs_reports: bool
    shared_paragraphs: Mapping[str, str]


@dataclass(frozen=True)
class Delivery:
    summary: Summary
    look: Presentation
    files: Mapping[str, bytes] = field(default_factory=dict)
    shortfall: OutputError | None = None
    """Why some files are missing: without Pango there are no PDFs."""


def fulfil(order: Order | Refusal) -> Delivery | Refusal:
    """Whatever goes wrong with one stock comes back as its refusal, so that the rest go on."""
    if isinstance(order, Refusal):
        return order
    # The last stock's templates hold its result in cycles, and the command seldom collects those.
    gc.collect(0)
    outcome = attempt(_delivery, order)
    if isinstance(outcome, Exception):
        return Refusal(order.label, outcome, order.recipe.group)
    return outcome


def _delivery(order: Order) -> Delivery:
    recipe, subject = order.recipe, order.subject
    result = subject if isinstance(subject, Result) else recipe.forecast(subject)
    summary = Summary.of(result, order.label, recipe.group, order.shared_paragraphs, Gallery())
    if not order.needs_reports:
        return Delivery(summary, result.presentation)
    return Delivery(summary, result.presentation, *_reports(result, recipe.output))


def _reports(result: Result, output: Output) -> tuple[dict[str, bytes], OutputError | None]:
    with TemporaryDirectory() as folder:
        try:
            paths, shortfall = output.write(result, Path(folder)), None
        except OutputError as error:
            if not error.written:
                raise
            paths, shortfall = list(error.written), OutputError(str(error))
        return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}, shortfall
