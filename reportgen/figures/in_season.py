"""A run in progress: its count against past years, and how its estimate has moved."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from reportgen.document.palette import GREY, NAVY, SLATE, tint
from reportgen.facts.in_season import rounding_of, season_name
from reportgen.figures import styles
from reportgen.figures.drawing.axis import Axis, from_zero
from reportgen.figures.drawing.grid import Frame
from reportgen.figures.drawing.labelling import Callout, label_right, margin_for
from reportgen.figures.drawing.marks import SMALL, TEXT, Style
from reportgen.figures.drawing.sheet import POINTS_PER_INCH, Sheet
from reportgen.figures.history import SURROUND
from reportgen.figures.ranges import reach
from reportgen.language.language import Language
from runsize.result.update import Update

PAST_RUN = Style(tint(GREY, 0.75), 0.6)
THIS_RUN = Style(NAVY, 2)
PRESEASON = Style(SLATE, 1.1, (1.2, 1.6))


def season_counts(language: Language, update: Update, height: float = 2.3) -> Sheet:
    """The running count, against the last ten seasons'. `height` is in inches."""
    recent, fish, today = update.recent, rounding_of(update, language).label, update.today
    past_days = range(update.first_day, update.first_day + len(recent[0].running))
    days, counts, _, _, _ = _shown(update)
    mean = [fmean(day) for day in zip(*(run.running for run in recent), strict=True)]
    by_size = sorted(recent, key=lambda run: run.running[-1])
    named = {run.year: run for run in (by_size[0], by_size[-1], recent[-1])}
    callouts = [Callout(run.running[-1], str(year), SMALL) for year, run in named.items()]
    years = language.year_spans(run.year for run in recent)
    sheet = Sheet(
        language,
        [
            Frame(
                _dates(update, past_days[0], past_days[-1]),
                from_zero(counts, by_size[-1].running, title=language.say("Count to date")),
            )
        ],
        alt=language.say(
            "Lines of the running count in {year} and in {years}. By {date} it stood at {count}, "
            "against a mean of {mean}.",
            year=season_name(update),
            years=years,
            date=language.day(update.settings.as_of),
            count=fish(today.count),
            mean=fish(update.pace.usual_count),
        ),
        height=max(height * POINTS_PER_INCH - SURROUND, 70),
        key=[
            (season_name(update), THIS_RUN),
            (language.say("Past seasons, {years}", years=years), PAST_RUN),
            (language.say("Their mean"), styles.FITTED_LINE),
        ],
        right=margin_for(callouts) - 10,
    )
    (panel,) = sheet.panels
    for run in recent:
        panel.line(past_days, _from_zero(run.running), PAST_RUN)
    panel.line(past_days, _from_zero(mean), styles.FITTED_LINE)
    panel.line(days, _from_zero(counts), THIS_RUN)
    panel.dots(days[-1:], _from_zero(counts[-1:]), styles.RUN_DOT)
    label_right(panel, callouts)
    return sheet


def season_estimates(language: Language, update: Update, height: float = 2.3) -> Sheet | None:
    """The estimate and its range on each day so far. `height` is in inches."""
    days, counts, points, lowers, uppers = _shown(update)
    if len(days) < 2:
        return None
    fish, before = rounding_of(update, language).label, update.preseason.point
    callouts = [
        Callout(points[-1], fish(points[-1]), styles.FORECAST_FONT),
        Callout(
            before,
            language.say("Preseason {forecast}", forecast=fish(before)),
            replace(TEXT, colour=SLATE),
        ),
    ]
    # A goal for the whole run has no place on an axis of the counted share.
    goal = None if update.whole_run else update.settings.plan.goal
    top = reach([*points, before, uppers[-1]], [*uppers, goal or 0])
    if goal := goal if goal and goal <= top else None:
        callouts.append(
            Callout(goal, language.say("Goal {goal}", goal=fish(goal)), styles.GOAL_FONT)
        )
    sheet = Sheet(
        language,
        [Frame(_dates(update, days[0], days[-1]), from_zero([top], title=language.say("Fish")))],
        alt=language.say(
            "A line of each day’s estimate, within its {range}. It has gone from {first} before "
            "the season to {last} on {date}.",
            range=language.range_name(update.settings.level),
            first=fish(before),
            last=fish(points[-1]),
            date=language.day(update.settings.as_of),
        ),
        height=max(height * POINTS_PER_INCH - SURROUND, 70),
        key=[
            (language.say("Estimate"), styles.ESTIMATE),
            (language.range_name(update.settings.level), styles.RANGE),
            (language.say("Count to date"), THIS_RUN),
        ],
        right=margin_for(callouts) - 10,
    )
    (panel,) = sheet.panels
    panel.band(days, lowers, uppers, styles.RANGE)
    panel.level(before, PRESEASON)
    if goal:
        panel.level(goal, styles.GOAL)
    panel.line(days, _from_zero(counts), THIS_RUN)
    panel.line(days, points, styles.ESTIMATE)
    panel.dots(days[-1:], points[-1:], styles.FORECAST)
    label_right(panel, callouts)
    return sheet


def _shown(update: Update) -> list[Sequence[float]]:
    """Days of the season, counts, estimates and their ranges, from when fish usually appear."""
    track, season = update.track, update.season
    days = [season.place(date)[1] for date in track.dates]
    skipped = min(sum(day < update.first_day for day in days), len(days) - 1)
    columns = (days, track.count, track.point, track.lower, track.upper)
    return [column[skipped:] for column in columns]


def _from_zero(counts: Sequence[float]) -> list[float]:
    """Fish that fall back can leave an early count below zero."""
    return [max(count, 0) for count in counts]


def _dates(update: Update, first: float, last: float) -> Axis:
    def wording(language: Language, days: Sequence[float]) -> list[str]:
        return [language.short_day(update.season.date(update.year, round(day))) for day in days]

    pad = 0.3 + (last - first) / 200
    return Axis(first - min(pad, 0.9), last + min(pad, 0.9), wording=wording, whole=True)
