"""Replicates of a series that keep its shape in time.

Sources: Vinod and López-de-Lacalle 2009 (meboot); Bergmeir, Hyndman and Benítez 2016 (stlboot).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.kernels import boxcox
from runsize.models.base import Resampler
from runsize.models.residuals import is_autocorrelated
from runsize.stock.zeros import zero_offset

TRIM = 0.1
TREND_POINTS = 6
BLOCK = 2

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


def _trend_and_blocks(
    known: Floats, places: Integers, rng: np.random.Generator, draws: int
) -> Floats:
    if known.min() < 0:
        return _with_new_remainders(known, places, rng, draws)
    offset = zero_offset(known)
    spaced = np.full(places[-1] + 1, np.nan)
    spaced[places] = known + offset
    power = float(boxcox.guerrero(spaced, lower=0, upper=1)[0])
    scaled = _with_new_remainders(boxcox.transform(known + offset, power), places, rng, draws)
    # The floor is meboot's own. It keeps zeros out of a series that a model logs with no offset.
    return np.maximum(boxcox.invert(scaled, power) - offset, known.min() / 2)


def _with_new_remainders(
    known: Floats, places: Integers, rng: np.random.Generator, draws: int
) -> Floats:
    """The trend, plus its remainders in moving blocks that begin at a random phase."""
    n, trend = len(known), local_trend(known, places)
    starts = rng.integers(n - BLOCK + 1, size=(draws, n // BLOCK + 2))
    block, within = np.divmod(np.arange(n) + rng.integers(BLOCK, size=(draws, 1)), BLOCK)
    return trend + (known - trend)[np.take_along_axis(starts, block, axis=1) + within]


def local_trend(known: Floats, places: Integers) -> Floats:
    """Loess of degree 1: a line through each value's nearest neighbours, with tricube weights."""
    apart = (places - places[:, None]).astype(float)
    radius = np.sort(np.abs(apart))[:, min(TREND_POINTS, len(known)) - 1, None]
    radius *= np.sqrt(max(TREND_POINTS / len(known), 1))  # As R widens a span beyond the data.
    weights = np.maximum(1 - np.abs(apart / radius) ** 3, 0) ** 3
    total, first, second = ((weights * apart**k).sum(axis=1, keepdims=True) for k in range(3))
    return (weights * (second - first * apart) / (total * second - first**2)) @ known


_SCHEMES: dict[str, Scheme] = {"meboot": _maximum_entropy, "stlboot": _trend_and_blocks}
