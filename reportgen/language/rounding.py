"""Rounds counts to what a forecast's range supports, so that no number claims too much."""

import math
from dataclasses import dataclass
from typing import Self

from reportgen.language.language import Language
from reportgen.language.number_formats import MILLION, Format
from runsize.plan import Plan
from runsize.result.result import Result
from runsize.schema.forecast import Interval
from runsize.schema.management import Advice

USUAL_FIGURES = 3
ALL_FIGURES = 15
_STEPS_IN_A_RANGE = 10


@dataclass(frozen=True)
class Rounding:
    """Writes one stock's counts. A number that a person chose, such as a goal, is never changed."""

    language: Language
    in_full: Format
    figures: int | None
    """Significant ones, for prose. With None, counts are written in full."""
    rounds_tables: bool = False
    goals: tuple[float, ...] = ()
    """No count is rounded onto one of these, or past it."""
    chosen: frozenset[float] = frozenset()
    ceilings: tuple[float, ...] = ()
    """These are only ever rounded down."""

    @classmethod
    def of(cls, result: Result, language: Language) -> Self:
        """The reports of release 1 gave every digit, and its results still do."""
        asked, total = result.presentation.digits, result.final.total
        usual = figures_for(total.point, total.interval.upper - total.interval.lower)
        goals = (result.goal.goal, result.goal.green_from) if result.goal else ()
        thresholds = (line.threshold for line in result.final.profile if line.marks != "point")
        announced = result.settings.official_forecasts.values()
        set_by_hand = (one.value for one in result.settings.overrides if one.value)
        advice = result.advice
        return cls(
            language,
            language.fish_format(result.stock),
            asked or (None if result.schema_version == 1 else usual),
            rounds_tables=bool(asked),
            goals=goals,
            chosen=frozenset(
                [
                    *goals,
                    *thresholds,
                    *announced,
                    *set_by_hand,
                    *Plan.of(result.settings).sizes,
                ]
            ),
            ceilings=safe_harvest(advice),
        )

    def prose(self, count: float | None) -> str:
        """`12,600` or `6.56 million`."""
        if not (self.figures and count and MILLION <= abs(self._rounded(count)[0]) < math.inf):
            return self.label(count)
        value, places = self._rounded(count)
        if places > -3:
            return self.label(count)
        millions = self.language.decimal(value / MILLION, max(places + 6, 0))
        return self.language.millions(millions, abs(value))

    def span(self, interval: Interval) -> str:
        """`6,450 to 24,500` or `0.85 to 1.20 million`."""
        ends = interval.lower, interval.upper
        return self.in_millions(*ends) or self.language.from_to(*map(self.prose, ends))

    def label(self, count: float | None) -> str:
        """`12,600` or `6,560,000`: for figures, where counts stand side by side."""
        if not (self.figures and count and math.isfinite(count)):
            return self.in_full(count)
        value, places = self._rounded(count)
        # It must not show a decimal that the stock's counts do not have.
        return min(self.language.decimal(value, max(places, 0)), self.in_full(value), key=len)

    def cell(self, count: float | None) -> str:
        return self.label(count) if self.rounds_tables else self.in_full(count)

    def in_millions(self, *counts: float) -> str:
        """`0.85 to 1.20 million`; empty where the counts are under a million."""
        if not self.figures:
            return self.language.in_millions(*counts)
        if max(counts) < MILLION or min(counts) < MILLION / 10:
            return ""
        places = max(self._rounded(n)[1] for n in counts if n >= MILLION) + 6
        shown = (self.language.decimal(count / MILLION, max(places, 0)) for count in counts)
        if places < 0:
            shown = (self.language.decimal(self._rounded(n)[0] / MILLION, 0) for n in counts)
        return self.language.millions(self.language.range_ends(shown), max(counts))

    def _rounded(self, count: float) -> tuple[float, int]:
        """The count, and the decimal places that it was rounded to: -2 for hundreds."""
        if not math.isfinite(count):
            return count, 0
        if count in self.ceilings and count not in self.chosen and self.figures:
            places = self.figures - 1 - math.floor(math.log10(count))
            return math.floor(count * 10.0**places) / 10.0**places, places
        least = 1 if count in self.chosen else self.figures or ALL_FIGURES
        for figures in range(least, ALL_FIGURES + 1):
            value = float(f"{count:.{figures - 1}e}")
            if self._is_faithful(value, count):
                break
        return value, figures - 1 - math.floor(math.log10(abs(value)))

    def _is_faithful(self, value: float, count: float) -> bool:
        if count in self.chosen:
            return math.isclose(value, count, rel_tol=1e-12)
        return all((value - goal) * (count - goal) > 0 for goal in self.goals)


def safe_harvest(advice: Advice | None) -> tuple[float, ...]:
    """The largest within the risk, if any. It is never rounded up, since more would not be safe."""
    found = advice.decisions if advice else None
    return (found.largest_harvest,) if found and found.largest_harvest else ()


def figures_for(point: float, width: float) -> int:
    """Three significant figures, or enough to tell ten steps apart within a narrow range."""
    if point <= 0 or not math.isfinite(point + width):
        return USUAL_FIGURES
    if width <= 0:
        return ALL_FIGURES
    step = math.floor(math.log10(width / _STEPS_IN_A_RANGE))
    return min(max(math.floor(math.log10(point)) - step + 1, USUAL_FIGURES), ALL_FIGURES)
