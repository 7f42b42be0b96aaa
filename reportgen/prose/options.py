"""A result's settings, written as they are typed on the command line."""

import re

from runsize.result.result import Result


def options(result: Result) -> tuple[str, ...]:
    """Every setting that bears on the numbers, defaults included, since defaults can change."""
    settings = result.settings
    given: list[tuple[str, object]] = [
        *(("model", spec) for spec in settings.models),
        ("select", settings.select if len(result.models) > 1 else None),
        ("year", result.stock.year),
        ("first-year", settings.first_year),
        ("min-years", result.min_years),
        ("retro-years", settings.retro_years),
        ("rank-by", ",".join(settings.rank_by) if len(result.models) > 1 else None),
        ("ranking", settings.ranking if len(result.models) > 1 else None),
        ("interval", settings.interval),
        ("level", settings.level),
        ("draws", settings.draws),
        ("seed", settings.seed),
        ("goal", settings.goal),
        *(("exclude-age", age) for age in settings.exclude_ages),
    ]
    typed = [f"--{name} {_typed(value)}" for name, value in given if value is not None]
    return (*typed, *["--reselect"] * settings.reselect)


def _typed(value: object) -> str:
    """Double quotes work in the shells of Windows, macOS and Linux alike."""
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    return text if re.fullmatch(r"[\w.,:=+-]+", text) else f'"{text}"'
