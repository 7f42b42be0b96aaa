"""The preseason forecast of each season: a saved one, or else one made from the yearly totals."""

from dataclasses import dataclass, field
from functools import cached_property
from statistics import NormalDist
from typing import Self

import numpy as np

from runsize.arrays import Floats
from runsize.assembly.study import Study
from runsize.errors import InputError, Problem
from runsize.evaluation.hindcaster import Hindcaster
from runsize.facts.kinds.season_notes import RELATION_DIFFERS, RELATION_EXACT
from runsize.facts.wording import ENGLISH, year_spans
from runsize.in_season.past import Seasons
from runsize.models.registry import current_method
from runsize.reading.cells.header import measure_key
from runsize.result.result import Result
from runsize.schema.in_season import GivenPreseason, Prior, Span
from runsize.schema.method import EDITION, Method
from runsize.settings import BOOTSTRAPS, Settings
from runsize.stock.age import TOTAL, Age
from runsize.stock.notes import Note
from runsize.stock.stock import Stock

SAME_WITHIN = 0.05
"""Two measures are the same if their past totals typically differ by less than this."""
_SHARED_YEARS, _FEWEST_SHARED_YEARS = 10, 3
_SCALES = (0.02, 2.0)


def given_preseason(result: Result, file: str) -> GivenPreseason:
    if result.settings.interval in BOOTSTRAPS:
        text = (
            f"This forecast's range is a bootstrap ({result.settings.interval}), which does not "
            "say where the run will fall. Make it again with the default --interval."
        )
        raise InputError(text, file=file)
    stock, past, level = result.stock, result.final.calibration, result.settings.level
    ranges = zip(past.years, past.forecast, past.lower, past.upper, strict=True) if past else ()
    return GivenPreseason(
        file=file,
        stock=stock.name,
        measure=stock.measure,
        year=stock.year,
        point=result.final.total.point,
        quantiles=result.final.total.quantiles,
        hindcasts={year: _prior(point, low, high, level) for year, point, low, high in ranges},
        runs={year: run for year, run in zip(stock.years, stock.total, strict=True) if run},
    )


@dataclass(frozen=True)
class Relation:
    """The season's count is about `share` of the preseason measure, with this log scatter."""

    share: float = 1.0
    scatter: float = 0.0
    notes: tuple[Note, ...] = ()

    @classmethod
    def of(cls, given: GivenPreseason, seasons: Seasons, share: float | None) -> Self:
        """Raises InputError if the two are not of one measure and no share is given."""
        daily = seasons.daily
        totals = {y: total for y, total in seasons.totals.items() if y < daily.years[-1]}
        later = given.year - daily.years[-1]
        if later not in (0, daily.season.crosses_new_year):
            text = (
                f"The preseason forecast is for {given.year}, and the update is for "
                f"{daily.years[-1]}. Give that year's forecast, or another date with --as-of."
            )
            raise InputError(Problem(text, option="preseason"), file=given.file)
        years = [y for y, total in totals.items() if total > 0 and y + later in given.runs]
        years = years[-_SHARED_YEARS:]
        ratios = np.log([totals[year] / given.runs[year + later] for year in years])
        found = float(np.exp(np.median(ratios))) if years else None
        if share is None:
            same_name = measure_key(given.measure) == measure_key(daily.measure)
            if np.median(np.abs(ratios)) <= SAME_WITHIN if years else same_name:
                return cls()
            raise _mismatch(given, daily.measure, years, found)
        if found is None or len(years) < _FEWEST_SHARED_YEARS:
            return cls(share, 0.0, (Note.of(RELATION_EXACT(), level="warning"),))
        scatter = float(np.sqrt(np.mean((ratios - np.log(share)) ** 2)))
        differs = abs(np.log(found / share)) > max(3 * SAME_WITHIN, float(ratios.std()))
        note = Note.of(RELATION_DIFFERS(given=share, found=found), level="warning")
        return cls(share, scatter, (note,) if differs else ())


def _mismatch(
    given: GivenPreseason, measure: str, years: list[int], found: float | None
) -> InputError:
    evidence, example = "No past year is in both to show that they are the same.", "0.8"
    if found:
        evidence = (
            f"They differ in {year_spans(years)}, when the counts were typically "
            f"{ENGLISH.proportion(found)} of that run."
        )
        example = f"{found:.2g}"
    text = (
        f"The preseason forecast is of a different measure from the counts: '{given.measure}' of "
        f"{given.stock}, against '{measure}'. {evidence} Give the share of that run which is "
        f"counted, as in --counted-share {example}, or leave out --preseason."
    )
    return InputError(Problem(text, option="counted_share"), file=given.file)


@dataclass(eq=False)
class Preseasons:
    """Forecasts of each season's count. Each rests only on the seasons before it."""

    seasons: Seasons
    methods: dict[int, Method] = field(default_factory=dict)
    """By the length of the runs' cycle, or 1. This release's are added as they are needed."""
    given: GivenPreseason | None = None
    relation: Relation = Relation()

    def prior(self, year: int) -> Prior | None:
        """None where there is too little to forecast from."""
        if self.given and year < self.seasons.daily.years[-1]:
            own_year = year + self.given.year - self.seasons.daily.years[-1]
            if past := self.given.hindcasts.get(own_year):
                scale = float(np.hypot(past.scale, self.relation.scatter))
                return Prior(median=past.median * self.relation.share, scale=scale, skew=past.skew)
        try:
            _, (median, lower, upper) = self._forecast(year, np.array([0.5, 0.1, 0.9]))
        except InputError:
            return None
        return _prior(median, lower, upper, 80)

    def span(self, year: int, level: float) -> Span:
        """Raises InputError where there is too little to forecast from."""
        point, (lower, upper) = self._forecast(year, 0.5 + np.array([-level, level]) / 200)
        return Span(point=point, lower=lower, upper=upper)

    def _forecast(self, year: int, probabilities: Floats) -> tuple[float, Floats]:
        if self.given and year == self.seasons.daily.years[-1]:
            share = self.relation.share
            saved = scattered(np.array(self.given.quantiles), self.relation.scatter) * share
            return self.given.point * share, np.interp(probabilities, _places(saved), saved)
        with np.errstate(all="ignore"):
            cycle = self._hindcaster.past(year).cycle or 1
            method = self.methods.setdefault(cycle, current_method((), cycle))
            study = Study.of(self._hindcaster, year, Settings(), None, method)
            total = study.intervals.of_total(study.final, study.contest.now)
            return float(study.final.points[-1, -1]), total.quantiles(probabilities)

    @cached_property
    def _hindcaster(self) -> Hindcaster:
        daily = self.seasons.daily
        totals = [self.seasons.totals.get(year, np.nan) for year in daily.years[:-1]]
        stock = Stock(
            *(daily.name, daily.species, daily.measure, daily.years[-1], (Age(TOTAL),)),
            first_year=daily.first_year,
            counts=np.array([*totals, np.nan])[:, None],
            source=daily.source,
        )
        edition = min((method.edition for method in self.methods.values()), default=EDITION)
        return Hindcaster.of(stock, Settings(), edition)


def scattered(quantiles: Floats, scatter: float) -> Floats:
    """A distribution's quantiles once it is multiplied by a lognormal whose median is 1."""
    if not scatter:
        return quantiles
    places = _places(quantiles)
    factors = np.exp(scatter * np.array([NormalDist().inv_cdf(p) for p in places]))
    widened = np.quantile(np.outer(quantiles, factors), places)
    return widened * (np.median(quantiles) / (np.median(widened) or 1))


def _places(quantiles: Floats) -> Floats:
    return np.arange(1, len(quantiles) + 1) / (len(quantiles) + 1)


def _prior(median: float, lower: float, upper: float, level: float) -> Prior:
    """A lower end near zero has no useful logarithm, so the upper side then stands for both."""
    above = np.log(upper / median) if median > 0 and upper > 0 else np.inf
    below = min(np.log(median / lower), 2 * above) if median > 0 and lower > 0 else above
    scale = (above + below) / 2 / NormalDist().inv_cdf(0.5 + level / 200)
    skew = (above - below) / (above + below) if 0 < scale < np.inf else 0.0
    return Prior(
        median=max(median, 0), scale=np.clip(scale, *_SCALES), skew=np.clip(skew, -0.5, 0.5)
    )
