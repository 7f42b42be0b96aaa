"""Each model's forecasts, ranks and fits."""

from collections import Counter

import numpy as np

from runsize.assembly.performance import forecast_fields
from runsize.assembly.study import Study
from runsize.evaluation.contest import Contest
from runsize.evaluation.measures import measures
from runsize.evaluation.track import Track
from runsize.facts.fact import Fact, Words, texts_in
from runsize.facts.kinds.forms import NONE_EXPECTED, STAND_IN, SUM_OF_AGES
from runsize.facts.kinds.titles import WITH_SPEC
from runsize.facts.worded import worded
from runsize.models.base import Fit
from runsize.models.spec import named_options, parse_spec
from runsize.record import finite
from runsize.schema.fit import FitDetail
from runsize.schema.forecast import ModelForecast, ModelResult, Refusal
from runsize.schema.performance import Rank
from runsize.schema.posterior import Posterior


def titles(tracks: list[Track]) -> dict[str, Fact]:
    """By SPEC. Models whose options differ in ways that their titles hide get the SPEC added."""
    plain = {track.spec: track.model.title for track in tracks}
    uses = Counter(plain.values())
    return {
        spec: WITH_SPEC(title=title, spec=spec) if uses[title] > 1 else title
        for spec, title in plain.items()
    }


def model_result(study: Study, index: int, posterior: Posterior | None) -> ModelResult:
    contest = study.contest
    track, history = contest.tracks[index], contest.history

    several = len(contest.tracks) > 1
    forecasts = [
        _forecast(study, index, column)
        for column in history.shown
        if np.isfinite(track.points[-1, column])
    ]
    cumulative = finite(contest.cumulative_ranks(contest.now)[index])
    return ModelResult(
        spec=track.spec,
        family=track.model.name,
        options=named_options(track.model),
        **worded(title=titles(contest.tracks)[track.spec], summary=track.model.summary),
        forecasts=tuple(forecasts),
        refusals=tuple(
            Refusal(age=history.labels[column], **worded(reason=reason))
            for (row, column), reason in track.refusals.items()
            if row == contest.now
        ),
        cumulative_rank=cumulative if several and history.past.has_ages else None,
        posterior=posterior,
    )


def _forecast(study: Study, index: int, column: int) -> ModelForecast:
    contest, intervals = study.contest, study.intervals
    track, past = contest.tracks[index], contest.history.past
    described, detail = description(track, contest, column), _detail(track, contest, column)
    terms = [term.fact("name") for term in detail.coefficients] if detail else []
    named = {text for words in (described, *terms) for text in texts_in(words)}
    return ModelForecast(
        **forecast_fields(intervals.alone[index], intervals.of_model(index), column),
        **worded(description=described),
        rank=_rank(contest, index, column) if len(contest.tracks) > 1 else None,
        fit=detail,
        stand_in=track.stand_ins.get((contest.now, column)),
        inputs=tuple(name for name in (*past.predictors, *past.covariates) if name in named),
    )


def _fit(track: Track, contest: Contest, column: int) -> Fit | None:
    return track.fits.get((contest.now, column if contest.history.past.has_ages else 0))


def description(track: Track, contest: Contest, column: int) -> Words:
    if fit := _fit(track, contest, column):
        stand_in = track.stand_ins.get((contest.now, column))
        return STAND_IN(model=parse_spec(stand_in).title) if stand_in else fit.describe()
    return SUM_OF_AGES() if column == len(contest.history.rare) else NONE_EXPECTED()


def _detail(track: Track, contest: Contest, column: int) -> FitDetail | None:
    fit, history = _fit(track, contest, column), contest.history
    if fit is None or (history.past.has_ages and history.rare[column]):
        return None
    detail = fit.detail()
    return detail if detail.years else None


def _rank(contest: Contest, index: int, column: int) -> Rank | None:
    standings, history = contest.standings(contest.now, column), contest.history
    measured = measures(
        contest.points[index, :, column], history.actual[:, column], standings.years
    )
    if measured is None or np.isnan(standings.average[index]):
        return None
    return Rank(
        years=history.years[standings.years].tolist(),
        measures=measured,
        by_measure={name: ranks[index] for name, ranks in standings.by_measure.items()},
        average=standings.average[index],
    )
