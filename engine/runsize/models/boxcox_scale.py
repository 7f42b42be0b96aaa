"""The Box-Cox scale of a batch of series."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from runsize.arrays import Floats
from runsize.kernels import boxcox
from runsize.stock.zeros import zero_offset


@dataclass(frozen=True)
class BoxCoxScale:
    """Box-Cox of (fish + offset) / unit, with a row for each series."""

    offset: Floats
    unit: Floats
    """The geometric mean. Without it, a λ of -1 would leave few digits of a run of millions."""
    power: Floats

    @classmethod
    def of(cls, rows: Floats, power: float | None = None) -> Self:
        offset = np.zeros((len(rows), 1))
        for row in np.flatnonzero((rows == 0).any(axis=1)):
            offset[row] = zero_offset(rows[row])
        # Summed in order, so that the padding of a batch cannot change the last digit.
        logs = np.nancumsum(np.log(rows + offset), axis=1)[:, -1:]
        unit = np.exp(logs / np.isfinite(rows).sum(axis=1, keepdims=True))
        if power is None:
            return cls(offset, unit, boxcox.guerrero((rows + offset) / unit)[:, np.newaxis])
        return cls(offset, unit, np.full_like(unit, power))

    def apply(self, fish: Floats) -> Floats:
        return boxcox.transform((fish + self.offset) / self.unit, self.power)

    def invert(self, scaled: Floats, spread: Floats | None = None) -> Floats:
        """The median in fish, or given the standard deviation, the mean to second order."""
        fish = self.unit * boxcox.invert(scaled, self.power)
        if spread is not None:
            with np.errstate(all="ignore"):
                fish *= 1 + (1 - self.power) / 2 * (spread / (1 + self.power * scaled)) ** 2
        return fish - self.offset

    @property
    def usual(self) -> tuple[float, float]:
        """For one series, the stretch and shift that lead to the transform without a unit."""
        return (self.unit**self.power).item(), boxcox.transform(self.unit, self.power).item()

    def row(self, row: int) -> "BoxCoxScale":
        return BoxCoxScale(self.offset[row], self.unit[row], self.power[row])
