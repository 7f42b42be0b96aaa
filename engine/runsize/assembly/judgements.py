"""What the forecast would have been without each of the analyst's judgements."""

from collections.abc import Iterator

from runsize.assembly.study import Study
from runsize.errors import InputError
from runsize.evaluation.hindcaster import Hindcaster
from runsize.evaluation.history import narrowed
from runsize.facts.kinds.judgement import LEAVE_OUT_UNUSED, OVERRIDE_SET_ASIDE
from runsize.facts.worded import worded
from runsize.facts.wording import TOTAL
from runsize.models.spec import parse_spec
from runsize.schema.judgement import Judgement, Unjudged
from runsize.settings import LeaveOut, Override, Settings
from runsize.stock.notes import Note
from runsize.stock.stock import Stock


def without(settings: Settings, *dropped: LeaveOut | Override) -> Settings:
    kept = {
        name: tuple(one for one in getattr(settings, name) if one not in dropped)
        for name in ("leave_out", "overrides")
    }
    return settings.model_copy(update=kept)


def judgements(
    study: Study, hindcaster: Hindcaster
) -> tuple[tuple[Judgement, ...], Unjudged | None]:
    """Each one, and the total without any of them where there are several."""
    settings, past = study.contest.settings, study.contest.history.past
    applied: list[LeaveOut | Override] = [
        *(left for left in settings.leave_out if left.year in past.years[:-1]),
        *settings.overrides,
    ]
    if study.contest.method.edition == 1:
        return (), None
    labels = {age.label.lower(): age.label for age in past.ages}
    records = tuple(
        Judgement(
            kind="leave-out" if isinstance(one, LeaveOut) else "model" if one.model else "value",
            age=labels.get((one.age or "").lower(), TOTAL),
            year=one.year or past.year,
            **worded(
                model_title=parse_spec(one.model).title
                if isinstance(one, Override) and one.model
                else ""
            ),
            without=_total(study, hindcaster, without(settings, one)),
            **one.model_dump(include={"reason", "model", "value"}),
        )
        for one in applied
    )
    return records, _total(study, hindcaster, without(settings, *applied)) if len(
        applied
    ) > 1 else None


def _total(study: Study, hindcaster: Hindcaster, settings: Settings) -> Unjudged | None:
    contest = study.contest
    if settings.leave_out != contest.settings.leave_out:
        stock = narrowed(hindcaster.stock, settings)
        hindcaster = Hindcaster(stock, hindcaster.sampling, hindcaster.sets_slips_aside)
    try:
        other = Study.of(hindcaster, contest.history.past.year, settings)
        lower, upper = other.intervals.of_total(other.final, contest.now).central(settings.level)
    except InputError:
        return None
    return Unjudged(point=other.final.points[-1, -1], lower=lower, upper=upper)


def set_aside(given: Settings, past: Stock) -> Iterator[Note]:
    """Notes on the judgements that have no bearing on this forecast."""
    for override in given.overrides:
        if override.year not in (None, past.year):
            age = TOTAL if override.age.lower() == TOTAL.lower() else override.age
            yield Note.of(OVERRIDE_SET_ASIDE(age=age, year=override.year))
    for left in given.leave_out:
        if left.year not in past.years[:-1]:
            yield Note.of(LEAVE_OUT_UNUSED(year=left.year))
