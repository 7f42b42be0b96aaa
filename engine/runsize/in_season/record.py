"""How the method did on a given date of past seasons, beside the simpler ways."""

import datetime
from collections.abc import Mapping, Sequence
from statistics import fmean

from runsize.in_season.replay import CHECKED_SEASONS, Replay
from runsize.schema.in_season import DateRecord, PastUpdate

_LEAST_SHARE_TO_EXPAND = 0.01


def date_record(
    replay: Replay, totals: Mapping[int, float], date: datetime.date, level: float
) -> DateRecord | None:
    """Over the last seasons before that of `date`."""
    this_year, day = replay.daily.season.place(date)
    earlier = [year for year, total in totals.items() if year < this_year and total > 0]
    years = filter(replay.can_replay, earlier[-CHECKED_SEASONS:])
    return summarised([past_update(replay, year, day, totals[year], level) for year in years])


def past_update(replay: Replay, year: int, day: int, actual: float, level: float) -> PastUpdate:
    past, prior = replay.footing(year)
    [estimate] = replay.estimates(year, [replay.daily.season.date(year, day)])
    share, so_far = past.usual[day + 1], estimate.count + estimate.missed
    return PastUpdate(
        year=year,
        actual=actual,
        estimate=estimate.span(level),
        preseason=prior.median,
        expansion=so_far / share if share >= _LEAST_SHARE_TO_EXPAND else None,
    )


def summarised(updates: Sequence[PastUpdate]) -> DateRecord | None:
    """Seasons without fish are left out, since a percentage of zero is undefined."""
    if not (seasons := [one for one in updates if one.actual > 0]):
        return None

    def mape(forecasts: list[float]) -> float:
        return fmean(abs(f / one.actual - 1) for f, one in zip(forecasts, seasons, strict=True))

    expansions = [one.expansion for one in seasons if one.expansion is not None]
    return DateRecord(
        seasons=seasons,
        error=mape([one.estimate.point for one in seasons]),
        preseason_error=mape([one.preseason for one in seasons]),
        expansion_error=mape(expansions) if len(expansions) == len(seasons) else None,
        inside=sum(one.estimate.lower <= one.actual <= one.estimate.upper for one in seasons),
    )
