"""Axes: the range that each covers, and its ticks."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reportgen.figures.drawing.marks import QUIET
from reportgen.language.language import Language
from runsize.facts.wording import message

Data = Iterable[float | None]
Ticks = tuple[tuple[float, str], ...]


def known(*series: Data) -> list[float]:
    return [v for values in series for v in values if v is not None and math.isfinite(v)]


def _plain(language: Language, values: Sequence[float]) -> list[str]:
    """With as few decimals as tell them apart, and in millions from a million up."""
    size = max(map(abs, values), default=0)
    if size >= 1e12 or 0 < size < 1e-5:
        return [language.numerals(f"{value:z.4g}".replace("-", "−")) for value in values]
    unit, form = (1e6, message("{number} M")) if size >= 1e6 else (1, "{number}")
    scaled = [value / unit for value in values]
    places = next((n for n in range(9) if all(abs(round(v, n) - v) < 1e-10 for v in scaled)), 9)
    return [
        language.say(form, number=language.decimal(value, places)) if value else "0"
        for value in scaled
    ]


@dataclass(frozen=True)
class Axis:
    """A range of values. Its ticks are chosen once its length is known."""

    low: float
    high: float
    title: str = ""
    wording: Callable[[Language, Sequence[float]], list[str]] | None = _plain
    """Writes the ticks' labels. With None there are no ticks."""
    whole: bool = False
    featured: float | None = None
    """A value that always gets a tick, such as the forecast year."""

    def ticks(self, language: Language, length: float, upright: bool) -> Ticks:
        """The most round values whose labels stand well apart."""
        if self.wording is None:
            return ()
        scale = length / (self.high - self.low)
        least = self._spacing(length, upright) / scale
        finer: Ticks = ()
        for step in _round_steps(least / 2.5, self.whole):
            first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
            values = [n * step for n in range(first, last + 1)]
            ticks = tuple(zip(values, self.wording(language, values), strict=True))
            if step >= least and (upright or all(_apart(a, b, scale) for a, b in pairwise(ticks))):
                break
            finer = ticks
        # One tick gives no scale, so the ends of the finer set stand in.
        if len(ticks) < 2 <= len(finer) and (upright or _apart(finer[0], finer[-1], scale)):
            ticks = finer[0], finer[-1]
        if self.featured is None:
            return ticks
        featured = self.featured, self.wording(language, [self.featured])[0]
        return (*(tick for tick in ticks if _apart(tick, featured, scale)), featured)

    def _spacing(self, length: float, upright: bool) -> float:
        """The least distance between ticks. A long axis gives them more air."""
        if upright:
            return min(max(10.5, length / 5), max(14, length / 7.5))
        return length / (11 if self.whole else 8)


def _round_steps(least: float, whole: bool) -> Iterator[float]:
    """1, 2, 5, 10, 20, 50 and so on. Years also go by 25."""
    for power in count(math.floor(math.log10(least))):
        for lead in (1, 2, 2.5, 5) if whole and power == 1 else (1, 2, 5):
            step = lead * 10.0**power
            if step >= least and (step >= 1 or not whole):
                yield step


def _apart(a: tuple[float, str], b: tuple[float, str], scale: float) -> bool:
    return abs(a[0] - b[0]) * scale >= (QUIET.width(a[1]) + QUIET.width(b[1])) / 2 + 7


@dataclass(frozen=True)
class Scale:
    """An axis in its place: `start` and `end` are where its low and high ends stand."""

    axis: Axis
    start: float
    end: float

    @property
    def unit(self) -> float:
        """The length of one unit; negative on an upright axis."""
        return (self.end - self.start) / (self.axis.high - self.axis.low)

    def positions(self, values: ArrayLike) -> NDArray[np.float64]:
        """A value beyond the axis stands at its end, and an unknown one is NaN."""
        inside = np.clip(np.asarray(values, dtype=float), self.axis.low, self.axis.high)
        return self.start + (inside - self.axis.low) * self.unit

    def at(self, value: float) -> float:
        inside = min(max(value, self.axis.low), self.axis.high)
        return self.start + (inside - self.axis.low) * self.unit


def from_zero(*series: Data, title: str = "", headroom: float = 0.07) -> Axis:
    """For fish, and whatever else cannot be negative."""
    high = max(known(*series), default=0)
    return Axis(0, high * (1 + headroom) if high > 0 else 1, title)


def spanning(*series: Data, title: str = "", margin: float = 0.07) -> Axis:
    values = known(*series) or [0.0]
    low, high = min(values), max(values)
    alike = high - low <= 1e-6 * abs(high)
    pad = (abs(high) / 2 or 1) if alike else (high - low) * margin
    return Axis(low - pad, high + pad, title)


def about_zero(*series: Data, title: str = "", margin: float = 0.12) -> Axis:
    reach = max(map(abs, known(*series)), default=0) * (1 + margin) or 1
    return Axis(-reach, reach, title)


def whole_numbers(values: Data, title: str = "", featured: int | None = None) -> Axis:
    """For years and lags."""
    numbers = known(values)
    low, high = min(numbers), max(numbers)
    pad = min(0.7 + (high - low) / 100, 0.99)
    return Axis(low - pad, high + pad, title, _digits, whole=True, featured=featured)


def _digits(_: Language, values: Sequence[float]) -> list[str]:
    return [f"{value:z.0f}" for value in values]


def proportions(title: str = "") -> Axis:
    return Axis(0, 1, title, percentages)


def percentages(language: Language, values: Sequence[float], places: int = 0) -> list[str]:
    return [language.percent(value, places) for value in values]


def unmarked(low: float, high: float, title: str = "") -> Axis:
    """For densities and rows, whose numbers would tell a reader nothing."""
    return Axis(low, high, title, wording=None)
