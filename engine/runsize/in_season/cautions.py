"""What the reader of an update should be told about its counts."""

import datetime
from collections.abc import Iterator

import numpy as np

from runsize.arrays import Floats
from runsize.facts.kinds import season_notes as kinds
from runsize.in_season.counts import DailyCounts
from runsize.in_season.gaps import NEAR_DAYS, RECENT_SEASONS
from runsize.in_season.joining import CONTRADICTION
from runsize.in_season.past import MOST_SEASONS, Past
from runsize.in_season.replay import Estimate
from runsize.in_season.signals import covariate_anomalies
from runsize.schema.in_season import Prior
from runsize.stock.notes import Note

NOTABLE_SHARE = 0.05
_SLIP_TIMES = 8
_ZEROS_TO_DOUBT = 3


def cautions(
    daily: DailyCounts, past: Past, as_of: datetime.date, prior: Prior, estimate: Estimate
) -> Iterator[Note]:
    """`daily` ends on `as_of`."""
    yield from _on_this_season(daily, past, as_of, estimate)
    yield from _on_past_seasons(daily, past)
    least = past.one_fish
    if abs(np.log((estimate.point + least) / (prior.median + least))) > CONTRADICTION * prior.scale:
        yield Note.of(kinds.PRESEASON_OVERRULED())
    year, day = daily.season.place(as_of)
    if _is_far_behind(daily.of(year), past, prior, estimate):
        yield Note.of(kinds.FAR_BEHIND(), level="warning")
    _, latest = covariate_anomalies(daily, past, year, np.array([day]))
    if absent := [
        n for n, value in zip(daily.covariates, latest[0], strict=True) if np.isnan(value)
    ]:
        yield Note.of(kinds.NO_COVARIATE(names=absent))


def _is_far_behind(counts: Floats, past: Past, prior: Prior, estimate: Estimate) -> bool:
    """While a run could still be mostly to come, past seasons say little of one so far behind."""
    if not len(days := np.flatnonzero(np.isfinite(counts))):
        return False
    slowest = past.passed[-RECENT_SEASONS:, days[-1] + 1].min()
    is_behind = estimate.count + estimate.missed < slowest * prior.median / 2
    return bool(is_behind and NOTABLE_SHARE < past.usual[days[-1] + 1] < 0.75)


def _on_this_season(
    daily: DailyCounts, past: Past, as_of: datetime.date, estimate: Estimate
) -> Iterator[Note]:
    year, day = daily.season.place(as_of)
    counts = daily.of(year)
    days = np.flatnonzero(np.isfinite(counts))
    if not len(days):
        yield Note.of(
            kinds.NOTHING_COUNTED(), level="warning" if past.usual[day] > 0.01 else "info"
        )
        return
    last = days[-1]
    if gaps := int(past.pattern.uncounted(counts)[:last].sum()):
        is_much = estimate.missed > NOTABLE_SHARE * (estimate.count + estimate.missed)
        fact = kinds.UNCOUNTED_DAYS(n=gaps, fish=estimate.missed)
        yield Note.of(fact, level="warning" if is_much else "info")
    if last < min(day, past.pattern.last):
        is_much = past.usual[day + 1] - past.usual[last + 1] > NOTABLE_SHARE
        late = (as_of - daily.counted_dates(year)[-1]).days
        yield Note.of(kinds.NO_RECENT_COUNT(n=late), level="warning" if is_much else "info")
    if last > past.pattern.last:
        yield Note.of(kinds.BEYOND_THE_SEASON())
    with_fish = days[counts[days] != 0]
    zeros = days[days > with_fish[-1]] if len(with_fish) else days
    share = past.pattern.shares[zeros].sum()
    fish_due = share * estimate.point / past.one_fish
    if len(zeros) >= _ZEROS_TO_DOUBT and share > 2 * NOTABLE_SHARE and fish_due > 10:
        yield Note.of(kinds.TRAILING_ZEROS(days=len(zeros), share=share), level="warning")
    known = np.nan_to_num(past.pattern.known(counts))
    peak = int(known.argmax())
    near = known[days[(np.abs(days - peak) <= NEAR_DAYS) & (days != peak)]]
    is_large = known[peak] > max(2 * NOTABLE_SHARE * estimate.count, 50 * past.one_fish)
    if len(near) >= 2 and is_large and known[peak] > _SLIP_TIMES * near.max() > 0:
        date = daily.season.date(year, peak).isoformat()
        fact = kinds.ODD_COUNT(fish=known[peak], date=date, times=_SLIP_TIMES)
        yield Note.of(fact, level="warning")


def _on_past_seasons(daily: DailyCounts, past: Past) -> Iterator[Note]:
    earlier = daily.years[:-1][-MOST_SEASONS:]
    if left_out := [y for y in earlier if y not in past.years and np.isfinite(daily.of(y)).any()]:
        yield Note.of(kinds.SEASONS_LEFT_OUT(years=left_out))
    counted = np.nansum(daily.counts[past.years - daily.first_year], axis=1)
    if len(filled := past.years[counted < (1 - NOTABLE_SHARE) * past.counts.sum(axis=1)]):
        yield Note.of(kinds.SEASONS_FILLED(share=NOTABLE_SHARE, years=filled))
    if len(past.years) < RECENT_SEASONS:
        yield Note.of(kinds.FEW_SEASONS(seasons=len(past.years)), level="warning")
