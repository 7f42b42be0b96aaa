"""The ways in which a brood's spawners can enter a spawner-recruit regression."""

from dataclasses import dataclass

import numpy as np

from runsize.arrays import Floats
from runsize.facts.fact import Kind
from runsize.facts.kinds.forms import LARKIN_ON, POWER_ON, RECRUITS_PER, RICKER_ON
from runsize.models.broods import delayed


@dataclass(frozen=True)
class Shape:
    form: Kind
    coefficients: tuple[str, ...]
    """The intercept's symbol, then that of each column of spawners."""
    is_power: bool = False
    """It explains ln R by ln S. The others explain ln(R/S) by S, and by earlier broods' S."""

    @property
    def slopes(self) -> int:
        return len(self.coefficients) - 1

    def columns(self, spawners: Floats, unit: float) -> list[Floats]:
        if self.is_power:
            with np.errstate(divide="ignore", invalid="ignore"):
                return [np.log(spawners)]
        return [-delayed(spawners, lag) / unit for lag in range(self.slopes)]

    def per(self, spawners: Floats) -> Floats:
        """What the recruits are divided by, before their log is taken."""
        return np.ones_like(spawners) if self.is_power else spawners


RICKER = Shape(RICKER_ON, ("ln a", "b"))
LARKIN = Shape(LARKIN_ON, ("ln a", "b0", "b1", "b2", "b3"))
POWER = Shape(POWER_ON, ("a", "b"), is_power=True)
PROPORTION = Shape(RECRUITS_PER, ("ln(R/S)",))
