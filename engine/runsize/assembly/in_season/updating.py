"""From daily counts and a preseason forecast to an Update."""

import datetime

import numpy as np

from runsize.advice.advising import stock_advice
from runsize.assembly.in_season.daily_data import daily_data
from runsize.assembly.in_season.preseason import Preseasons, Relation, scattered
from runsize.assembly.provenance import report_date, software_versions
from runsize.errors import InputError, Problem
from runsize.facts.wording import plural
from runsize.in_season.cautions import cautions
from runsize.in_season.counts import DailyCounts
from runsize.in_season.gaps import RECENT_SEASONS
from runsize.in_season.pace import pace
from runsize.in_season.past import FEWEST_SEASONS, Past, Seasons
from runsize.in_season.record import date_record
from runsize.in_season.replay import Estimate, Replay
from runsize.result.update import Update
from runsize.schema.in_season import GivenPreseason, PastRun, Span, Today, Track, UpdateSettings
from runsize.schema.method import Method
from runsize.stock.season import every_date
from runsize.uncertainty.saved import SAVED_QUANTILES

PROBABILITIES = np.arange(1, SAVED_QUANTILES + 1) / (SAVED_QUANTILES + 1)
_SHOWN_FROM = 0.002
"""The figures begin on the day by which this share of a usual run has passed."""


def last_count(daily: DailyCounts) -> datetime.date:
    return daily.counted_dates(daily.years[-1])[-1]


def update(
    counts: DailyCounts,
    settings: UpdateSettings,
    given: GivenPreseason | None = None,
    methods: dict[int, Method] | None = None,
) -> Update:
    """Sees no count after `settings.as_of`. `methods` are a saved update's. Raises InputError."""
    as_of, level = settings.as_of, settings.level
    year, day = _place(counts, as_of)
    seasons = Seasons(daily := counts.until(as_of))
    require_seasons(seasons, year)
    if settings.counted_share and not given:
        text = "--counted-share relates the counts to a preseason forecast. Give --preseason too."
        raise InputError(Problem(text, option="counted_share"))
    relation = Relation.of(given, seasons, settings.counted_share) if given else Relation()
    preseasons = Preseasons(seasons, dict(methods or {}), given, relation)
    preseason = preseasons.span(year, level)
    replay = Replay(seasons, preseasons.prior, day)
    past, prior = replay.footing(year)

    first = daily.season.date(year, min(past.pattern.first, day))
    first = min([first, *daily.counted_dates(year)])
    dates = every_date(first, as_of)
    estimates = replay.estimates(year, dates)
    now, today = estimates[-1], _today(estimates[-1], level)

    point, quantiles = today.point, np.array(today.quantiles)
    whole_run = None
    if settings.counted_share:
        # A run cannot be smaller than the part of it that has been counted.
        least = today.count if relation.share <= 1 else 0
        point /= relation.share
        quantiles = np.maximum(scattered(quantiles, relation.scatter) / relation.share, least)
        ends = np.interp(0.5 + np.array([-level, level]) / 200, PROBABILITIES, quantiles)
        whole_run = Span(point=point, lower=ends[0], upper=ends[1])
    plan, record = settings.plan, date_record(replay, seasons.totals, as_of, level)
    first_day, recent = _recent_runs(past, day)
    return Update(
        date=report_date(),
        versions=software_versions(with_sampler=False),
        settings=settings,
        methods=dict(sorted(preseasons.methods.items())),
        daily=daily_data(daily),
        given=given,
        notes=(*daily.notes, *relation.notes, *cautions(daily, past, as_of, prior, now)),
        preseason=preseason,
        today=today,
        whole_run=whole_run,
        pace=pace(past, daily.of(year), day, now.span(level)),
        track=_track(dates, estimates, level),
        first_day=first_day,
        recent=recent,
        record=record,
        advice=None if plan.is_empty else stock_advice(point, quantiles, plan, level),
    )


def require_seasons(seasons: Seasons, year: int) -> None:
    if seasons.before(year) is None:
        daily = seasons.daily
        found = sum(np.nansum(daily.of(y)) > 0 for y in daily.years if y < year)
        fault = "too many of their days are uncounted" if found >= FEWEST_SEASONS else ""
        text = (
            f"An update of {year} needs at least {FEWEST_SEASONS} earlier seasons of daily counts, "
            f"and the file has {plural(int(found), 'season')} with fish before it"
            f"{fault and ', but '}{fault}. Add past years, or check --season."
        )
        raise InputError(text, file=daily.source.file)


def _place(counts: DailyCounts, as_of: datetime.date) -> tuple[int, int]:
    year, day = counts.season.place(as_of)
    if day >= counts.season.length:
        text = f"{as_of} is outside the season {counts.season}. Give --as-of a date within it."
    elif not counts.first_year <= year <= counts.years[-1] + 1:
        first = counts.counted_dates(counts.first_year)[0]
        text = f"The counts run from {first} to {last_count(counts)}, so --as-of cannot be {as_of}."
    else:
        return year, day
    raise InputError(Problem(text, option="as_of"), file=counts.source.file)


def _today(estimate: Estimate, level: float) -> Today:
    run = estimate.span(level)
    # Of the fish that are not in the count, this share is still to come. The rest were missed.
    to_come = 1 - estimate.missed / (estimate.rest.median or 1)
    point, lower, upper = (
        min(max(1 - to_come * (size - estimate.count) / size, 0), 1) if size else 1.0
        for size in (run.point, run.upper, run.lower)
    )
    return Today(
        count=estimate.count,
        missed=estimate.missed,
        point=estimate.point,
        interval=estimate.interval(level),
        quantiles=estimate.quantiles(PROBABILITIES).tolist(),
        passed=Span(point=point, lower=lower, upper=upper),
        trust=estimate.trust,
    )


def _track(dates: list[datetime.date], estimates: list[Estimate], level: float) -> Track:
    spans = [estimate.span(level) for estimate in estimates]
    columns = {name: [getattr(span, name) for span in spans] for name in Span.model_fields}
    return Track(dates=dates, count=[estimate.count for estimate in estimates], **columns)


def _recent_runs(past: Past, today: int) -> tuple[int, tuple[PastRun, ...]]:
    start, end = np.searchsorted(past.usual[1:], [_SHOWN_FROM, 1 - _SHOWN_FROM]).tolist()
    first, last = min(start, today), max(end, today)
    running = np.cumsum(past.counts, axis=1)[:, first : last + 1]
    rows = list(zip(past.years.tolist(), running.tolist(), strict=True))[-RECENT_SEASONS:]
    return first, tuple(PastRun(year=year, running=row) for year, row in rows)
