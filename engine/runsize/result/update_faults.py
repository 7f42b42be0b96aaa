"""What can be wrong with a saved update whose every field has the right type."""

from math import isclose

from runsize.errors import InputError
from runsize.limits import MAX_DAILY_COVARIATES, MAX_SEASONS
from runsize.result.update import Update


def update_inconsistency(update: Update) -> str | None:
    """Parts that do not fit together, so that it could be neither rendered nor verified."""
    daily, track = update.daily, update.track
    try:
        season = update.season
    except InputError:
        return "its season has no dates"
    if len(daily.counts) > MAX_SEASONS or len(daily.covariates) > MAX_DAILY_COVARIATES:
        return "it holds more than a daily file may"
    year, day = season.place(update.settings.as_of)
    if year != update.year or day >= season.length:
        return "its date is not in its last season"
    for grid in (daily.counts, *daily.covariates.values()):
        if len(grid) != len(daily.counts):
            return "a covariate has other seasons than the counts"
        if any(days.start + len(days.values) > season.length for days in grid):
            return "a season has more days than it can hold"
    columns = (track.count, track.point, track.lower, track.upper)
    if not track.dates or any(len(column) != len(track.dates) for column in columns):
        return "its estimates do not match their dates"
    lengths = {len(run.running) for run in update.recent}
    if len(lengths) != 1 or not 0 <= update.first_day < season.length + 1 - max(lengths):
        return "its past runs do not fit the season"
    if 0 in lengths or (update.whole_run and not (update.given and update.settings.counted_share)):
        return "a part of it is missing"
    if (update.pace.days_early is None) != (update.pace.verdict == "too-soon"):
        return "its timing does not match its verdict"
    return None


def update_contradiction(update: Update) -> str | None:
    """Numbers that a report would show side by side, and that disagree."""
    today, track = update.today, update.track
    counted = sum(count or 0 for count in update.daily.counts[-1].values)
    counted += update.daily.leap_days.get(update.year, 0)
    pairs = {
        "the count is not the sum of the days": (today.count, counted),
        "the estimate is not the last of its daily estimates": (today.point, track.point[-1]),
        "the estimate is not its own median": (today.point, today.interval.p50),
        "the range does not start where the last day's does": (
            today.interval.lower,
            track.lower[-1],
        ),
        "the range does not end where the last day's does": (today.interval.upper, track.upper[-1]),
    }
    faults = (fault for fault, (a, b) in pairs.items() if not isclose(a, b, abs_tol=1e-6))
    return next(faults, None)
