"""What a reader should be told about the models and the final forecast."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from runsize.assembly.study import Study
from runsize.evaluation.track import Track
from runsize.facts.wording import ages_named, amount, plural, year_spans
from runsize.schema.forecast import FinalForecast
from runsize.stock.notes import Note

FEW_ERRORS = 8
ROUNDING = 1e-9
TELLING_WEIGHT = 0.05
"""A model's warning reaches the first page if it decides this much of the final total."""


def model_notes(study: Study) -> Iterator[Note]:
    contest = study.contest
    for track in study.stood_down:
        reason = track.refusals[track.now, contest.history.common[-1]]
        text = f"{track.model.title} was left out, because {reason}."
        yield Note(kind="model-left-out", text=text, model=track.spec)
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
        text = f"The final forecast is implausible: {_against_record(study, total.point)}."
        yield Note(kind="implausible", text=text, level="warning")
    if not total.interval.lower * (1 - 1e-9) <= total.point <= total.interval.upper * (1 + 1e-9):
        text = (
            f"The forecast lies outside its own {contest.settings.interval} interval, so that "
            "interval is a poor guide for this stock. Use the calibrated one."
        )
        yield Note(kind="outside-interval", text=text, level="warning")
    errors = int(choice.tested.sum())
    if errors < FEW_ERRORS:
        tried = f"only {plural(errors, 'past year')}" if errors else "no past year"
        lead = (
            "is little tested"
            if study.intervals.from_draws(choice, contest.now)
            else "rests on few years"
        )
        text = (
            f"The interval {lead}: the method could be tried on {tried}. "
            "Treat the range as a rough guide."
        )
        yield Note(kind="few-years", text=text, level="warning")


def _refusals(study: Study, track: Track) -> Iterator[Note]:
    by_reason = defaultdict(list)
    for (row, column), reason in track.refusals.items():
        if row == track.now:
            by_reason[reason].append(study.contest.history.labels[column])
    for reason, ages in by_reason.items():
        text = f"{track.model.title} cannot forecast {ages_named(ages)}, because {reason}."
        age = ages[0] if len(ages) == 1 else None
        yield Note(kind="age-left-out", text=text, model=track.spec, age=age)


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
            text = f"The forecast was negative ({amount(fit.point)}), and was set to 0."
            notes = [*notes, Note(kind="negative-forecast", text=text, level="warning")]
        part = final.weights[index, -1, column] * max(
            final.points[-1, column] / (final.points[-1, -1] or 1), history.shares[column]
        )
        about = f"{track.model.title}, {ages_named([label])}" if history.past.has_ages else None
        for note in notes:
            telling = part >= TELLING_WEIGHT and (label, note.text) not in warned
            if telling:
                warned.add((label, note.text))
            yield Note(
                kind=note.kind,
                text=f"{about or track.model.title}: {note.text}",
                level=note.level if telling else "info",
                model=track.spec,
                age=label,
            )
    if not all(fit.converged for (row, _), fit in track.fits.items() if row == track.now):
        used = final.weights[index, -1].any()
        text = f"{track.model.title} did not converge, so its numbers cannot be trusted. " + (
            "The final forecast uses it." if used else "The final forecast does not use it."
        )
        yield Note(kind="not-converged", text=text, level="warning", model=track.spec)


def _implausible(study: Study, index: int) -> Iterator[Note]:
    contest = study.contest
    track, flagged = contest.tracks[index], contest.implausible[index, -1]
    if flagged.any():
        column = np.flatnonzero(flagged)[-1]
        used = (study.final.weights[index, -1] * flagged[:-1]).any()
        ages = ages_named(contest.history.labels[c] for c in np.flatnonzero(flagged[:-1]))
        text = (
            f"{track.model.title} gives an implausible forecast of "
            f"{ages_named([contest.history.labels[column]])}: "
            f"{_against_record(study, track.points[-1, column])}. "
            + ("The final forecast uses it." if used else f"It was set aside for {ages}.")
        )
        level = "warning" if used else "info"
        yield Note(kind="implausible", text=text, level=level, model=track.spec)


def _against_record(study: Study, point: float) -> str:
    record = np.nansum(study.contest.history.counts, axis=1).max()
    return f"{amount(point)}, against a record run of {amount(record)}"


def _unranked(study: Study, index: int) -> Iterator[Note]:
    contest = study.contest
    track, history = contest.tracks[index], contest.history
    missed = contest.windows.counted[:, -1] & np.isnan(track.points[:, -1])
    if np.isfinite(track.points[-1, -1]) and missed.any():
        years = year_spans(history.years[missed].tolist())
        text = f"{track.model.title} has no hindcast of {years}"
        if len(contest.tracks) == 1:
            text += "."
        elif np.isnan(contest.standings(contest.now, len(history.rare)).average[index]):
            text += ", so it has too few to be ranked."
        else:
            text += ", so the models are ranked on the other years."
        yield Note(kind="missed-hindcasts", text=text, model=track.spec)
