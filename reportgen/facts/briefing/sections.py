"""Sorting a briefing's stocks into sections, and deciding which of those can be added up."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from math import isclose
from typing import Literal

from reportgen.facts.briefing.summary import Summary
from reportgen.language.language import Language
from reportgen.language.number_formats import WHOLE_FROM
from runsize.record import Record
from runsize.uncertainty.groups import GroupTotal, group_total

USUAL_LEVEL = 80.0
UNITS_APART = 1000
_UNCOUNTED = 0.05
"""The share by which a whole river's run may differ from the sum of its counted tributaries'."""


class Failure(Record):
    """A stock, or a whole file, that has no forecast in the briefing."""

    name: str
    reasons: tuple[str, ...]
    group: str | None = None


@dataclass(frozen=True)
class Obstacle:
    """Why a group has no total."""

    kind: Literal["missing", "unlike", "twice", "whole", "units"]
    names: tuple[str, ...]


@dataclass(frozen=True)
class Section:
    """A group that the analyst named, or else stocks of one species, measure and year."""

    title: str
    stocks: tuple[Summary, ...]
    total: GroupTotal | None = None
    obstacle: Obstacle | None = None

    @property
    def is_alike(self) -> bool:
        return len({one.stock.quantity for one in self.stocks}) == 1

    @property
    def added(self) -> tuple[Summary, ...]:
        """A forecast that is in the briefing twice counts once."""
        same = _sets(self.stocks, lambda one: (one.stock.key, one.point, one.interval))
        return tuple(first for first, *_ in same)

    @property
    def repeats(self) -> tuple[Summary, ...]:
        added = set(self.added)
        return tuple(one for one in self.stocks if one not in added)

    @property
    def lookalikes(self) -> list[list[Summary]]:
        """Sets of stocks with different names and the same recent runs."""
        same = _sets((one for one in self.added if any(one.recent)), lambda one: one.recent)
        return [each for each in same if len(each) > 1]

    @property
    def has_range(self) -> bool:
        """A bootstrap's quantiles are not the run's, so they cannot give a total's range."""
        return not any(one.bootstrap for one in self.stocks)

    @property
    def is_skewed(self) -> bool:
        """Whether the total's median is noticeably above the sum of the forecasts."""
        return bool(self.total and self.total.interval.p50 > 1.01 * self.total.point)

    def fish(self, count: float | None) -> str:
        return max(self.stocks, key=lambda one: one.point).fish(count)


def sections(
    stocks: Sequence[Summary], failures: Sequence[Failure], language: Language
) -> tuple[Section, ...]:
    """The analyst's groups, then the other stocks by kind.

    Only a group is added up: stocks of one kind may be unrelated, or one may be part of another.
    """
    grouped = _sets((one for one in stocks if one.group), lambda one: _group_key(one.group))
    others = (one for one in stocks if not one.group)
    kinds = _sets(others, lambda one: (one.stock.species_key, one.stock.quantity))
    return (
        *(_group(each, failures, language) for each in grouped),
        *(Section(language.upper_first(each[0].stock.species), tuple(each)) for each in kinds),
    )


def _sets(stocks: Iterable[Summary], key: Callable[[Summary], Hashable]) -> list[list[Summary]]:
    found = defaultdict(list)
    for one in stocks:
        found[key(one)].append(one)
    return list(found.values())


def _group_key(name: str | None) -> str:
    return " ".join((name or "").casefold().split())


def _group(stocks: list[Summary], failures: Sequence[Failure], language: Language) -> Section:
    section = Section(stocks[0].group or "", tuple(stocks))
    key = _group_key(section.title)
    missing = tuple(failure.name for failure in failures if _group_key(failure.group) == key)
    if missing:
        return replace(section, obstacle=Obstacle("missing", missing))
    if len(section.added) < 2:
        return section
    if obstacle := _obstacle(section, language):
        return replace(section, obstacle=obstacle)
    level, *others = {one.level for one in section.stocks}
    parts = [one.part for one in section.added]
    return replace(section, total=group_total(parts, USUAL_LEVEL if others else level))


def _obstacle(section: Section, language: Language) -> Obstacle | None:
    stocks = section.added
    if not section.is_alike:
        unlike = (first.stock for first, *_ in _sets(stocks, lambda one: one.stock.quantity))
        names = (
            language.say("the {year} {measure}", year=s.year, measure=s.measure) for s in unlike
        )
        return Obstacle("unlike", tuple(names))
    for same in _sets(stocks, lambda one: one.stock.key):
        if len(same) > 1:
            return Obstacle("twice", tuple(one.label for one in same))
    largest, *others = sorted(stocks, key=lambda one: -(one.recent_mean or 0))
    if _is_sum_of(largest, others):
        return Obstacle("whole", (largest.label,))
    scaled = tuple(one.label for one in stocks if _seems_scaled(one, largest.recent_mean or 0))
    return Obstacle("units", scaled) if scaled else None


def _is_sum_of(whole: Summary, parts: Sequence[Summary]) -> bool:
    """As where a file holds each tributary and also the whole river."""
    if len(parts) < 2 or not any(whole.recent):
        return False
    years = zip(*(reversed(one.recent) for one in (whole, *parts)), strict=False)
    matches = [isclose(run, sum(rest), rel_tol=_UNCOUNTED) for run, *rest in years]
    return len(matches) > 2 and all(matches)


def _seems_scaled(stock: Summary, largest: float) -> bool:
    """Small fractions beside far larger counts are thousands or millions of fish."""
    mean = stock.recent_mean or 0
    has_fractions = not all(float(run).is_integer() for run in stock.recent)
    return has_fractions and mean < WHOLE_FROM and largest > UNITS_APART * mean
