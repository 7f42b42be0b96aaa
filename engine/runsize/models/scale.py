"""The scale on which a model works."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from runsize.arrays import Floats
from runsize.facts.fact import Words
from runsize.facts.kinds.fit_notes import ZERO_OFFSET
from runsize.facts.kinds.forms import THE_COUNTS
from runsize.stock.notes import Note
from runsize.stock.zeros import zero_offset


def offset_notes(offset: float, of: Words | None = None) -> list[Note]:
    return [Note.of(ZERO_OFFSET(offset=offset, what=of or THE_COUNTS()))] if offset else []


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
