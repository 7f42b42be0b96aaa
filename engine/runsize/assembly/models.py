"""Each model's forecasts, ranks and fits."""

from collections import Counter

import numpy as np

from runsize.assembly.performance import forecast_fields
from runsize.assembly.study import Study
from runsize.evaluation.contest import Contest
from runsize.evaluation.measures import measures
from runsize.evaluation.track import Track
from runsize.models.base import Fit
from runsize.models.spec import parse_spec
from runsize.record import finite
from runsize.schema.fit import FitDetail
from runsize.schema.forecast import ModelForecast, ModelResult, Refusal
from runsize.schema.performance import Rank
from runsize.schema.posterior import Posterior


def titles(tracks: list[Track]) -> dict[str, str]:
    """By SPEC. Models whose options differ in ways that their titles hide get the SPEC added."""
    uses = Counter(track.model.title for track in tracks)
    return {
        track.spec: track.model.title + (f" [{track.spec}]" if uses[track.model.title] > 1 else "")
        for track in tracks
    }


def model_result(study: Study, index: int, posterior: Posterior | None) -> ModelResult:
    contest = study.contest
    track, history = contest.tracks[index], contest.history
    choice, spread = study.intervals.alone[index], study.intervals.of_model(index)
    several = len(contest.tracks) > 1
    forecasts = [
        ModelForecast(
            **forecast_fields(choice, spread, column),
            description=description(track, contest, column),
            rank=_rank(contest, index, column) if several else None,
            fit=_detail(track, contest, column),
            stand_in=track.stand_ins.get((contest.now, column)),
        )
        for column in history.shown
        if np.isfinite(track.points[-1, column])
    ]
    cumulative = finite(contest.cumulative_ranks(contest.now)[index])
    return ModelResult(
        spec=track.spec,
        family=track.model.name,
        title=titles(contest.tracks)[track.spec],
        summary=track.model.summary,
        forecasts=tuple(forecasts),
        refusals=tuple(
            Refusal(age=history.labels[column], reason=reason)
            for (row, column), reason in track.refusals.items()
            if row == contest.now
        ),
        cumulative_rank=cumulative if several and history.past.has_ages else None,
        posterior=posterior,
    )


def _fit(track: Track, contest: Contest, column: int) -> Fit | None:
    return track.fits.get((contest.now, column if contest.history.past.has_ages else 0))


def description(track: Track, contest: Contest, column: int) -> str:
    if fit := _fit(track, contest, column):
        stand_in = track.stand_ins.get((contest.now, column))
        title = parse_spec(stand_in).title if stand_in else None
        return f"Stand-in: {title}" if title else fit.describe()
    return "Sum of the ages" if column == len(contest.history.rare) else "None expected"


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
