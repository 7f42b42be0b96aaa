"""Telling that the latest years are unlike all before them: a collapse, a surge, lost broods."""

from dataclasses import dataclass

import numpy as np

from runsize.arrays import Mask
from runsize.stock.cycles import line_rows
from runsize.stock.stock import Stock

FEWEST_EARLIER = 8
LONGEST_SPELL = 10
BEYOND = 2.0
"""How many times beyond the earlier record a spell of two or more runs must end."""
BEYOND_ALONE = 5.0
"""The same, for one run."""
RECENT_YEARS = 3
SELDOM_EMPTY = 0.1
STEADY_COUNT = 50
"""An age whose usual count is under this can be absent by chance."""
STEADY_SHARE = 0.05


@dataclass(frozen=True)
class Spell:
    """The latest runs, all of which lie beyond the range of those before them."""

    since: int
    year: int
    last: float
    record: float
    """The lowest earlier run, or for a surge, the highest."""


def unusual_spell(past: Stock) -> Spell | None:
    """The longest there is. On a cyclic stock, each run is held against those of its own line."""
    runs, step = past.runs, past.cycle or 1
    rows = np.flatnonzero(np.isfinite(runs))
    for length in range(min(LONGEST_SPELL, len(rows) - FEWEST_EARLIER), 0, -1):
        earlier, recent = rows[:-length], rows[-length:]
        lines = [runs[earlier[(row - earlier) % step == 0]] for row in recent]
        if not all(len(line) > 1 for line in lines):
            continue
        low, high = (np.array([end(line) for line in lines]) for end in (np.min, np.max))
        beyond, last = BEYOND if length > 1 else BEYOND_ALONE, float(runs[recent[-1]])
        since, year = past.years[recent[[0, -1]]].tolist()
        if (runs[recent] < low).all() and last * beyond < low[-1]:
            return Spell(since, year, last, float(low[-1]))
        if (runs[recent] > high).all() and last > beyond * high[-1] > 0:
            return Spell(since, year, last, float(high[-1]))
    return None


def telling_zeros(past: Stock) -> Mask:
    """By year and age: the latest zeros of ages that had nearly always had many fish.

    One alone may be chance, or a count that was not made, and is not marked.
    """
    zeros = past.counts == 0
    zeros[: -1 - RECENT_YEARS] = False
    rows = line_rows(past)
    earlier = past.counts[rows[rows < len(zeros) - 1 - RECENT_YEARS]]
    if not zeros.any() or (past.cycle or 1) > 1 or len(earlier) < FEWEST_EARLIER:
        return np.zeros_like(zeros)
    usual = np.array(
        [np.median(c[np.isfinite(c)]) if np.isfinite(c).any() else 0 for c in earlier.T]
    )
    zeros &= (usual >= max(STEADY_COUNT, STEADY_SHARE * usual.sum())) & (
        (earlier == 0).mean(axis=0) < SELDOM_EMPTY
    )
    return zeros if zeros.sum() > 1 and zeros[-2].any() else np.zeros_like(zeros)


def lost_broods(past: Stock) -> Mask:
    """By age: whether the brood that is due has shown no fish, where it surely would have.

    The youngest age has shown nothing yet, and goes by the two broods before it.
    """
    zeros = telling_zeros(past)
    if not zeros.any():
        return zeros[-1]
    return np.array(
        [
            zeros[-2, past.column(younger)]
            if (younger := past.younger_sibling(age))
            else zeros[-3:-1, past.column(age)].all()
            for age in past.ages
        ]
    )
