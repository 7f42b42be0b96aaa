"""Deciding whether a group's stocks can be added up."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from math import isclose
from statistics import fmean

from runsize.result.identity import Identity
from runsize.schema.region import Obstacle

UNITS_APART = 1000
FRACTIONS_BELOW = 100
_UNCOUNTED = 0.05
"""The share by which a whole river's run may differ from the sum of its counted tributaries'."""


@dataclass(frozen=True)
class Addend:
    name: str
    identity: Identity
    recent: tuple[float, ...]
    """Its last known runs, if it has data."""

    @property
    def size(self) -> float:
        return fmean(self.recent or [0])


def obstacle(stocks: Sequence[Addend], missing: Sequence[str] = ()) -> Obstacle | None:
    """`missing` are the names of the group's stocks that have no forecast."""
    if missing:
        return Obstacle(kind="missing", names=tuple(missing))
    if len(kinds := _sets(stocks, lambda one: one.identity.quantity)) > 1:
        return Obstacle(kind="unlike", names=tuple(first.name for first, *_ in kinds))
    for same in _sets(stocks, lambda one: one.identity.key):
        if len(same) > 1:
            return Obstacle(kind="twice", names=tuple(one.name for one in same))
    largest, *others = sorted(stocks, key=lambda one: -one.size)
    if _is_sum_of(largest, [one for one in others if one.recent]):
        return Obstacle(kind="whole", names=(largest.name,))
    scaled = tuple(one.name for one in stocks if _seems_scaled(one, largest.size))
    return Obstacle(kind="units", names=scaled) if scaled else None


def _sets(stocks: Sequence[Addend], key: Callable[[Addend], Hashable]) -> list[list[Addend]]:
    found = defaultdict(list)
    for one in stocks:
        found[key(one)].append(one)
    return list(found.values())


def _is_sum_of(whole: Addend, parts: Sequence[Addend]) -> bool:
    """As where a file holds each tributary and also the whole river."""
    if len(parts) < 2 or not any(whole.recent):
        return False
    years = zip(*(reversed(one.recent) for one in (whole, *parts)), strict=False)
    matches = [isclose(run, sum(rest), rel_tol=_UNCOUNTED) for run, *rest in years]
    return len(matches) > 2 and all(matches)


def _seems_scaled(stock: Addend, largest: float) -> bool:
    """Small fractions beside far larger counts are thousands or millions of fish."""
    has_fractions = not all(float(run).is_integer() for run in stock.recent)
    return has_fractions and stock.size < FRACTIONS_BELOW and largest > UNITS_APART * stock.size
