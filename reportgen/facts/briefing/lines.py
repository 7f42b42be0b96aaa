"""One line of a region's tables: a stock, an outside forecast or a group's total."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Self

from reportgen.facts.history import History, Run
from reportgen.facts.record import Coverage, LastYear, TrackRecord, outcomes
from reportgen.language.language import Language
from reportgen.language.rounding import Rounding, figures_for, safe_harvest
from runsize.result.region import Brood, RegionResult, RegionStock
from runsize.result.result import Result
from runsize.schema.data import DEFAULT_MEASURE, DEFAULT_SPECIES, counts_spawners
from runsize.schema.forecast import Interval
from runsize.schema.management import Advice, OfficialRecord
from runsize.schema.performance import Hindcasts
from runsize.schema.region import UNKNOWN_AGE, Group, Outlook, OutsideForecast, PastTotals, Total
from runsize.settings import BOOTSTRAPS
from runsize.stock.age import TOTAL

CYCLIC_SHARE = 0.25


@dataclass(frozen=True)
class Past:
    """The record of a stock, or of those of a group's stocks that have data."""

    point: float
    """This year's forecast of the same fish."""
    history: History
    hindcasts: Hindcasts
    record: TrackRecord | None
    coverage: Coverage | None
    official: OfficialRecord | None
    last_year: LastYear | None
    last_run: float | None
    cycle_mean: float | None
    """Of the runs on the forecast year's cycle line, where the region has cycles."""

    @classmethod
    def of_stock(cls, result: Result, cycle: int | None) -> Self:
        total, history = result.final.total, History.of(result.stock)
        return cls(
            total.point,
            history,
            total.hindcasts,
            TrackRecord.of(total),
            Coverage.of(result.final.calibration, result.settings.level),
            result.official,
            LastYear.of(result),
            _run_of(history, result.year - 1),
            _cycle_mean(history, result.year, _cycle_of(result) or cycle),
        )

    @classmethod
    def of_group(
        cls, past: PastTotals, total: Total, parts: Sequence["Line"], cycle: int | None
    ) -> Self:
        known = zip(past.years, past.runs, strict=True)
        runs = tuple(Run(year, size) for year, size in known if size is not None)
        history, made, year = History(runs, past.years[:-1]), past.hindcasts, total.year - 1
        counted = tuple(outcome for outcome in outcomes(made) if outcome.counted)
        run, last = _run_of(history, year), None
        theirs = [part.past.last_year for part in parts if part.past]
        if year in past.announced:
            last = LastYear(year, past.announced[year], run, official=True)
        elif all(theirs):
            last = LastYear(
                year, sum(each.forecast for each in theirs if each), run, official=False
            )
        return cls(
            past.point,
            history,
            made,
            TrackRecord(TOTAL, past.measures, counted) if past.measures and counted else None,
            Coverage.of(past.calibration, total.level),
            past.official,
            last,
            run,
            _cycle_mean(history, total.year, cycle),
        )

    @property
    def recent_mean(self) -> float | None:
        return self.history.recent_mean if self.history.runs else None

    @property
    def usual(self) -> float | None:
        """The mean of its cycle line if it has one, and otherwise its recent mean."""
        return self.recent_mean if self.cycle_mean is None else self.cycle_mean

    @property
    def gain(self) -> float:
        """From the usual run to the forecast, in fish."""
        return self.point - (self.point if self.usual is None else self.usual)

    @property
    def mape(self) -> float | None:
        return self.record.measures.mape if self.record else None


@dataclass(frozen=True, eq=False)
class Line:
    name: str
    species: str
    measure: str
    """As it reads within a sentence."""
    counts_spawners: bool
    year: int
    point: float
    interval: Interval | None
    """None where a bootstrap stands in the way."""
    level: float
    by_age: Mapping[str, float]
    rounding: Rounding
    advice: Advice | None
    past: Past | None
    brood: Brood | None = None
    """For a total, the sum of its stocks' spawners, and the first one's year."""
    outside: OutsideForecast | None = None
    group: Group | None = None
    parts: tuple["Line", ...] = ()
    """A total's stocks, at any depth."""
    only_of: str | None = None
    """For a stock that is a whole group by itself, that group's name."""

    @classmethod
    def of_stock(cls, stock: RegionStock, cycle: int | None, usual: Rounding) -> Self:
        """`usual` is the region's way of writing numbers, for a stock that has no data."""
        result, language, given = stock.result, usual.language, stock.outside
        typed = (given.forecast, *(given.range or ())) if given else ()
        is_bootstrap = result and result.settings.interval in BOOTSTRAPS
        return cls(
            stock.name,
            *_words(stock.species, stock.measure, language),
            stock.year,
            stock.total.point,
            None if is_bootstrap else stock.total.interval,
            stock.level,
            stock.by_age,
            _rounding(usual, result, stock.total, stock.advice, typed),
            stock.advice,
            Past.of_stock(result, cycle) if result else None,
            stock.brood,
            stock.outside,
        )

    @classmethod
    def of_total(
        cls,
        group: Group,
        total: Total,
        parts: Sequence["Line"],
        cycle: int | None,
    ) -> Self:
        *ages, whole = total.forecasts
        usual = max(parts, key=lambda part: part.point).rounding
        announced = total.past.announced.values() if total.past else ()
        return cls(
            group.name,
            *_words(total.species, total.measure, usual.language),
            total.year,
            whole.point,
            whole.interval,
            total.level,
            {age.age: age.point for age in ages} or {UNKNOWN_AGE: whole.point},
            _rounding(usual, None, whole, total.advice, announced),
            total.advice,
            Past.of_group(total.past, total, parts, cycle) if total.past else None,
            _shared_brood(parts),
            group=group,
            parts=tuple(parts),
        )

    def fish(self, count: float | None) -> str:
        """For a table."""
        return self.rounding.cell(count)

    def prose(self, count: float | None) -> str:
        return self.rounding.prose(count)

    @property
    def outside_parts(self) -> tuple["Line", ...]:
        """They are in its forecast, but not in its past."""
        return tuple(part for part in self.parts if part.outside)

    @property
    def age_shares(self) -> list[tuple[str, float]]:
        """Of the fish whose age is forecast, the largest first."""
        known = {age: fish for age, fish in self.by_age.items() if age != UNKNOWN_AGE and fish}
        whole = sum(known.values())
        return sorted(((age, fish / whole) for age, fish in known.items()), key=lambda s: -s[1])

    @property
    def drivers(self) -> list["Line"]:
        """The one or two stocks that do most to take a total away from its usual run."""
        gain = self.past.gain if self.past else 0
        pulls = {part: part.past.gain / gain for part in self.parts if part.past and gain}
        strongest = sorted(pulls, key=lambda part: -pulls[part])[:2]
        return [part for part in strongest if pulls[part] > 0.2]


def usual_rounding(region: RegionResult, language: Language) -> Rounding:
    """That of its largest stock with data, and any digits that were asked for."""
    results = (stock.result for stock in region.stocks if stock.result)
    largest = max(results, key=lambda result: result.final.total.point)
    return Rounding.of(largest.model_copy(update={"presentation": region.presentation}), language)


def _rounding(
    usual: Rounding,
    result: Result | None,
    total: Outlook,
    advice: Advice | None,
    typed: Iterable[float],
) -> Rounding:
    if result:
        own = Rounding.of(result, usual.language)
    else:
        goal, ends = advice.plan.goal if advice else None, total.interval
        own = replace(
            usual,
            figures=usual.figures
            and figures_for(total.point, ends.upper - ends.lower if ends else total.point),
            goals=(goal,) if goal else (),
            chosen=frozenset([*typed, *(advice.plan.sizes if advice else ())]),
            ceilings=safe_harvest(advice),
        )
    return replace(own, figures=usual.figures, rounds_tables=True) if usual.rounds_tables else own


def usual_cycle(region: RegionResult) -> int | None:
    """The length that sets the size of the region's runs, if any. All its stocks then take it."""
    fish: dict[int | None, float] = defaultdict(float)
    for result in (stock.result for stock in region.stocks if stock.result):
        history = History.of(result.stock)
        fish[_cycle_of(result)] += history.mean if history.runs else 0
    length = max(filter(None, fish), key=fish.__getitem__, default=None)
    return length if length and fish[length] >= CYCLIC_SHARE * sum(fish.values()) else None


def _cycle_of(result: Result) -> int | None:
    return result.cycle.length if result.cycle else None


def _cycle_mean(history: History, year: int, length: int | None) -> float | None:
    runs = [run.size for run in history.runs if length and (year - run.year) % length == 0]
    return fmean(runs) if runs else None


def _run_of(history: History, year: int) -> float | None:
    return next((run.size for run in history.runs if run.year == year), None)


def _words(species: str, measure: str, language: Language) -> tuple[str, str, bool]:
    """Our own words for what a file did not say are translated, and the user's are not."""
    return (
        language.say(species) if species == DEFAULT_SPECIES else species,
        language.measure(language.say(measure) if measure == DEFAULT_MEASURE else measure),
        counts_spawners(measure),
    )


def _shared_brood(parts: Sequence[Line]) -> Brood | None:
    """Spawners add up only if every stock has them, counted in one way."""
    broods = [part.brood for part in parts if part.past]
    known = [brood for brood in broods if brood]
    if len(known) < len(broods) or len({brood.column.casefold() for brood in known}) != 1:
        return None
    return known[0].model_copy(update={"spawners": sum(brood.spawners for brood in known)})
