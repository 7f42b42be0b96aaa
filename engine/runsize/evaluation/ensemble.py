"""The ensemble: a weighted mean of the models' logs, for each age."""

import math

import numpy as np

from runsize.arrays import Floats, Mask
from runsize.evaluation.contest import Contest
from runsize.evaluation.track import Cell
from runsize.models.base import Fit

MEMORY = 0.95
PRIOR_YEARS = 3.0
EXACT = 1e-18
FEWEST_EXACT_YEARS = 3
"""Years without any error after which a forecast is taken to be exact."""


SKILL_POWER = 2.0
DEFAULTS_SKILL_POWER = 0.75
"""How sharply weights follow mean squared errors. The default members are all known to be sound."""
FAR_WORSE = 3.0
"""A member whose mean squared error is over this many times the best loses weight faster."""
STRAY = 2.5
"""A member loses its weight when its log is about this far from the middle of the others."""
BIAS_MEMORY = 0.97
USUAL_BIAS = 0.05
USUAL_ERROR = 0.38
USUAL_ERROR_YEARS = 4.0
LARGEST_ERROR = 1.5
"""A larger log error says no more about a lasting bias."""


def blend(points: Floats, weights: Floats, floors: Floats) -> Floats:
    logs = np.where(weights > 0, np.log(points + floors), 0)
    blended = np.exp((weights * logs).sum(axis=0)) - floors
    # Clipping makes a lone member's forecast come through to the last digit.
    lowest = np.where(weights > 0, points, np.inf).min(axis=0)
    highest = np.where(weights > 0, points, -np.inf).max(axis=0)
    return np.where(weights.any(axis=0), np.clip(blended, lowest, highest), np.nan)


def ensemble_weights(contest: Contest) -> Floats:
    """By model, year and age: starting weight over a power of recent mean squared log error.

    Each member's record begins with a few years of the members' usual error, which pulls the
    weights towards the starting ones until the evidence is strong. That is a harmonic mean, so
    that one very poor member does not hide the differences among the rest.
    """
    points, history = contest.points[:, :, :-1], contest.history
    floors, edition = contest.log_floors, contest.method.edition
    errors = np.log((points + floors) / (history.fitted[:, :-1] + floors)) ** 2
    starting = _starting_weights(contest)
    nearness = _nearness(contest, starting) if edition > 1 else np.ones(points.shape)
    weights = np.zeros(points.shape)
    loss, years = np.zeros((2, *points[:, 0].shape))
    for row in range(points.shape[1]):
        members = starting[:, row] > 0
        tried = members * years
        precision = (tried * years / (loss + EXACT)).sum(axis=0)
        usual = (tried.sum(axis=0) + EXACT) / (precision + EXACT)
        merit = usual * (years + PRIOR_YEARS) / (loss + PRIOR_YEARS * usual)
        skill = merit ** (
            SKILL_POWER if edition == 1 or contest.settings.models else DEFAULTS_SKILL_POWER
        )
        if edition > 1:
            best = np.where(members, merit, 0).max(axis=0) + EXACT
            skill *= np.minimum(FAR_WORSE * merit / best, 1) ** 2
        # Older years count for less, so three of them add up to a little under 3.
        never_wrong = members & (loss < EXACT) & (years > FEWEST_EXACT_YEARS - 1)
        skill = starting[:, row] * np.where(
            never_wrong.any(axis=0), never_wrong, skill * nearness[:, row]
        )
        weights[:, row] = skill / np.where(skill.any(axis=0), skill.sum(axis=0), 1)
        loss = MEMORY * loss + np.nan_to_num(errors[:, row])
        years = MEMORY * years + np.isfinite(errors[:, row])
    return weights if contest.guide is None else _yielding(weights, contest, contest.guide)


def median_factors(points: Floats, actual: Floats) -> Floats:
    """By year and age, for grids that end with the total. An age that is never wrong is left."""
    known = np.isfinite(points - actual)[:, :-1]
    wrong = known & (np.abs(points - actual) > 1e-9 * actual)[:, :-1]
    is_exact: Mask = np.cumsum(wrong, axis=0) - wrong == 0
    return np.where(is_exact, 1, _total_factors(points[:, -1], actual[:, -1])[:, None])


def _total_factors(totals: Floats, actual: Floats) -> Floats:
    """By year: what turns the sum of the ages' medians into the median of the total.

    It is the mean log error of the earlier sums, shrunk towards none by how noisy they were.
    """
    errors = np.log(actual / totals)
    factors, years, summed, squared = np.ones(len(totals)), 0.0, 0.0, 0.0
    for row, error in enumerate(errors.tolist()):
        noise = (USUAL_ERROR_YEARS * USUAL_ERROR**2 + squared) / (USUAL_ERROR_YEARS + years)
        factors[row] = math.exp(summed / (years + noise / USUAL_BIAS**2))
        if math.isfinite(error):
            years, squared = BIAS_MEMORY * years + 1, BIAS_MEMORY * squared + error**2
            summed = BIAS_MEMORY * summed + max(-LARGEST_ERROR, min(error, LARGEST_ERROR))

    return factors


def _nearness(contest: Contest, starting: Floats) -> Floats:
    """From 1 down to next to nothing, for a forecast that is many times the guide's.

    With no guide, the members' median stands for it.
    """
    logs = np.log(contest.points[:, :, :-1] + contest.log_floors)
    voting = np.ma.masked_array(logs, starting == 0)
    middle = np.ma.median(voting, axis=0).filled(np.nan)
    if (guide := contest.guide) is not None:
        middle = np.where(starting[guide] > 0, logs[guide], middle)
    return np.maximum(np.nan_to_num(np.exp(-(((logs - middle) / STRAY) ** 4))), 1e-12)


def _yielding(weights: Floats, contest: Contest, guide: int) -> Floats:
    """The others give way to the guide, as far as it is sure that the stock has changed."""
    track, chances = contest.tracks[guide], np.zeros(weights.shape[1:])
    for cell, fit in track.fits.items():
        chances[cell] = fit.overrules
    fish = np.nan_to_num(track.ages)
    overall = np.nan_to_num((chances * fish).sum(axis=1) / fish.sum(axis=1))
    given = np.where(chances == 1, 1, overall[:, None]) * (weights[guide] > 0)
    weights = weights * (1 - given)
    weights[guide] += given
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
