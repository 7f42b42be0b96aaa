"""Putting every series on one footing, so that its units cannot change its fit."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from runsize.arrays import Floats, Integers, Mask

GRID = 2.0**-36
"""Rounding to this hides the last bits, in which a change of units shows."""


@dataclass(frozen=True)
class Standardised:
    """Each row as `centre + spread * values`. The centre is its last known value."""

    values: Floats
    centre: Floats
    spread: Floats
    known: Integers
    constant: Mask
    """Such a row has a spread of 1, and values of 0."""

    @classmethod
    def of(cls, rows: Floats) -> Self:
        known = np.isfinite(rows)
        rows = np.where(known, rows, np.nan)
        centre = np.nan_to_num(rows[np.arange(len(rows)), -1 - known[:, ::-1].argmax(axis=1)])
        deviations = rows - centre[:, np.newaxis]
        counts = known.sum(axis=1)
        spread = np.nansum(np.abs(deviations), axis=1) / np.maximum(counts, 1)
        constant = spread <= 1e-12 * np.abs(centre)
        spread[constant] = 1.0
        deviations[constant] *= 0
        values = _rounded(deviations / spread[:, np.newaxis])
        return cls(np.ascontiguousarray(values), centre, spread, counts, constant)

    @property
    def origin(self) -> Floats:
        """Where zero lies among the values."""
        return _rounded(-self.centre / self.spread)


def _rounded(values: Floats) -> Floats:
    return np.round(values / GRID) * GRID
