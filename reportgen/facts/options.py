"""A result's settings, under the names of their options."""

from reportgen.language.language import Language
from runsize.plan import PlanOptions
from runsize.result.result import Result


def options(result: Result, language: Language) -> tuple[str, ...]:
    """Each setting that bears on the numbers, as `name = value`. Defaults too: they can change."""
    settings, several = result.settings, len(result.models) > 1
    announced = settings.official_forecasts
    given: list[tuple[str, object]] = [
        *(("model", spec) for spec in settings.models),
        ("select", settings.select if several else None),
        *(
            (language.say("override of {age:ages_named}", age=each.age), each.model or each.value)
            for each in settings.overrides
        ),
        *(("leave-out", f"{each.year} {each.age or ''}".strip()) for each in settings.leave_out),
        ("year", result.stock.year),
        ("first-year", settings.first_year),
        *(("exclude-age", age) for age in settings.exclude_ages),
        ("cycle", settings.cycle),
        ("min-years", result.min_years),
        ("retro-years", settings.retro_years),
        ("rank-by", ",".join(settings.rank_by) if several else None),
        ("ranking", settings.ranking if several else None),
        ("interval", settings.interval),
        ("reselect", "true" if settings.reselect else None),
        ("level", settings.level),
        ("draws", settings.draws),
        ("seed", settings.seed),
        ("goal", settings.goal),
        *((name.replace("_", "-"), getattr(settings, name)) for name in PlanOptions.model_fields),
        ("green-above", settings.green_above if settings.goal else None),
        (language.say("official forecasts"), language.year_spans(announced) or None),
    ]
    return tuple(f"{name} = {_written(value)}" for name, value in given if value is not None)


def _written(value: object) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_written, value))}]"
    return f"{value:.15g}" if isinstance(value, float) else str(value)
