"""One stock's folder in a package: what in it can be used again, and putting in what is new."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Literal

from reportgen.config import Recipe
from reportgen.config.portable import without_paths
from reportgen.record.briefing.entries import Entry
from reportgen.record.briefing.ledger import STOCK_LEDGER, Ledger, reports_digest
from reportgen.record.briefing.stock_task import StockOutput, StockTask
from reportgen.storage.archive import open_result
from reportgen.storage.digests import digest, forecast_digest
from reportgen.storage.files import RESULT_NAME, write_files
from runsize.assembly.provenance import report_date
from runsize.result.result import Result
from runsize.result.storage import result_bytes
from runsize.schema.data import StockData
from runsize.schema.presentation import Presentation
from runsize.stock.stock import Stock

Work = Literal["forecast", "rendered", "reused"]


class StockFolder:
    def __init__(self, entry: Entry, label: str, path: Path) -> None:
        self.entry = entry
        self.label = label
        self.path = path
        self.work: Work = "forecast"
        self.ledger = Ledger()

    def task(self, shared_paragraphs: Mapping[str, str]) -> StockTask:
        """Raises InputError if a file that the stock needs cannot be read."""
        recipe, source = self.entry.recipe, self.entry.source
        self.ledger = self._trusted_ledger()
        subject: Stock | Result
        if isinstance(source, Path):
            subject = recipe.present(open_result(source))
            if self.ledger.result != digest(result_bytes(subject)):
                self.ledger = Ledger()
            recipe = without_paths(recipe)
        else:
            recipe, stock = recipe.resolved(source)
            recipe, subject = self._forecast_or_reuse(without_paths(recipe), stock)
        if isinstance(subject, Result):
            wanted = reports_digest(digest(result_bytes(subject)), recipe.output)
            self.work = "reused" if self.ledger.vouches_for(wanted, self.path) else "rendered"
        return StockTask(self.label, recipe, subject, self.work != "reused", shared_paragraphs)

    def put(self, made: StockOutput) -> None:
        if not made.files:
            return
        write_files(self.path, made.files)
        result = digest(made.files[RESULT_NAME])
        reports = "" if made.shortfall else reports_digest(result, self.entry.recipe.output)
        saved = {"result": result, "reports": reports, "files": tuple(made.files)}
        self.ledger = self.ledger.model_copy(update=saved)
        self.ledger.write(self.path / STOCK_LEDGER)

    def _trusted_ledger(self) -> Ledger:
        """It says nothing of a result that has since been changed or replaced."""
        ledger = Ledger.read(self.path / STOCK_LEDGER)
        try:
            content = (self.path / RESULT_NAME).read_bytes()
        except OSError:
            return Ledger()
        return ledger if ledger.result == digest(content) else Ledger()

    def _forecast_or_reuse(self, recipe: Recipe, stock: Stock) -> tuple[Recipe, Stock | Result]:
        wanted = forecast_digest(stock, recipe.settings)
        is_known = self.ledger.forecast == wanted
        # The date is settled here, because a worker's clock and environment may differ.
        if not is_known or os.environ.get("SOURCE_DATE_EPOCH"):
            self.ledger = self.ledger.model_copy(
                update={"forecast": wanted, "computed": report_date()}
            )
        recipe = replace(recipe, date=recipe.date or self.ledger.computed)
        if not is_known:
            return recipe, stock
        saved = open_result(self.path / RESULT_NAME)
        bare = {"stock": _from_same_file(saved.stock, stock), "presentation": Presentation()}
        return recipe, recipe.present(saved.model_copy(update=bare))


def _from_same_file(saved: StockData, stock: Stock) -> StockData:
    """The counts are unchanged, but the file's name or hash may not be."""
    sources = {other.name: other for other in stock.companions}
    companions = tuple(_from_same_file(other, sources[other.name]) for other in saved.companions)
    return saved.model_copy(update={"source": stock.source, "companions": companions})
