"""The stocks that a backtest has done, kept until it ends so that a stopped one can carry on.

A checkpoint that is lost or damaged, or that cannot be written, only costs its work again.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from pydantic import TypeAdapter

from reportgen.storage.digests import digest, forecast_digest
from runsize.assembly.backtesting import Backtest
from runsize.settings import Settings
from runsize.stock.stock import Stock
from runsize.whole_file import write_whole

FOLDER = Path(".unfinished-backtest")
_DIGITS = 24
"""Of each digest in a file's name. Windows limits a path to 260 characters."""


@dataclass(frozen=True)
class Checkpoint:
    subject: str
    """The digest of the names of the stock and its file."""
    numbers: str
    """The digest of all that decides its rows."""

    @classmethod
    def of(cls, stock: Stock, settings: Settings, last: int, for_totals: bool = False) -> Self:
        subject = digest(ascii((stock.source.file, stock.name)))
        numbers = digest(forecast_digest(stock, settings), str(last), str(for_totals))
        return cls(subject[:_DIGITS], numbers[:_DIGITS])

    @property
    def _path(self) -> Path:
        return FOLDER / f"{self.subject}-{self.numbers}"

    def load(self) -> Backtest | None:
        try:
            content = self._path.read_bytes()
            return TypeAdapter(Backtest).validate_json(content)
        except (OSError, ValueError):
            return None

    def save(self, backtest: Backtest) -> None:
        with suppress(OSError):
            write_whole(self._path, TypeAdapter(Backtest).dump_json(backtest))


def clear(checkpoints: Iterable[Checkpoint]) -> None:
    """Removes all that was kept of these stocks, under any settings. Another batch's stay."""
    subjects = {checkpoint.subject for checkpoint in checkpoints}
    with suppress(OSError):
        for path in list(FOLDER.iterdir()):
            # The draft of a write that was killed has a dot in front.
            if path.name.removeprefix(".")[:_DIGITS] in subjects:
                path.unlink(missing_ok=True)
        FOLDER.rmdir()
