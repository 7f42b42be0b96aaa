"""Hidden notes of what each folder was made from, so that a second run does only what changed.

A note is written after its files. One that is lost, stale or damaged only costs the work again.
"""

import datetime
from functools import cache
from pathlib import Path
from typing import Self

from pydantic import ValidationError

from reportgen.config import Output
from reportgen.document.library import own_templates
from reportgen.storage.digests import digest
from runsize.record import Record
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


def reports_digest(content: str, output: Output) -> str:
    return digest(_wording(), content, output.model_dump_json(exclude={"output"}))


@cache
def _wording() -> str:
    return digest(VERSION, *own_templates().values())
