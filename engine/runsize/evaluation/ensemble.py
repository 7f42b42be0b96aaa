"""The ensemble: a weighted mean of the models' logs, for each age."""

import numpy as np

from runsize.arrays import Floats
from runsize.evaluation.contest import Contest
from runsize.evaluation.history import History
from runsize.evaluation.track import Cell
from runsize.models.base import Fit

MEMORY = 0.95
PRIOR_YEARS = 3.0
EXACT = 1e-18
FEWEST_EXACT_YEARS = 3
"""Years without any error after which a forecast is taken to be exact."""


def blend(points: Floats, weights: Floats, history: History) -> Floats:
    floors = history.log_floors
    logs = np.where(weights > 0, np.log(points + floors), 0)
    blended = np.exp((weights * logs).sum(axis=0)) - floors
    # Clipping makes a lone member's forecast come through to the last digit.
    lowest = np.where(weights > 0, points, np.inf).min(axis=0)
    highest = np.where(weights > 0, points, -np.inf).max(axis=0)
    return np.where(weights.any(axis=0), np.clip(blended, lowest, highest), np.nan)


def ensemble_weights(contest: Contest) -> Floats:
    """By model, year and age: starting weight over the square of recent mean squared log error.

    Each member's record begins with a few years of the members' usual error, which pulls the
    weights towards the starting ones until the evidence is strong. That is a harmonic mean, so
    that one very poor member does not hide the differences among the rest.
    """
    points, history = contest.points[:, :, :-1], contest.history
    floors = history.log_floors
    errors = np.log((points + floors) / (history.counts + floors)) ** 2
    starting = _starting_weights(contest)
    weights = np.zeros(points.shape)
    loss, years = np.zeros((2, *points[:, 0].shape))
    for row in range(points.shape[1]):
        members = starting[:, row] > 0
        tried = members * years
        precision = (tried * years / (loss + EXACT)).sum(axis=0)
        usual = (tried.sum(axis=0) + EXACT) / (precision + EXACT)
        skill = (usual * (years + PRIOR_YEARS) / (loss + PRIOR_YEARS * usual)) ** 2
        # Older years count for less, so three of them add up to a little under 3.
        never_wrong = members & (loss < EXACT) & (years > FEWEST_EXACT_YEARS - 1)
        skill = starting[:, row] * np.where(never_wrong.any(axis=0), never_wrong, skill)
        weights[:, row] = skill / np.where(skill.any(axis=0), skill.sum(axis=0), 1)
        loss = MEMORY * loss + np.nan_to_num(errors[:, row])
        years = MEMORY * years + np.isfinite(errors[:, row])
    return weights


def _starting_weights(contest: Contest) -> Floats:
    """A stand-in has no vote of its own. Any model may step in where no member can forecast."""
    tracks, named = contest.tracks, contest.settings.models
    votes = np.array([contest.method.models.get(track.spec, 0) for track in tracks])
    eligible = contest.eligible[:, :, :-1]
    starting = votes[:, None, None] * eligible.astype(float)
    for index, track in enumerate(tracks):
        if any(other.model == track.model for other in tracks[:index]):
            starting[index] = 0
        for cell in track.stand_ins:
            if not named or index != _voter_for(track.fits[cell], cell, contest):
                starting[index][cell] = 0
    return np.where(starting.any(axis=0), starting, eligible)


def _voter_for(fit: Fit, cell: Cell, contest: Contest) -> int | None:
    """Of the models that share a fit, the one whose own it is, or else the first to borrow it."""
    sharing = [
        (cell in track.stand_ins, index)
        for index, track in enumerate(contest.tracks)
        if contest.choosable[index] and track.fits.get(cell) is fit
    ]
    return min(sharing)[1] if sharing else None
