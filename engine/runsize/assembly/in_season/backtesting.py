"""What an update would have said on every day of past seasons."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from runsize.assembly.backtesting import PROBABILITIES
from runsize.assembly.in_season.preseason import Preseasons
from runsize.assembly.in_season.updating import require_seasons
from runsize.errors import InputError
from runsize.in_season.counts import DailyCounts
from runsize.in_season.past import Seasons
from runsize.in_season.record import past_update, summarised
from runsize.in_season.replay import Replay
from runsize.schema.in_season import DateRecord
from runsize.stock.season import every_date

STAGES = (0.1, 0.25, 0.5, 0.75)
"""The shares of a usual run at which a backtest is summed up."""


class DayRow(NamedTuple):
    stock: str
    year: int
    date: datetime.date
    count: float  # type: ignore[assignment]
    actual: float
    point: float
    p10: float
    p25: float
    p50: float
    p75: float
    p90: float


@dataclass(frozen=True)
class SeasonBacktest:
    rows: list[DayRow]
    stages: dict[float, DateRecord]
    """On the date in each season by which a share of a usual run has passed."""
    skipped: dict[int, str]
    """Seasons that are left out, and why."""


def backtest_in_season(daily: DailyCounts, last: int) -> SeasonBacktest:
    """Of the last finished seasons. Raises InputError if none can be replayed."""
    seasons = Seasons(daily)
    require_seasons(seasons, daily.years[-1])
    replay = Replay(seasons, Preseasons(seasons).prior)
    finished = [year for year, total in seasons.totals.items() if np.isfinite(total)][-last:]
    years = [year for year in finished if replay.can_replay(year)]
    if not years:
        text = "No finished season has enough seasons before it to test on. Add past years."
        raise InputError(text, file=daily.source.file)
    skipped = {
        year: "It has too few seasons before it."
        if year in finished
        else "It is unfinished, or too little of it was counted."
        for year in daily.years
        if year >= finished[0] and year not in years and daily.counted_dates(year)
    }
    rows = [row for year in years for row in _rows(replay, year, seasons.totals[year])]
    stages = {}
    for share in STAGES:
        days = {y: int(np.searchsorted(replay.footing(y)[0].usual[1:], share)) for y in years}
        updates = [past_update(replay, y, day, seasons.totals[y], 80) for y, day in days.items()]
        if record := summarised(updates):
            stages[share] = record
    return SeasonBacktest(rows, stages, skipped)


def _rows(replay: Replay, year: int, actual: float) -> Iterator[DayRow]:
    counted = replay.daily.counted_dates(year)
    dates = every_date(counted[0], counted[-1])
    for date, estimate in zip(dates, replay.estimates(year, dates), strict=True):
        quantiles = estimate.quantiles(PROBABILITIES).tolist()
        yield DayRow(
            replay.daily.name, year, date, estimate.count, actual, estimate.point, *quantiles
        )
