"""Days that were not counted, which are estimated and never taken as zeros."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from runsize.arrays import Floats, Mask

RECENT_SEASONS = 10
NEAR_DAYS = 3
"""A day this close to a count can be estimated well."""
_SMOOTHING_DAYS = 5
_LEAST_SHARE = 1e-9


@dataclass(frozen=True, eq=False)
class Pattern:
    """How earlier seasons were counted, and how their fish were spread over the days."""

    first: int
    last: int
    """The days on which counting begins and ends. No gap is filled outside them."""
    shares: Floats
    """Each day's share of a run."""
    cumulative: bool

    @classmethod
    def of(cls, counts: Floats, cumulative: bool) -> Self:
        """From seasons that each have a count."""
        days = np.arange(counts.shape[1])
        counted = np.isfinite(counts[-RECENT_SEASONS:])
        # The second earliest and second latest, so that one stray date stretches nothing.
        second = min(1, len(counted) - 1)
        first = int(np.sort(counted.argmax(axis=1))[second])
        last = int(days[-1] - np.sort(counted[:, ::-1].argmax(axis=1))[second])
        if cumulative:
            counts = np.array([_spread(row, np.ones(len(days)), first) for row in counts])
        return cls(first, last, _daily_shares(counts), cumulative)

    def uncounted(self, counts: Floats) -> Mask:
        """The days of a season whose fish are in none of its counts."""
        days, counted = np.arange(len(counts)), np.isfinite(counts)
        if self.cumulative and counted.any():
            counted = days <= days[counted][-1]
        return ~counted & (days >= self.first) & (days <= self.last)

    def unseen_share(self, counts: Floats) -> float:
        """The share of a usual run that passes on uncounted days far from any count."""
        reach = np.convolve(np.isfinite(counts), np.ones(2 * NEAR_DAYS + 1))
        near = reach[NEAR_DAYS:-NEAR_DAYS] > 0
        return float(self.shares[self.uncounted(counts) & ~near].sum())

    def known(self, counts: Floats) -> Floats:
        """The fish counted on each day. A running total's step is shared among its days."""
        return _spread(counts, self.shares, self.first) if self.cumulative else counts

    def missed(self, counts: Floats) -> tuple[Mask, Floats]:
        """The uncounted days, and a row of estimates for each: one as it stood on every day.

        A day gets its usual share, scaled by how the days counted so far compare with theirs.
        The nearest of those count for most.
        """
        gaps, known = self.uncounted(counts), self.known(counts)
        days = np.arange(len(counts))
        nearness = np.isfinite(known) / np.maximum(np.abs(days[gaps, None] - days), 1) ** 3.0
        seen = np.cumsum(nearness * np.nan_to_num(known), axis=1)
        usual = np.cumsum(nearness * self.shares, axis=1)
        scale = np.divide(seen, usual, out=np.zeros_like(seen), where=usual > 0)
        return gaps, self.shares[gaps, None] * np.maximum(scale, 0)

    def completed(self, counts: Floats) -> Floats:
        """A finished season with a number for every day."""
        filled = np.nan_to_num(self.known(counts))
        if self.uncounted(counts).any():
            gaps, estimates = self.missed(counts)
            filled[gaps] = estimates[:, -1]
        return filled


def _spread(counts: Floats, shares: Floats, first: int) -> Floats:
    days = np.flatnonzero(np.isfinite(counts))
    if not len(days):
        return counts
    start, end = min(first, days[0]), days[-1] + 1
    starts = np.append(start, days[:-1] + 1)
    rates = counts[days] / np.add.reduceat(shares[:end], starts)
    spread = counts.copy()
    spread[start:end] = shares[start:end] * np.repeat(rates, days + 1 - starts)
    return spread


def _daily_shares(counts: Floats) -> Floats:
    """The mean share of each day, over the seasons that counted it, lightly smoothed."""
    counted, fish = np.isfinite(counts), np.maximum(np.nan_to_num(counts), 0)
    days, window = np.arange(counts.shape[1]), np.ones(_SMOOTHING_DAYS)
    middle = slice(_SMOOTHING_DAYS // 2, _SMOOTHING_DAYS // 2 + len(days))
    ever = days[counted.any(axis=0)]
    shares = np.full(len(days), 1 / len(days))
    # A season's size and the days' shares each depend on the other, so they are refined in turn.
    for _ in range(4):
        covered = counted @ shares
        sums = (covered**2 / np.maximum(fish.sum(axis=1), _LEAST_SHARE)) @ fish
        weights = (covered * fish.any(axis=1)) @ counted
        sums, weights = (np.convolve(x, window)[middle][ever] for x in (sums, weights))
        means = np.interp(days, ever, sums / np.maximum(weights, _LEAST_SHARE), left=0, right=0)
        shares = np.maximum(means, _LEAST_SHARE * max(means.sum(), _LEAST_SHARE))
        shares /= shares.sum()
    return shares
