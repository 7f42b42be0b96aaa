"""Each stock as a region holds it, whether it was forecast here or by other means."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist, median
from typing import Self

import numpy as np

from runsize.advice.advising import saved_advice, stock_advice
from runsize.arrays import Floats
from runsize.errors import InputError
from runsize.models.predictors import counts_spawners
from runsize.plan import Plan
from runsize.result.abridging import abridged
from runsize.result.identity import Identity
from runsize.result.region import Brood, RegionStock
from runsize.result.result import Result
from runsize.schema.region import (
    UNKNOWN_AGE,
    GroupPath,
    Outlook,
    OutsideForecast,
    path_key,
    path_of,
)
from runsize.settings import BOOTSTRAPS
from runsize.stock.age import TOTAL, Age
from runsize.uncertainty.distribution import Sample
from runsize.uncertainty.groups import Part
from runsize.uncertainty.saved import even_outcomes, quantiles_through

RECENT_YEARS = 10
USUAL_SPREAD = 0.6
"""The standard deviation of a log error, where no stock of the region shows what is usual."""


@dataclass(frozen=True)
class Modelled:
    """A stock that was forecast from its data."""

    name: str
    group: GroupPath
    result: Result


@dataclass(frozen=True, eq=False)
class Member:
    stock: RegionStock
    identity: Identity
    part: Part
    ages: dict[str, Floats]
    """The quantiles of each of `stock.by_age`."""
    plan: Plan
    recent: tuple[float, ...] = ()
    """Its last known runs."""

    @property
    def has_range(self) -> bool:
        return not self.stock.result or self.stock.result.settings.interval not in BOOTSTRAPS

    @classmethod
    def modelled(cls, given: Modelled, pool_ages: bool) -> Self:
        result = abridged(given.result)
        data, total = result.stock, result.final.total
        points, quantiles = _by_age(result, pool_ages)
        stock = RegionStock(
            name=given.name,
            group=given.group,
            species=data.species,
            measure=data.measure,
            year=data.year,
            level=result.settings.level,
            total=Outlook(age=TOTAL, point=total.point, interval=total.interval),
            by_age=points,
            brood=_main_brood(result),
            result=result,
        )
        part = Part.of_result(result.final, result.settings.level)
        if result.settings.interval in BOOTSTRAPS:
            part = replace(part, ranges=None)
        recent = tuple(run for run in data.total if run is not None)[-RECENT_YEARS:]
        return cls(stock, Identity.of(data), part, quantiles, Plan.of(result.settings), recent)

    @classmethod
    def outside(cls, given: OutsideForecast, modelled: Sequence[Self]) -> Self:
        """It is taken to count what its nearest stocks count, and to be as uncertain as most."""
        path = path_of(given.group)
        like = max(modelled, key=lambda other: _shared_depth(other.stock.group, path)).stock
        peers = [one for one in modelled if _shared_depth(one.stock.group, path)]
        ends = given.range or _usual_range(given, peers or modelled)
        quantiles = quantiles_through(given.forecast, *ends, given.level)
        interval = Sample(even_outcomes(quantiles)).interval(given.level)
        stock = RegionStock(
            name=given.stock,
            group=path,
            species=like.species,
            measure=like.measure,
            year=given.year or like.year,
            level=given.level,
            total=Outlook(
                age=TOTAL,
                point=given.forecast,
                interval=interval.model_copy(update={"lower": ends[0], "upper": ends[1]}),
                quantiles=quantiles.tolist(),
            ),
            by_age={UNKNOWN_AGE: given.forecast},
            outside=given,
        )
        identity = Identity(given.stock, like.species, like.measure, stock.year, "")
        part = Part(given.forecast, quantiles)
        return cls(stock, identity, part, {UNKNOWN_AGE: quantiles}, Plan.of(given))

    def advised(self, interception: float | None) -> Self:
        """With its advice. `interception` is its groups', and holds unless it has its own."""
        plan, stock = self.plan, self.stock
        if plan.interception is None:
            plan = plan.model_copy(update={"interception": interception})
        if plan.is_empty:
            return self
        if result := stock.result:
            advice = saved_advice(result.final.total, result.settings, result.goal, plan)
        else:
            advice = stock_advice(self.part.point, self.part.quantiles, plan, stock.level)
        return replace(self, plan=plan, stock=stock.model_copy(update={"advice": advice}))


def members_of(given: Sequence[Modelled | OutsideForecast]) -> list[Member]:
    """In the order given. Raises InputError if two have one name, or none has data."""
    with_data = [one for one in given if isinstance(one, Modelled)]
    if not with_data:
        raise InputError("A region needs at least one stock that is forecast from its data.")
    aged = (one.result.stock for one in with_data if one.result.stock.has_ages)
    pool_ages = len({Age(stock.ages[0].label).winters is None for stock in aged}) > 1
    modelled = [Member.modelled(one, pool_ages) for one in with_data]
    in_turn = iter(modelled)
    members = [
        next(in_turn) if isinstance(one, Modelled) else Member.outside(one, modelled)
        for one in given
    ]
    refuse_namesakes([member.stock.name for member in members])
    return members


def refuse_namesakes(names: Sequence[str]) -> None:
    seen = set()
    for name in names:
        if (key := path_key((name,))) in seen:
            raise InputError(
                f"There are two forecasts of {name}. Keep one, or give the other another name."
            )
        seen.add(key)


def _by_age(result: Result, pool_ages: bool) -> tuple[dict[str, float], dict[str, Floats]]:
    """The points and quantiles. Ages that are pooled are taken to rise and fall together."""
    *ages, total = result.final.forecasts
    whole = np.array(total.quantiles or [total.point])
    points: dict[str, float] = {}
    quantiles: dict[str, Floats] = {}
    for age in ages:
        label = str(Age(age.age).years) if pool_ages else age.age
        own = np.array(age.quantiles or [age.point])
        points[label] = points.get(label, 0.0) + age.point
        quantiles[label] = np.minimum(quantiles[label] + own, whole) if label in quantiles else own
    return (points, quantiles) if ages else ({UNKNOWN_AGE: total.point}, {UNKNOWN_AGE: whole})


def _main_brood(result: Result) -> Brood | None:
    stock = result.stock
    by_years: dict[int, float] = {}
    for forecast in result.final.forecasts[:-1]:
        years = Age(forecast.age).years or 0
        by_years[years] = by_years.get(years, 0.0) + forecast.point
    main = max(by_years, key=by_years.__getitem__, default=None)
    for age in (age for age in stock.ages if main and Age(age.label).years == main):
        for name in filter(counts_spawners, age.predictors):
            if (spawners := age.predictors[name][-1]) is not None:
                return Brood(year=stock.year - (main or 0), spawners=spawners, column=name)
    return None


def _shared_depth(one: GroupPath, other: GroupPath) -> int:
    depths = range(1, min(len(one), len(other)) + 1)
    return sum(path_key(one[:depth]) == path_key(other[:depth]) for depth in depths)


def _usual_range(given: OutsideForecast, peers: Sequence[Member]) -> tuple[float, float]:
    """As wide, in logs, as that of the median stock that has a range."""
    score = NormalDist().inv_cdf
    intervals = (one.stock.total.interval for one in peers if one.has_range)
    spreads = [np.log(i.p90 / i.p10) / (2 * score(0.9)) for i in intervals if i and i.p10 > 0]
    factor = float(np.exp(score(0.5 + given.level / 200) * median(spreads or [USUAL_SPREAD])))
    return given.forecast / factor, given.forecast * factor
