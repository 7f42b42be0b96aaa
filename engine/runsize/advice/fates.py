"""What becomes of a run: some is caught on the way, some is caught inshore, and the rest spawn."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from runsize.arrays import Floats
from runsize.plan import Plan


@dataclass(frozen=True, eq=False)
class Fates:
    """Each array has the point forecast first, and then equally likely outcomes, if any."""

    run: Floats
    inshore: Floats
    escapement: Floats | None
    """None where no harvest rule decides it."""

    @classmethod
    def of(cls, run: Floats, plan: Plan) -> Self:
        inshore = run * (1 - plan.interception) if plan.interception else run
        return cls(run, inshore, None).under(plan)

    def under(self, plan: Plan) -> Self:
        """With the plan's harvest rule, if it has one, applied to the inshore run."""
        if not plan.has_rule:
            return self
        return type(self)(self.run, self.inshore, escapement(self.inshore, plan))

    def __add__(self, other: Self) -> Self:
        """Of two stocks in the same outcomes. Their escapement is known only if both are."""
        ours, theirs = self.escapement, other.escapement
        both = None if ours is None or theirs is None else ours + theirs
        return type(self)(self.run + other.run, self.inshore + other.inshore, both)


def escapement(inshore: Floats, plan: Plan) -> Floats:
    """What the plan's harvest rule leaves of each inshore run.

    The harvest is worked out from this, and not the other way, so that a run which meets its
    target leaves exactly the target.
    """
    if plan.escapement_target is not None:
        left = np.minimum(inshore, plan.escapement_target)
    else:
        left = inshore * (1 - _rates(inshore, plan))
    if plan.max_harvest_rate is None:
        return left
    return np.maximum(left, inshore * (1 - plan.max_harvest_rate))


def _rates(inshore: Floats, plan: Plan) -> Floats:
    """A table's rate holds from its run size up to the next. Below the first, nothing is taken."""
    given = plan.harvest_rate
    sizes, rates = zip(*(given if isinstance(given, tuple) else [(0, given)]), strict=True)
    return np.array([0.0, *rates])[np.searchsorted(sizes, inshore, side="right")]
