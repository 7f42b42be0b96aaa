"""The probability profile: the chance of the run falling short of each of a range of sizes."""

from typing import Literal

import numpy as np

from runsize.arrays import Floats
from runsize.schema.forecast import ProfileRow
from runsize.uncertainty.distribution import Distribution

MOST_STEPS = 11


def probability_profile(
    total: Distribution, point: float, goal: float | None
) -> tuple[ProfileRow, ...]:
    thresholds = _round_thresholds(total)
    at_most = total.at_most(thresholds)
    between = np.diff(at_most, prepend=0)
    rows = [
        ProfileRow(threshold=fish, p_at_most=p, p_above=1 - p, p_between=step)
        for fish, p, step in zip(thresholds, at_most, between, strict=True)
    ]
    marks: dict[Literal["point", "goal"], float | None] = {"point": point, "goal": goal}
    for mark, fish in marks.items():
        if fish is not None:
            p = float(total.at_most(np.array(fish)))
            rows.append(
                ProfileRow(threshold=fish, p_at_most=p, p_above=1 - p, p_between=None, marks=mark)
            )
    return tuple(sorted(rows, key=lambda row: row.threshold))


def _round_thresholds(total: Distribution) -> Floats:
    """Even, round steps across the middle 95% or so."""
    low, p90, high = total.quantiles(np.array([0.01, 0.9, 0.975]))
    high = min(high, low + 2 * (p90 - low))
    if high - low <= 1e-9 * high:
        return np.empty(0)
    exponent = int(np.floor(np.log10((high - low) / MOST_STEPS)))
    digit = next(d for d in (1, 2, 2.5, 5, 10) if d * 10.0**exponent * MOST_STEPS >= high - low)
    step = digit * 10.0**exponent
    multiples = np.arange(max(np.floor(low / step), 1), np.ceil(high / step) + 1)
    return np.round(multiples * step, 1 - exponent)
