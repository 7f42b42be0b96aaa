"""Replicates of a series that keep its shape in time.

Sources: Vinod and López-de-Lacalle 2009 (meboot); Bergmeir, Hyndman and Benítez 2016 (stlboot).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.models.base import Resampler
from runsize.models.residuals import is_autocorrelated

TRIM = 0.1

Scheme = Callable[[Floats, Integers, np.random.Generator, int], Floats]


def resampler(
    method: Literal["meboot", "stlboot"], rng: np.random.Generator, draws: int, reselect: bool
) -> Resampler:
    return _Bootstrap(_SCHEMES[method], rng, draws, reselect)


@dataclass(frozen=True)
class _Bootstrap:
    scheme: Scheme
    """Takes the known values and their places in the series."""
    rng: np.random.Generator
    draws: int
    reselect: bool

    def __call__(self, series: Floats, iid_if_uncorrelated: bool = False) -> Floats:
        replicates = np.tile(series.astype(float), (self.draws, 1))
        places = np.flatnonzero(np.isfinite(series))
        known = series[places]
        if len(known) and np.ptp(known):
            iid = iid_if_uncorrelated and not is_autocorrelated(series)
            scheme = _independent if iid else self.scheme
            replicates[:, places] = scheme(known, places, self.rng, self.draws)
        return replicates


def _independent(known: Floats, places: Integers, rng: np.random.Generator, draws: int) -> Floats:
    return rng.choice(known, (draws, len(known)))


def _maximum_entropy(
    known: Floats, places: Integers, rng: np.random.Generator, draws: int
) -> Floats:
    n, ordered = len(known), np.sort(known)
    steps = np.sort(np.abs(np.diff(known)))
    trimmed = int(TRIM * len(steps))
    reach = steps[trimmed : len(steps) - trimmed].mean()
    signed = ordered[0] < 0
    lowest = ordered[0] - reach if signed else 0
    widths = np.diff([lowest, *(ordered[1:] + ordered[:-1]) / 2, ordered[-1] + reach])
    means = np.convolve(np.pad(ordered, 1, mode="edge"), [0.25, 0.5, 0.25], "valid")
    interval = rng.integers(n, size=(draws, n))
    sample = np.sort(means[interval] + widths[interval] * rng.uniform(-0.5, 0.5, (draws, n)))
    # Ties are broken afresh each time, or the latest of many zeros would always rank highest.
    rank = np.searchsorted(ordered, known) + rng.random((draws, n))
    replicates = np.empty((draws, n))
    np.put_along_axis(replicates, rank.argsort(), sample, axis=1)
    return replicates if signed else np.maximum(replicates, 0)


_SCHEMES: dict[str, Scheme] = {"meboot": _maximum_entropy}
