"""Hidden notes of what each folder was made from, so that a second run does only what changed.

A note is written after its files. One that is lost, stale or damaged only costs the work again.
"""

import datetime
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Self

from pydantic import ValidationError

from reportgen.config import Output
from reportgen.document.library import own_templates
from runsize.assembly.provenance import software_versions
from runsize.data.stock import Stock
from runsize.record import Record
from runsize.settings import Settings
from runsize.version import VERSION
from runsize.whole_file import write_whole

STOCK_LEDGER = ".stock-ledger"
BRIEFING_LEDGER = ".briefing-ledger"


class Ledger(Record):
    forecast: str = ""
    """The digest of all that decided the numbers."""
    computed: datetime.date | None = None
    result: str = ""
    """The digest of result.json."""
    reports: str = ""
    """The digest of all that decided `files`."""
    files: tuple[str, ...] = ()

    @classmethod
    def read(cls, path: Path) -> Self:
        try:
            return cls.model_validate_json(path.read_bytes())
        except (OSError, ValidationError):
            return cls()

    def write(self, path: Path) -> None:
        write_whole(path, self.model_dump_json().encode())

    def vouches_for(self, reports: str, folder: Path) -> bool:
        """The files need only be there: one that a person has edited since is left in peace."""
        return self.reports == reports and all((folder / name).is_file() for name in self.files)


def digest(*parts: bytes | str) -> str:
    encoded = (part.encode() if isinstance(part, str) else part for part in parts)
    return sha256(b"".join(sha256(part).digest() for part in encoded)).hexdigest()


def forecast_digest(stock: Stock, settings: Settings) -> str:
    return digest(_software(), settings.model_dump_json(), _stock_digest(stock))


def reports_digest(content: str, output: Output) -> str:
    return digest(_wording(), content, output.model_dump_json(exclude={"output"}))


def _stock_digest(stock: Stock) -> str:
    """Of the stock and not of its file, in which another stock may have changed."""
    ages = [age.label for age in (*stock.ages, *stock.excluded)]
    facts = (stock.name, stock.species, stock.measure, stock.year, stock.first_year, ages)
    grids = (stock.counts, *stock.covariates.values(), *stock.predictors.values())
    return digest(
        ascii((facts, list(stock.covariates), list(stock.predictors), stock.notes)),
        *(grid.tobytes() for grid in grids),
        *map(_stock_digest, stock.companions),
    )


@cache
def _software() -> str:
    return digest(ascii(software_versions(with_sampler=False)))


@cache
def _wording() -> str:
    return digest(VERSION, *own_templates().values())
