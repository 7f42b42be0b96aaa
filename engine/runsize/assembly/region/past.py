"""A total's own record: its runs, hindcasts, past ranges and announced forecasts."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from runsize.arrays import Floats
from runsize.evaluation.management import announced_record
from runsize.evaluation.measures import measures
from runsize.record import values
from runsize.result.result import Result
from runsize.schema.performance import Calibration, Hindcasts
from runsize.schema.region import PastTotals
from runsize.uncertainty.coverage import calibration_of
from runsize.uncertainty.distribution import Sample
from runsize.uncertainty.groups import Copula, Part
from runsize.uncertainty.saved import quantiles_through
from runsize.uncertainty.shared_error import SharedError

_KEPT_PLACES = np.linspace(0, 1, 201)


def past_totals(
    results: Sequence[Result],
    announced: Mapping[int, float],
    ranges: "PastTotalRanges",
    level: float,
) -> PastTotals:
    """A year has a sum only where every stock has its part. `announced` are the group's own."""
    years = np.arange(max(one.stock.years[0] for one in results), results[0].stock.year + 1)

    def added(series: Iterable[Iterable[tuple[int, float | None]]]) -> Floats:
        rows = [[by_year.get(year) for year in years.tolist()] for by_year in map(dict, series)]
        total: Floats = np.array(rows, dtype=float).sum(axis=0)
        return total

    made = [one.final.total.hindcasts for one in results]
    runs = added(zip(one.stock.years, one.stock.total, strict=True) for one in results)
    points = added(zip(each.years, each.forecast, strict=True) for each in made)
    counted = added(zip(each.years, each.counted, strict=True) for each in made) == len(made)
    sums = added(one.settings.official_forecasts.items() for one in results)
    told = {y: s for y, s in zip(years.tolist(), values(sums), strict=True) if s is not None}
    told = {year: run for year, run in sorted((told | dict(announced)).items()) if year < years[-1]}
    listed = np.isfinite(points)
    return PastTotals(
        point=sum(one.final.total.point for one in results),
        years=years.tolist(),
        runs=values(runs),
        hindcasts=Hindcasts(
            years=years[listed].tolist(),
            actual=values(runs[listed]),
            forecast=points[listed].tolist(),
            counted=counted[listed].tolist(),
        ),
        measures=measures(points, runs, counted),
        calibration=ranges.calibration(results, years[counted].tolist(), level),
        announced=told,
        official=announced_record(told, points, years, runs),
    )


class PastTotalRanges:
    """The range that each group would have been given in each past year.

    A result keeps only the two ends of each past range, so a lognormal is put through them. The
    correlations are those of the errors before that year.
    """

    def __init__(
        self, groups: Sequence[Sequence[Result]], edition: int, shared: SharedError
    ) -> None:
        results = {id(one): one for group in groups for one in group}
        wanted = {_key(group) for group in groups if len(group) > 1}
        records = [one.final.calibration for one in results.values()]
        self._found: dict[tuple[tuple[int, ...], int], tuple[float, float, Sample]] = {}
        for year in sorted({year for record in records if record for year in record.years}):
            known = {key: past for key, one in results.items() if (past := _past_year(one, year))}
            if whole := [group for group in wanted if all(key in known for key in group)]:
                then = partial(shared.correlation, before=year)
                copula = Copula([part for part, _ in known.values()], edition, 1, overall=then)
                for group in whole:
                    parts, runs = zip(*(known[key] for key in group), strict=True)
                    brief = Sample(copula.total(parts).quantiles(_KEPT_PLACES))
                    self._found[group, year] = sum(p.point for p in parts), sum(runs), brief

    def calibration(
        self, results: Sequence[Result], years: Sequence[int], level: float
    ) -> Calibration | None:
        if len(results) == 1:
            return results[0].final.calibration if results[0].settings.level == level else None
        key = _key(results)
        if not (years := [year for year in years if (key, year) in self._found]):
            return None
        points, runs, past = zip(*(self._found[key, year] for year in years), strict=True)
        return calibration_of(years, points, np.array(runs), past, level)


def _key(results: Sequence[Result]) -> tuple[int, ...]:
    return tuple(map(id, results))


def _past_year(result: Result, year: int) -> tuple[Part, float] | None:
    """The stock as it would have been forecast, and the run that came."""
    record = result.final.calibration
    if not record or year not in record.years:
        return None
    at = record.years.index(year)
    point, level = record.forecast[at], result.settings.level
    quantiles = quantiles_through(point, record.lower[at], record.upper[at], level)
    part = Part.of(point, quantiles, result.final.total.hindcasts, year)
    return replace(part, ranges=(record, level)), record.actual[at]
