"""Sorting a region's stocks and totals into the sections of its tables."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TypeVar

from reportgen.facts.briefing.lines import Line, usual_cycle, usual_rounding
from reportgen.facts.briefing.summary import Summary
from reportgen.language.language import Language
from runsize.result.identity import Identity
from runsize.result.region import RegionResult
from runsize.schema.forecast import Interval
from runsize.schema.region import Group, Obstacle, path_key

Item = TypeVar("Item")


@dataclass(frozen=True)
class SectionTotal:
    point: float
    """The sum of the point forecasts. With skewed ranges it is below the total's median."""
    level: float
    interval: Interval | None
    correlation: float | None
    shared_years: float


@dataclass(frozen=True)
class Section:
    """One of the widest groups, or else stocks in no group that are of one kind."""

    title: str
    stocks: tuple[Summary, ...]
    """Those with data, at any depth."""
    lines: tuple[Line, ...]
    """Each group within it, its own stocks, and last its total."""
    group: Group | None = None
    obstacle: Obstacle | None = None

    @property
    def total(self) -> SectionTotal | None:
        """Of two or more stocks."""
        if not self.group or not (total := self.group.total) or len(self.group.stocks) < 2:
            return None
        whole, shared = total.whole, total.shared_years or 0
        return SectionTotal(whole.point, total.level, whole.interval, total.correlation, shared)

    @property
    def is_alike(self) -> bool:
        return len({_identity(line).quantity for line in self.lines}) == 1

    @property
    def added(self) -> tuple[Summary, ...]:
        """A forecast that is in the briefing twice counts once."""
        return tuple(s for s in self.stocks if not self.group or s.label in self.group.stocks)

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
        total = self.total
        return bool(total and total.interval and total.interval.p50 > 1.01 * total.point)

    def fish(self, count: float | None) -> str:
        return max(self.lines, key=lambda line: line.point).prose(count)


def sections(region: RegionResult, language: Language) -> tuple[Section, ...]:
    """The analyst's groups, then the other stocks by kind.

    Only a group is added up: stocks of one kind may be unrelated, or one may be part of another.
    """
    sorter = _Sorter(region, language)
    grouped = (sorter.of_group(group) for group in region.groups if len(group.path) == 1)
    others = (sorter.lines[stock.name] for stock in region.stocks if not stock.group)
    kinds = _sets(others, lambda line: (_identity(line).species_key, _identity(line).quantity))
    return (
        *(section for section in grouped if section.lines),
        *(sorter.section(language.upper_first(each[0].species), each) for each in kinds),
    )


class _Sorter:
    def __init__(self, region: RegionResult, language: Language) -> None:
        self._region, self._language, self._cycle = region, language, usual_cycle(region)
        self._summaries = {
            stock.name: Summary.of(
                stock.result, stock.name, ", ".join(stock.group) or None, language
            )
            for stock in region.stocks
            if stock.result
        }
        usual = usual_rounding(region, language)
        self.lines = {s.name: Line.of_stock(s, self._cycle, usual) for s in region.stocks}

    def section(self, title: str, lines: Iterable[Line]) -> Section:
        lines = tuple(lines)
        names = (line.name for line in lines if not line.group and not line.outside)
        return Section(title, tuple(self._summaries[name] for name in names), lines)

    def of_group(self, group: Group) -> Section:
        obstacle = group.obstacle
        if obstacle and obstacle.kind == "unlike":
            names = (
                self._language.say("the {year} {measure}", year=line.year, measure=line.measure)
                for line in map(self.lines.__getitem__, obstacle.names)
            )
            obstacle = obstacle.model_copy(update={"names": tuple(names)})
        return replace(
            self.section(group.name, self._within(group)), group=group, obstacle=obstacle
        )

    def _within(self, group: Group) -> Iterator[Line]:
        """A group of one stock has no line of its own, unless it has a goal or a rule."""
        region, depth, total = self._region, len(group.path), group.total
        inner = (g for g in region.groups if len(g.path) == depth + 1 and group.holds(g.path))
        lines = [line for each in inner for line in self._within(each)]
        own = (stock for stock in region.stocks if path_key(stock.group) == path_key(group.path))
        lines += [self.lines[stock.name] for stock in own]
        is_managed = total and total.advice and not total.advice.plan.is_empty
        if total and (len(group.stocks) > 1 or is_managed):
            parts = [self.lines[name] for name in group.stocks]
            lines.append(Line.of_total(group, total, parts, self._cycle))
        elif len(lines) == 1 and depth > 1:
            lines = [replace(lines[0], only_of=group.name)]
        return iter(lines)


def _identity(line: Line) -> Identity:
    return Identity(line.name, line.species, line.measure, line.year, "")


def _sets(items: Iterable[Item], key: Callable[[Item], Hashable]) -> list[list[Item]]:
    found = defaultdict(list)
    for one in items:
        found[key(one)].append(one)
    return list(found.values())
