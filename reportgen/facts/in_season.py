"""What a template can say about an in-season update."""

from functools import partial
from typing import Any

from reportgen.facts.audience import for_the_public
from reportgen.facts.live import About, numbers_of
from reportgen.facts.remarks import merged
from reportgen.facts.rewording import reworded
from reportgen.facts.vocabulary import Filters, filters_in
from reportgen.language.language import Language
from reportgen.language.number_formats import WHOLE_FROM
from reportgen.language.rounding import Rounding, figures_for, safe_harvest
from runsize.result.update import Update
from runsize.schema.data import DEFAULT_SPECIES, counts_spawners
from runsize.schema.in_season import DEFAULT_COUNT, Span

WEEK = 7


def update_vocabulary(saved: Update, language: Language) -> tuple[dict[str, Any], Filters]:
    """The names and the filters with which a template writes about one update."""
    update = reworded(saved, language)
    notes = list(for_the_public(update.notes))
    daily, settings, track = update.daily, update.settings, update.track
    rounding = rounding_of(update, language)
    is_named = daily.species == DEFAULT_SPECIES or daily.species.lower() in daily.name.lower()
    warnings = [note for note in notes if note.level == "warning"]
    names: dict[str, Any] = {
        "result": update,
        "today": update.today,
        "estimate": estimate_of(update),
        "pace": update.pace,
        "record": update.record,
        "advice": update.advice,
        "subject": language.subject(daily.name, "" if is_named else daily.species),
        "counted": "" if daily.measure == DEFAULT_COUNT else daily.measure,
        "run_measure": language.measure(update.given.measure) if update.given else "",
        "counts_spawners": counts_spawners((update.given or daily).measure),
        "year": season_name(update),
        "as_of": settings.as_of,
        "level": language.level(settings.level),
        "tail": (100 - settings.level) / 200,
        "is_over": update.today.interval.upper == update.today.count,
        "week_ago": track.point[-1 - WEEK] if len(track.point) > WEEK else None,
        "warnings": merged(warnings, language),
        "notes": merged([note for note in notes if note not in warnings], language),
        "write_fish": rounding.prose,
        "in_millions": rounding.in_millions,
    }
    estimate = estimate_of(update)
    numbers = numbers_of(
        "",
        rounding.prose,
        language,
        forecast=estimate.point,
        lower=estimate.lower,
        upper=estimate.upper,
    )
    numbers["level", ""] = language.level(settings.level)
    names["about"] = About.of(update.name, update.year, numbers)
    own: Filters = {name: getattr(language, name) for name in ("day", "share")}
    own["fish"] = rounding.prose
    return names, filters_in(language) | own


def estimate_of(update: Update) -> Span:
    today = update.today
    return Span(point=today.point, lower=today.interval.lower, upper=today.interval.upper)


def season_name(update: Update) -> str:
    """`2025`, or `2025–26` for a season that crosses New Year."""
    year = update.year
    return f"{year}–{(year + 1) % 100:02d}" if update.season.crosses_new_year else str(year)


def rounding_of(update: Update, language: Language) -> Rounding:
    """The count is exact, and no estimate is rounded to below it or across a goal."""
    today, plan, asked = update.today, update.settings.plan, update.presentation.digits
    typical = max(run.running[-1] for run in update.recent)
    counts = (count for days in update.daily.counts for count in days.values if count)
    # An index, or a count in thousands, needs decimals.
    is_whole = typical >= WHOLE_FROM or all(count.is_integer() for count in counts)
    fixed = (today.count, plan.goal, plan.goal_upper, plan.escapement_target)
    return Rounding(
        language,
        partial(language.fish, like=WHOLE_FROM if is_whole else typical / 10),
        asked or figures_for(today.point, today.interval.upper - today.interval.lower),
        rounds_tables=bool(asked),
        goals=tuple(filter(None, fixed)),
        chosen=frozenset(filter(None, (*fixed, *safe_harvest(update.advice)))),
    )
