"""The final forecast, and the other selections to set beside it."""

import numpy as np

from runsize.assembly.drivers import baseline_years, drivers
from runsize.assembly.models import description, titles
from runsize.assembly.performance import forecast_fields
from runsize.assembly.study import Study
from runsize.evaluation.management import goal_record, zone
from runsize.evaluation.measures import measures
from runsize.evaluation.selection import choose
from runsize.facts.fact import Words
from runsize.facts.kinds.forecast_notes import ENSEMBLE_OF, MODEL_AND_FORM
from runsize.facts.kinds.forms import SUM_OF_AGES
from runsize.facts.kinds.judgement import ANALYSTS_FIGURE
from runsize.facts.worded import worded
from runsize.schema.forecast import Final, FinalForecast, Member, ModelResult, Selection, Statistic
from runsize.schema.management import GoalView
from runsize.settings import RULES
from runsize.stock.age import TOTAL
from runsize.uncertainty.coverage import calibration
from runsize.uncertainty.intervals import Spread
from runsize.uncertainty.profile import probability_profile

PROBABILITIES = np.arange(1, 200) / 200


def final_record(study: Study, spread: Spread) -> Final:
    contest, choice = study.contest, study.final
    point = float(choice.points[-1, -1])
    return Final(
        rule=study.rule,
        statistic=_statistic(study),
        forecasts=tuple(_forecast(study, spread, column) for column in contest.history.shown),
        profile=probability_profile(spread.at(-1), point, contest.settings.goal),
        calibration=calibration(choice, study.intervals),
        error_years=study.intervals.error_years(choice),
        failed_draws=spread.failed_draws,
        baseline_years=baseline_years(contest.history.past).tolist() if _explains(study) else (),
    )


def _forecast(study: Study, spread: Spread, column: int) -> FinalForecast:
    contest = study.contest
    age = column if contest.history.past.has_ages else 0
    is_sum = age == len(contest.history.rare)
    members = _members_of_sum(study) if is_sum else study.final.members(contest.now, age)
    if is_sum:
        described: Words = SUM_OF_AGES()
    elif age in study.final.given:
        described = ANALYSTS_FIGURE()
    elif len(members) > 1:
        described = ENSEMBLE_OF(n=len(members))
    else:
        track = contest.tracks[members[0][0]]
        described = description(track, contest, column)
        if len(contest.tracks) > 1:
            described = MODEL_AND_FORM(model=titles(contest.tracks)[track.spec], form=described)
    override = study.overrides.get(age)
    return FinalForecast(
        **forecast_fields(study.final, spread, column),
        **worded(description=described),
        members=tuple(Member(model=contest.tracks[m].spec, weight=w) for m, w in members),
        override_reason=override.reason if override else None,
        quantiles=spread.at(column).quantiles(PROBABILITIES).tolist(),
        density=spread.at(column).density(),
        drivers=drivers(study.final, age) if _explains(study) and not is_sum else (),
    )


def _explains(study: Study) -> bool:
    return study.contest.method.edition > 1


def _members_of_sum(study: Study) -> list[tuple[int, float]]:
    ages = study.final.points[-1, :-1]
    shares = ages / ages.sum() if ages.any() else np.full(len(ages), 1 / len(ages))
    weights = study.final.weights[:, -1] @ shares
    return [(int(m), float(weights[m])) for m in np.argsort(-weights, kind="stable") if weights[m]]


def _statistic(study: Study) -> Statistic:
    """A weighted mean of logs is a median, whatever its members estimate."""
    contest, kinds = study.contest, set[Statistic]()
    for column in contest.history.common:
        members = study.final.members(contest.now, column)
        fit = contest.tracks[members[0][0]].fits[contest.now, column]
        is_named = column in study.overrides and column not in study.final.given
        blended = study.rule == "ensemble" and not is_named
        kinds.add("median" if blended else fit.statistic)
    return kinds.pop() if len(kinds) == 1 else "mixed"


def selections(study: Study) -> tuple[Selection, ...]:
    contest = study.contest
    history, records = contest.history, []
    first_counted = min(
        np.flatnonzero(contest.windows.counted[:, -1]).tolist(), default=contest.now
    )
    for rule in RULES if len(contest.tracks) > 1 else ():
        is_final = rule == study.rule and not study.overrides
        choice = (
            study.final if is_final else choose(contest, rule, study.intervals.width, first_counted)
        )
        totals = choice.points[:, -1]
        if np.isnan(totals[-1]):
            continue
        leaders = [choice.members(contest.now, c)[0][0] for c in range(len(history.rare))]
        chosen = {history.labels[c]: contest.tracks[m].spec for c, m in enumerate(leaders)}
        records.append(
            Selection(
                rule=rule,
                chosen={} if rule == "ensemble" else chosen,
                point=totals[-1],
                measures=measures(totals, history.actual[:, -1], contest.windows.counted[:, -1]),
            )
        )
    return tuple(records)


def goal_view(
    study: Study, spread: Spread, final: Final, models: tuple[ModelResult, ...]
) -> GoalView | None:
    settings = study.contest.settings
    if (goal := settings.goal) is None:
        return None
    green_from = goal * settings.green_above
    totals = [("final", final.total), *((model.spec, model.at(TOTAL)) for model in models)]
    return GoalView(
        goal=goal,
        green_from=green_from,
        zone=zone(final.total.point, goal, green_from),
        p_below=float(spread.at(-1).at_most(np.nextafter(np.array(goal), 0))),
        records=tuple(
            goal_record(name, total.hindcasts, goal, green_from) for name, total in totals if total
        ),
    )
