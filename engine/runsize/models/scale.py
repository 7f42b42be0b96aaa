"""The scale on which a model works, and the offset that lets logs take zeros."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from runsize.arrays import Floats
from runsize.notes import Note
from runsize.wording import amount

OFFSET_SHARE = 0.05


def zero_offset(series: Floats) -> float:
    """A twentieth of the median positive count if the series has zeros, and otherwise nothing."""
    if not (series == 0).any():
        return 0.0
    positive = series[series > 0]
    return OFFSET_SHARE * float(np.median(positive)) if len(positive) else 1.0


def offset_notes(offset: float, of: str = "the counts") -> list[Note]:
    if not offset:
        return []
    text = f"Because of zeros, an offset of {amount(offset)} was added to {of} before fitting."
    return [Note(kind="zero-offset", text=text)]


@dataclass(frozen=True)
class Scale:
    """Fish as they are, or the log of fish plus an offset."""

    log: bool = False
    offset: float = 0.0

    @classmethod
    def of(cls, series: Floats, log: bool = True) -> Self:
        return cls(log, zero_offset(series) if log else 0.0)

    @property
    def name(self) -> str:
        return "log" if self.log else "fish"

    def apply(self, fish: Floats) -> Floats:
        return np.log(fish + self.offset) if self.log else fish

    def invert(self, scaled: Floats) -> Floats:
        return np.exp(scaled) - self.offset if self.log else scaled
