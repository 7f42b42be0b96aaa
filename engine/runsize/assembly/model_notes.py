"""What a reader should be told about the models and the final forecast."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from runsize.assembly.study import Study
from runsize.evaluation.track import Track
from runsize.facts.fact import Fact
from runsize.facts.kinds import forecast_notes as on_forecast
from runsize.facts.kinds import model_notes as on_model
from runsize.facts.kinds.cautions import LEANS_HIGH, LEANS_LOW
from runsize.facts.worded import worded
from runsize.schema.forecast import FinalForecast
from runsize.stock.notes import Note

FEW_ERRORS = 8
LIKELY_SHIFT = 0.6
ROUNDING = 1e-9
TELLING_WEIGHT = 0.05
"""A model's warning reaches the first page if it decides this much of the final total."""


def model_notes(study: Study) -> Iterator[Note]:
    contest = study.contest
    for track in study.stood_down:
        reason = track.refusals[track.now, contest.history.common[-1]]
        left_out = on_model.MODEL_LEFT_OUT(model=track.model.title, reason=reason)
        yield Note.of(left_out, model=track.spec)
    warned: set[tuple[str | None, str]] = set()
    for index, track in enumerate(contest.tracks):
        yield from _refusals(study, track)
        yield from _fit_notes(study, index, warned)
        yield from _implausible(study, index)
        yield from _unranked(study, index)


def final_notes(study: Study, total: FinalForecast) -> Iterator[Note]:
    contest, choice = study.contest, study.final
    yield from contest.windows.notes
    yield from choice.notes
    if total.implausible:
        implausible = on_forecast.FINAL_IMPLAUSIBLE(point=total.point, record=_record_run(study))
        yield Note.of(implausible, level="warning")
    if not total.interval.lower * (1 - 1e-9) <= total.point <= total.interval.upper * (1 + 1e-9):
        method = on_forecast.INTERVAL_METHODS[contest.settings.interval]()
        yield Note.of(on_forecast.OUTSIDE_INTERVAL(method=method), level="warning")
    if contest.method.edition > 1 and contest.settings.interval == "calibrated":
        shift = study.intervals.shift(choice)
        if shift.chance > LIKELY_SHIFT and not study.intervals.from_draws(choice, contest.now):
            yield Note.of(LEANS_LOW() if shift.size < 0 else LEANS_HIGH())
    errors = int(choice.tested.sum())
    if errors < FEW_ERRORS:
        tried = on_forecast.ONLY_PAST_YEARS(n=errors) if errors else on_forecast.NO_PAST_YEAR()
        drawn = study.intervals.from_draws(choice, contest.now)
        kind = on_forecast.LITTLE_TESTED if drawn else on_forecast.RESTS_ON_FEW_YEARS
        yield Note.of(kind(tried=tried), level="warning")


def _refusals(study: Study, track: Track) -> Iterator[Note]:
    by_reason = defaultdict(list)
    for (row, column), reason in track.refusals.items():
        if row == track.now:
            by_reason[reason].append(study.contest.history.labels[column])
    for reason, ages in by_reason.items():
        left_out = on_model.AGES_LEFT_OUT(model=track.model.title, ages=ages, reason=reason)
        yield Note.of(left_out, model=track.spec, age=ages[0] if len(ages) == 1 else None)


def _fit_notes(study: Study, index: int, warned: set[tuple[str | None, str]]) -> Iterator[Note]:
    """A warning that several models share reaches the first page once."""
    contest, final = study.contest, study.final
    track, history = contest.tracks[index], contest.history
    for column in history.common:
        fit, label = track.fits.get((track.now, column)), history.labels[column]
        if fit is None or (track.now, column) in track.stand_ins:
            continue
        notes = fit.notes()
        if fit.point < -ROUNDING * np.nanmax(history.counts):
            notes = [*notes, Note.of(on_model.NEGATIVE_FORECAST(point=fit.point), level="warning")]
        part = final.weights[index, -1, column] * max(
            final.points[-1, column] / (final.points[-1, -1] or 1), history.shares[column]
        )
        for note in notes:
            telling = part >= TELLING_WEIGHT and (label, note.text) not in warned
            if telling:
                warned.add((label, note.text))
            yield Note(
                kind=note.kind,
                **worded(text=_on_fit(track, label if history.past.has_ages else None, note)),
                level=note.level if telling else "info",
                model=track.spec,
                age=label,
            )
    if not all(fit.converged for (row, _), fit in track.fits.items() if row == track.now):
        used = final.weights[index, -1].any()
        yield Note.of(
            on_model.NOT_CONVERGED(model=track.model.title),
            on_model.IN_FINAL() if used else on_model.NOT_IN_FINAL(),
            level="warning",
            model=track.spec,
        )


def _on_fit(track: Track, age: str | None, note: Note) -> Fact:
    title, remark = track.model.title, note.fact("text")
    if age:
        return on_model.ON_FIT_OF_AGES(model=title, ages=[age], remark=remark)
    return on_model.ON_FIT(model=title, remark=remark)


def _implausible(study: Study, index: int) -> Iterator[Note]:
    contest = study.contest
    track, flagged = contest.tracks[index], contest.implausible[index, -1]
    if flagged.any():
        column = np.flatnonzero(flagged)[-1]
        used = (study.final.weights[index, -1] * flagged[:-1]).any()
        ages = [contest.history.labels[c] for c in np.flatnonzero(flagged[:-1])]
        yield Note.of(
            on_model.IMPLAUSIBLE(
                model=track.model.title,
                age=contest.history.labels[column],
                point=track.points[-1, column],
                record=_record_run(study),
            ),
            on_model.IN_FINAL() if used else on_model.SET_ASIDE(ages=ages),
            level="warning" if used else "info",
            model=track.spec,
        )


def _record_run(study: Study) -> float:
    return float(np.nansum(study.contest.history.counts, axis=1).max())


def _unranked(study: Study, index: int) -> Iterator[Note]:
    contest = study.contest
    track, history = contest.tracks[index], contest.history
    missed = contest.windows.counted[:, -1] & np.isnan(track.points[:, -1])
    if np.isfinite(track.points[-1, -1]) and missed.any():
        if len(contest.tracks) == 1:
            kind = on_model.MISSED_HINDCASTS
        elif np.isnan(contest.standings(contest.now, len(history.rare)).average[index]):
            kind = on_model.TOO_FEW_TO_RANK
        else:
            kind = on_model.RANKED_ON_OTHER_YEARS
        yield Note.of(kind(model=track.model.title, years=history.years[missed]), model=track.spec)
