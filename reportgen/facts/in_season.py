"""What a template can say about an in-season update."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from reportgen.facts.remarks import merged
from reportgen.facts.rewording import reworded
from reportgen.facts.vocabulary import Filters, filters_in
from reportgen.language.language import Language
from reportgen.language.number_formats import WHOLE_FROM, Format
from runsize.result.update import Update
from runsize.schema.data import DEFAULT_SPECIES, counts_spawners
from runsize.schema.in_season import DEFAULT_COUNT, Span

WEEK = 7


def update_vocabulary(saved: Update, language: Language) -> tuple[dict[str, Any], Filters]:
    """The names and the filters with which a template writes about one update."""
    update = reworded(saved, language)
    daily, settings, track = update.daily, update.settings, update.track
    is_named = daily.species == DEFAULT_SPECIES or daily.species.lower() in daily.name.lower()
    warnings = [note for note in update.notes if note.level == "warning"]
    names = {
        "result": update,
        "today": update.today,
        "estimate": estimate_of(update),
        "pace": update.pace,
        "record": update.record,
        "advice": update.advice,
        "subject": daily.name if is_named else f"{daily.name} {daily.species}",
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
        "notes": merged([note for note in update.notes if note not in warnings], language),
        "options": list(_options(update)),
        "write_fish": fish_format(language, update),
        "in_millions": language.in_millions,
    }
    own: Filters = {name: getattr(language, name) for name in ("date", "day", "share")}
    own["fish"] = fish_format(language, update)
    return names, filters_in(language) | own


def estimate_of(update: Update) -> Span:
    today = update.today
    return Span(point=today.point, lower=today.interval.lower, upper=today.interval.upper)


def season_name(update: Update) -> str:
    """`2025`, or `2025–26` for a season that crosses New Year."""
    year = update.year
    return f"{year}–{(year + 1) % 100:02d}" if update.season.crosses_new_year else str(year)


def fish_format(language: Language, update: Update) -> Format:
    """Whole fish, unless the counts are small fractions, as an index's are."""
    typical = max(run.running[-1] for run in update.recent)
    counts = (count for days in update.daily.counts for count in days.values if count)
    is_whole = typical >= WHOLE_FROM or all(count.is_integer() for count in counts)
    return partial(language.fish, like=WHOLE_FROM if is_whole else typical / 10)


def _options(update: Update) -> Iterator[str]:
    """As they are typed on the command line."""
    settings = update.settings
    yield f"--as-of {settings.as_of}"
    if update.season.length < 365:
        yield f"--season {update.daily.season}"
    if update.given:
        yield f"--preseason {update.given.file}"
    numbers = {"counted_share": settings.counted_share, **dict(settings.plan)}
    if settings.level != 80:
        numbers["level"] = settings.level
    for name, value in numbers.items():
        if isinstance(value, int | float):
            yield f"--{name.replace('_', '-')} {value:.15g}"
