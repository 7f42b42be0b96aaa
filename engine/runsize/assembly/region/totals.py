"""The totals of a group and of all within it, from one set of draws, so that they agree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from math import fsum
from operator import add
from typing import Self

import numpy as np

from runsize.advice.advising import advice
from runsize.advice.fates import Fates
from runsize.arrays import Floats
from runsize.assembly.region.members import Member
from runsize.assembly.region.nesting import Nest
from runsize.assembly.region.past import PastTotalRanges, past_totals
from runsize.plan import Plan
from runsize.result.result import Result
from runsize.schema.forecast import Interval
from runsize.schema.management import Advice
from runsize.schema.region import UNKNOWN_AGE, GroupSettings, Outlook, PastTotals, Total
from runsize.stock.age import TOTAL, Age
from runsize.uncertainty.distribution import Sample
from runsize.uncertainty.groups import Copula
from runsize.uncertainty.saved import SAVED_PROBABILITIES, even_outcomes
from runsize.uncertainty.shared_error import SharedError

USUAL_LEVEL = 80.0


@dataclass(frozen=True, eq=False)
class _Draws:
    fates: Fates
    ages: dict[str, Floats]

    def __add__(self, other: Self) -> Self:
        both = {age: runs + other.ages[age] for age, runs in self.ages.items() if age in other.ages}
        return type(self)(self.fates + other.fates, self.ages | other.ages | both)


class Totals:
    """`added` gives the stocks of each group that can be added up."""

    def __init__(
        self,
        widest: Nest,
        added: Mapping[Nest, Sequence[Member]],
        settings: Mapping[Nest, GroupSettings],
        edition: int,
    ) -> None:
        self._added, self._settings = added, settings
        members = dict.fromkeys(one for nest in widest.walk() for one in added.get(nest, ()))
        parts = [member.part for member in members]
        shared = SharedError([part.ranges for part in parts if part.ranges])
        self._copula = Copula(parts, edition, overall=shared.correlation)
        ranged = (each for each in added.values() if all(one.has_range for one in each))
        self._ranges = PastTotalRanges([_results(each) for each in ranged], edition, shared)
        self.by_nest: dict[Nest, Total] = {}
        self._add_up(widest)

    def _add_up(self, nest: Nest) -> _Draws | None:
        """Only one running sum is held for each level, so memory does not grow with the groups."""
        members, draws = self._added.get(nest), None
        counted = set[Member]()
        for inner in nest.inner:
            found = self._add_up(inner)
            if members and found and set(members).issuperset(self._added[inner]):
                draws = draws + found if draws else found
                counted.update(self._added[inner])
        if not members:
            return None
        rest = (self._drawn(member) for member in members if member not in counted)
        draws = reduce(add, rest, draws or next(rest))
        plan = Plan.of(self._settings[nest]) if nest in self._settings else Plan()
        draws = _Draws(draws.fates.under(plan), draws.ages)
        self.by_nest[nest] = self._total(nest, members, draws, plan)
        return draws

    def _drawn(self, member: Member) -> _Draws:
        copula, part = self._copula, member.part
        runs = np.concatenate([[part.point], copula.runs(part)])
        ages = {age: copula.age_runs(part, quantiles) for age, quantiles in member.ages.items()}
        return _Draws(Fates.of(runs, member.plan), ages)

    def _total(self, nest: Nest, members: Sequence[Member], draws: _Draws, plan: Plan) -> Total:
        stocks = [member.stock for member in members]
        level, *other_levels = {stock.level for stock in stocks}
        level = USUAL_LEVEL if other_levels else level
        is_one_species = len({member.identity.species_key for member in members}) == 1
        with_data = [member.part for member in members if member.stock.result]
        if len(members) == 1:
            draws = _exactly(members[0], plan)
        return Total(
            species=stocks[0].species if is_one_species else "",
            measure=stocks[0].measure,
            year=stocks[0].year,
            level=level,
            forecasts=_outlooks(members, draws, level),
            correlation=self._copula.mean_correlation([member.part for member in members]),
            shared_years=self._copula.mean_shared_years(with_data),
            past=self._past(nest, members, level),
            advice=_advice(members, draws.fates, plan, level),
        )

    def _past(self, nest: Nest, members: Sequence[Member], level: float) -> PastTotals | None:
        """What was announced for a group with outside forecasts was for more than its runs."""
        results, settings = _results(members), self._settings.get(nest)
        own = settings.official_forecasts if settings and len(results) == len(members) else {}
        return past_totals(results, own, self._ranges, level) if results else None


def _results(members: Sequence[Member]) -> list[Result]:
    return [member.stock.result for member in members if member.stock.result]


def _exactly(only: Member, plan: Plan) -> _Draws:
    """A group of one stock has that stock's distribution, and not a sample of it."""
    runs = np.concatenate([[only.part.point], even_outcomes(only.part.quantiles)])
    ages = {age: even_outcomes(quantiles) for age, quantiles in only.ages.items()}
    return _Draws(Fates.of(runs, only.plan).under(plan), ages)


def _outlooks(members: Sequence[Member], draws: _Draws, level: float) -> tuple[Outlook, ...]:
    has_range = all(member.has_range for member in members)
    runs = Sample(draws.fates.run[1:])
    ends = runs.interval(level) if has_range else None
    labels = sorted(draws.ages.keys() - {UNKNOWN_AGE}, key=lambda label: Age(label).sort_key)
    if labels and UNKNOWN_AGE in draws.ages:
        labels.append(UNKNOWN_AGE)
    ages = (
        Outlook(
            age=label,
            point=fsum(member.stock.by_age.get(label, 0.0) for member in members),
            interval=_within(Sample(draws.ages[label]).interval(level), ends) if ends else None,
        )
        for label in labels
    )
    whole = Outlook(
        age=TOTAL,
        point=fsum(member.part.point for member in members),
        interval=ends,
        quantiles=runs.quantiles(SAVED_PROBABILITIES).tolist() if has_range else (),
    )
    return *ages, whole


def _within(age: Interval, total: Interval) -> Interval:
    """An age has fewer draws, and chance must not take one that is nearly all past the total."""
    return Interval(**{name: min(fish, getattr(total, name)) for name, fish in age})


def _advice(members: Sequence[Member], fates: Fates, plan: Plan, level: float) -> Advice | None:
    is_intercepted = any(member.plan.interception for member in members)
    if plan.is_empty and fates.escapement is None and not is_intercepted:
        return None
    if not all(member.has_range for member in members):
        left = None if fates.escapement is None else fates.escapement[:1]
        fates = Fates(fates.run[:1], fates.inshore[:1], left)
    return advice(fates, plan, level)
