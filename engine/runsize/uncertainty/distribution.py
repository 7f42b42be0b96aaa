"""A forecast's distribution, as a formula or as draws."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
import scipy

from runsize.arrays import Floats
from runsize.schema.fit import Curve
from runsize.schema.forecast import Interval

CURVE_POINTS = 80
BEND = 0.3
"""How gradually a skewed distribution passes from one tail's scale to the other's."""


class Distribution(ABC):
    @abstractmethod
    def quantiles(self, probabilities: Floats) -> Floats: ...

    @abstractmethod
    def at_most(self, fish: Floats) -> Floats:
        """The probability of a run of no more than so many."""

    def central(self, level: float) -> tuple[float, float]:
        lower, upper = self.quantiles(0.5 + np.array([-level, level]) / 200).tolist()
        return lower, upper

    def interval(self, level: float) -> Interval:
        p10, p25, p50, p75, p90 = self.quantiles(np.array([0.1, 0.25, 0.5, 0.75, 0.9])).tolist()
        lower, upper = self.central(level)
        return Interval(p10=p10, p25=p25, p50=p50, p75=p75, p90=p90, lower=lower, upper=upper)

    def density(self) -> Curve | None:
        """From the 0.2nd percentile to the 99th, or less of a very long upper tail."""
        low, p90, high = self.quantiles(np.array([0.002, 0.9, 0.99]))
        if high - low <= 1e-9 * high:
            return None
        edges = np.linspace(
            low, min(high, low + 2.5 * (p90 - low)) if p90 > low else high, CURVE_POINTS
        )
        heights = self._smoothed(np.diff(self.at_most(edges)) / np.diff(edges))
        return Curve(x=((edges[1:] + edges[:-1]) / 2).tolist(), y=heights.tolist())

    def _smoothed(self, heights: Floats) -> Floats:
        return heights


@dataclass(frozen=True)
class LogT(Distribution):
    """log(run + offset) is a Student-t about log(median + offset). No run is below zero."""

    median: float
    scale: float
    freedom: float = np.inf
    offset: float = 0.0
    skew: float = 0.0
    """The lower tail's scale is this much more than `scale`, and the upper's this much less."""

    def quantiles(self, probabilities: Floats) -> Floats:
        t = scipy.special.stdtrit(self.freedom, probabilities)
        errors = (
            self.scale * t - self.skew * (np.hypot(t, BEND) - BEND) if self.skew else self.scale * t
        )
        growth = np.expm1(np.minimum(errors, 50))
        return np.maximum(self.median + (self.median + self.offset) * growth, 0)

    def at_most(self, fish: Floats) -> Floats:
        if not self.scale or not self.median + self.offset:
            return (fish >= self.median).astype(float)
        errors = np.log((fish + self.offset) / (self.median + self.offset))
        if not self.skew:
            return scipy.special.stdtr(self.freedom, errors / self.scale)
        errors, product = np.maximum(errors, -1e6) - self.skew * BEND, self.scale**2 - self.skew**2
        t = self.scale * errors + self.skew * np.sqrt(errors**2 + product * BEND**2)
        return scipy.special.stdtr(self.freedom, t / product)


class Sample(Distribution):
    def __init__(self, draws: Floats) -> None:
        self.draws = np.sort(np.maximum(draws, 0))

    def quantiles(self, probabilities: Floats) -> Floats:
        places = np.arange(len(self.draws))
        return np.interp(probabilities * places[-1], places, self.draws)

    def at_most(self, fish: Floats) -> Floats:
        return np.searchsorted(self.draws, fish, side="right") / len(self.draws)

    def _smoothed(self, heights: Floats) -> Floats:
        kernel = np.exp(-0.5 * np.linspace(-3, 3, 17) ** 2)
        reach = np.convolve(np.ones(len(heights)), kernel, "same")
        return np.convolve(heights, kernel, "same") / reach


def error_density(errors: Floats) -> Curve | None:
    """A Gaussian kernel estimate, with Silverman's bandwidth."""
    if len(errors) < 3 or (spread := errors.std(ddof=1)) <= 1e-9 * np.abs(errors).max():
        return None
    lower, upper = np.interp([0.25, 0.75], np.linspace(0, 1, len(errors)), np.sort(errors))
    # The floor keeps one wild error from leaving the curve as a spike between its points.
    width = max(0.9 * min(spread, (upper - lower) / 1.34) * len(errors) ** -0.2, spread / 8)
    x = np.linspace(errors.min() - 3 * width, errors.max() + 3 * width, CURVE_POINTS)
    y = np.exp(-0.5 * ((x[:, None] - errors) / width) ** 2).mean(axis=1)
    return Curve(x=_brief(x), y=_brief(y / (width * np.sqrt(2 * np.pi))))


def _brief(numbers: Floats) -> tuple[float, ...]:
    """A curve is only drawn, so five figures will do, and they keep the result small."""
    return tuple(map(float, map("{:.5g}".format, numbers.tolist())))
