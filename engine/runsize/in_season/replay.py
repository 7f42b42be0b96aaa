"""The estimate on every day of a season, each from what was known on that day."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import scipy

from runsize.arrays import Floats, Integers
from runsize.in_season.joining import GAP_ERROR, Outlook, outlook
from runsize.in_season.past import Past, Seasons
from runsize.schema.in_season import Prior, Span
from runsize.stock.season import DAYS
from runsize.uncertainty.distribution import Distribution, LogT

CHECKED_SEASONS = 20
"""Ranges are widened or narrowed by how they did on about the same date in these last seasons."""
CHECK_MEMORY = 0.9
CHECK_PRIOR_SEASONS = 6.0
CHECK_REACH = 14
"""The most days away that a date may be, to count as about the same."""
FULLY_CHECKED_FROM = 0.05
"""The usual share passed from which that applies in full. At first the range is the prior's."""
FREEDOM = 8.0
_TO_T_SCALE = float(scipy.special.ndtri(0.9) / scipy.special.stdtrit(FREEDOM, 0.9))
_MEAN_NORMAL_ERROR = np.sqrt(2 / np.pi)
_WORST_ERROR = 4.0


@dataclass(frozen=True)
class Estimate(Distribution):
    """The season's run as it looked at the end of one day: the count, and the fish not in it."""

    count: float
    rest: LogT
    skew: float
    """The scale of `rest` is this share greater above its median, and less below."""
    missed: float = 0.0
    """The part of `rest` that is thought to have passed on uncounted days."""
    trust: float = 0.0
    """The weight of the counts against the preseason forecast."""

    @property
    def point(self) -> float:
        return max(self.count + self.rest.median, 0.0)

    def quantiles(self, probabilities: Floats) -> Floats:
        below, above = (side.quantiles(probabilities) for side in self._sides)
        return np.maximum(self.count + np.where(probabilities < 0.5, below, above), 0)

    def span(self, level: float) -> Span:
        lower, upper = self.central(level)
        return Span(point=self.point, lower=lower, upper=upper)

    def at_most(self, fish: Floats) -> Floats:
        more = fish - self.count
        below, above = (side.at_most(np.maximum(more, 0)) for side in self._sides)
        return np.select([more < 0, more < self.rest.median], [0.0, below], above)

    @property
    def _sides(self) -> list[LogT]:
        return [replace(self.rest, scale=self.rest.scale * (1 + n * self.skew)) for n in (-1, 1)]


class Replay:
    """Replays any season that has a prior and enough seasons before it.

    It is quicker if it is told the `last_day` of the season that it will be asked about.
    """

    def __init__(
        self, seasons: Seasons, prior: Callable[[int], Prior | None], last_day: int = DAYS
    ) -> None:
        self._days = np.arange(min(last_day + CHECK_REACH + 1, seasons.daily.season.length))
        apart = np.abs(self._days[:, None] - self._days)
        self._days_apart = np.where(apart <= CHECK_REACH, apart, np.inf)
        self.daily, self.past, self.prior = seasons.daily, seasons.before, cache(prior)
        self._outlook = cache(self._daily_outlook)
        self._errors = cache(self._standard_errors)

    def can_replay(self, year: int) -> bool:
        return self.past(year) is not None and self.prior(year) is not None

    def estimates(self, year: int, dates: list[datetime.date]) -> list[Estimate]:
        """For dates of one season. On an uncounted day, the last counted day's estimate stands."""
        daily, (past, prior) = self.daily, self.footing(year)
        counts, ahead = daily.of(year), self._outlook(year)
        days = self._counted_days(year)
        running = np.cumsum(counts[days])
        to_come = np.maximum(np.exp(ahead.mean) - ahead.offset, 0) * (days < past.pattern.last)
        offset = ahead.offset * (days < past.pattern.last)
        missed = past.rounded(ahead.missed)
        deviation = ahead.deviation * self._widening(year)[days]
        in_fish = np.hypot(deviation * (to_come + offset), GAP_ERROR * missed)
        scale = _TO_T_SCALE * in_fish / np.maximum(to_come + offset + missed, 1e-300)

        def on(date: datetime.date) -> Estimate:
            leap_day = daily.leap_day_by(date)
            last = int(np.searchsorted(days, daily.season.place(date)[1], side="right")) - 1
            if last < 0:
                whole = LogT(prior.median, _TO_T_SCALE * prior.scale, FREEDOM)
                return Estimate(leap_day, whole, prior.skew)
            median = float(to_come[last] + missed[last])
            rest = LogT(median, float(scale[last]), FREEDOM, float(offset[last]))
            count = float(running[last] + leap_day)
            skew, trust = float(ahead.skew[last]), float(ahead.trust[last])
            return Estimate(count, rest, skew, float(missed[last]), trust)

        return list(map(on, dates))

    def footing(self, year: int) -> tuple[Past, Prior]:
        """What a season that can be replayed starts from."""
        past, prior = self.past(year), self.prior(year)
        assert past is not None and prior is not None
        return past, prior

    def _counted_days(self, year: int) -> Integers:
        return np.flatnonzero(np.isfinite(self.daily.of(year)[self._days]))

    def _daily_outlook(self, year: int) -> Outlook:
        past, prior = self.footing(year)
        return outlook(self.daily, past, year, prior, self._counted_days(year))

    def _standard_errors(self, year: int) -> Floats:
        """The size of a finished season's error on each day, in its own standard deviations."""
        counts, ahead = self.daily.of(year), self._outlook(year)
        filled, counted = self.footing(year)[0].pattern.completed(counts), self._counted_days(year)
        came = np.maximum(filled.sum() - np.cumsum(filled), 0)[counted]
        errors = np.full(len(self._days), np.nan)
        errors[counted] = np.abs(np.log(came + ahead.offset) - ahead.mean) / ahead.deviation
        return np.minimum(errors, _WORST_ERROR)

    def _widening(self, year: int) -> Floats:
        """For each day, the past errors near that date over what their ranges led one to expect."""
        past, days = self.footing(year)[0], self._days
        nearness = np.exp(-0.5 * (self._days_apart / (past.spread / 2)) ** 2)
        nearness /= nearness.sum(axis=1, keepdims=True)
        excess, seasons = np.zeros(len(days)), np.zeros(len(days))
        checked = filter(self.can_replay, past.years[::-1][:CHECKED_SEASONS].tolist())
        for age, earlier in enumerate(checked):
            errors = self._errors(earlier)
            excess += CHECK_MEMORY**age * np.nan_to_num(errors / _MEAN_NORMAL_ERROR - 1)
            seasons += CHECK_MEMORY**age * np.isfinite(errors)
        factor = 1 + nearness @ excess / (nearness @ seasons + CHECK_PRIOR_SEASONS)
        return factor ** np.minimum(past.usual[days + 1] / FULLY_CHECKED_FROM, 1)
