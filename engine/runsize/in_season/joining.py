"""Joining the preseason forecast with the counts, for each day of one season.

On a log scale, a count is the run's size plus the share of the run that the count covers, and so
are the fish still to come. The preseason forecast gives the size a distribution. The past seasons
give the shares a mean and a covariance on each date. The fish to come then follow from the counts
by conditioning a multivariate normal, so each source is trusted as far as it has earned.
"""

from dataclasses import dataclass

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.in_season.counts import DailyCounts
from runsize.in_season.past import Past
from runsize.in_season.signals import WINDOWS, Passage, covariate_anomalies, window_starts
from runsize.in_season.timing import COPIES, Curves
from runsize.schema.in_season import Prior

STRAYS = 0.003
"""The share of a run that is added to each count, so that the first few fish say little."""
LAST_FISH = 0.0001
RIDGE = 8.0
"""Slopes on the latest days and on covariates shrink by this many seasons' worth of no effect."""
NOISE = 0.0005
GAP_ERROR = 0.3
"""The log error of an estimate for uncounted days."""
CONTRADICTION = 2.5
"""A prior is widened if the run seems more than this many scales from it, and soon overruled."""
PRIOR_DOUBT = 1.15
"""The prior's scale is itself an estimate, and is widened by this much when it is weighed."""
LEARNING = 6.0
"""The variance left by the shares grows by this many parts for each season that they rest on."""
LATE_RUN_DOUBT = 6.0
LATE_RUN_SHARES = (0.35, 0.55)
"""A run may be later than any before it. So the variance of oddly low counts may grow so many
times, until the first of these shares usually has passed, and not at all after the second.
"""
HEDGE = 0.3
"""The weight of plain expansion where it has done as well. It has fewer things to get wrong."""
HEDGED_FROM = 0.05
"""The usual share passed before which expansion means too little to be given any weight."""
_ROUNDS = 6
_FARTHEST = 20.0


@dataclass(frozen=True, eq=False)
class Outlook:
    """For each day, log(fish to come + offset) is about normal."""

    mean: Floats
    deviation: Floats
    skew: Floats
    """What is left of the prior's, which fades as the counts take over."""
    offset: Floats
    missed: Floats
    """The fish that are thought to have passed on uncounted days."""
    trust: Floats
    """The weight of the counts in the run's size, from 0 to 1. The prior has the rest."""


@dataclass(frozen=True, eq=False)
class _Shares:
    """For each day, the log shares in each window, then any covariates, then the share to come."""

    mean: Floats
    covariance: Floats
    response: Floats
    """How much each but the last rises with the log of the run's size."""


def outlook(daily: DailyCounts, past: Past, year: int, prior: Prior, days: Integers) -> Outlook:
    """Each of `days` must have been counted. Its outlook rests on no later day."""
    curves, passage = Curves.of(past, year), Passage.of(daily.of(year), past, days)
    past_covariates, covariates = covariate_anomalies(daily, past, year, days)
    expected = max(prior.median, past.one_fish)
    one_fish = past.one_fish / float(np.median(past.counts[-10:].sum(axis=1)))
    strays, last_fish = STRAYS + one_fish, LAST_FISH + one_fish / 2
    shares = _shares(curves, window_starts(past, days), days, past_covariates, strays, last_fish)

    fish = np.maximum(passage.counted + passage.missed, 0)
    gap_noise = (GAP_ERROR * passage.missed / (fish + past.one_fish)) ** 2
    noise = np.hstack([gap_noise, np.where(np.isnan(covariates), 1e9, 0)])
    known = shares.covariance[:, :-1, :-1] + noise[:, :, None] * np.eye(noise.shape[1])
    with_rest = shares.covariance[:, :-1, -1]
    inverse = np.linalg.inv(known)
    to_size, slopes = (np.einsum("dfg,dg->df", inverse, x) for x in (shares.response, with_rest))
    usual = np.clip(past.usual[days + 1], strays, 1)
    most_doubt = np.interp(usual, LATE_RUN_SHARES, [LATE_RUN_DOUBT, 1])

    # `size` is the log of the run over the preseason forecast. Each round measures the counts
    # against the latest size, and doubts each source as far as that size contradicts it.
    size, prior_variance = np.zeros(len(days)), np.full(len(days), prior.scale**2)
    for _ in range(_ROUNDS):
        seen = fish / (expected * np.exp(size))[:, None]
        misfit = np.hstack([np.log(seen + strays), np.nan_to_num(covariates)]) - shares.mean[:, :-1]
        # A count of none fits every size equally badly, and must not shrink the run each round.
        felt = np.pad(seen / (seen + strays), ((0, 0), (0, covariates.shape[1])))
        signals = misfit + np.minimum(shares.response, felt) * size[:, None]
        oddness = (1 + np.einsum("df,dfg,dg->d", misfit, inverse, misfit)) / (2 + len(WINDOWS))
        doubt = np.clip(oddness, 1, np.where(signals[:, 0] < 0, most_doubt, 1))
        precision = (to_size * shares.response).sum(axis=1) / doubt
        variance = 1 / (precision + 1 / (PRIOR_DOUBT**2 * prior_variance))
        size = np.clip(variance * (to_size * signals).sum(axis=1) / doubt, -_FARTHEST, _FARTHEST)
        excess = np.maximum(np.abs(size) / (CONTRADICTION * prior.scale), 1)
        prior_variance = np.minimum(prior.scale**2 * excess**4, np.maximum(size**2, prior.scale**2))

    trust = precision * variance
    carried = 1 - (slopes * shares.response).sum(axis=1)
    left = shares.covariance[:, -1, -1] - (slopes * with_rest).sum(axis=1)
    from_shares = np.maximum(left, 0) * doubt + carried**2 * trust * variance
    from_prior = (carried * (1 - trust)) ** 2 * prior_variance
    to_come = shares.mean[:, -1] + (slopes * signals).sum(axis=1) + carried * size
    mean, offset = np.log(expected) + to_come, last_fish * expected * np.exp(size)
    error = from_shares * (1 + LEARNING / curves.seasons) + from_prior + 1e-12

    its_error = _expansion_error(curves, days, usual, last_fish)
    pull = np.log(fish[:, 0] * (1 - usual) / usual + offset) - mean
    weight = HEDGE * np.minimum(error / its_error, 1) * np.clip(usual / HEDGED_FROM - 1, 0, 1)
    mean += weight * np.clip(pull, -2 * np.sqrt(its_error), 2 * np.sqrt(its_error))
    skew = prior.skew * from_prior / error
    return Outlook(mean, np.sqrt(error), skew, offset, passage.missed[:, 0], trust)


def _expansion_error(curves: Curves, days: Integers, usual: Floats, last_fish: float) -> Floats:
    """The mean squared log error in the fish to come, if a count is divided by its usual share."""
    passed = curves.passed[:, days + 1]
    errors = np.log((passed * (1 - usual) / usual + last_fish) / (1 - passed + last_fish))
    return curves.weights @ errors**2 * (1 + LEARNING / curves.seasons) + 1e-12


def _shares(
    curves: Curves,
    starts: Integers,
    days: Integers,
    covariates: Floats,
    strays: float,
    last_fish: float,
) -> _Shares:
    passed = curves.passed[:, days + 1, None]
    windows = np.maximum(passed - curves.passed[:, starts], 0).transpose(1, 0, 2)
    to_come = np.log(1 - passed + last_fish).transpose(1, 0, 2)
    columns = [np.log(windows + strays), np.repeat(covariates, COPIES, axis=1), to_come]
    values = np.concatenate(columns, axis=2)
    mean = curves.weights @ values
    centred = values - mean[:, None]
    covariance = (centred.transpose(0, 2, 1) * curves.weights) @ centred

    # The latest days tell of timing through their ratio to the whole count, so that is shrunk.
    count = starts.shape[1]
    centred[:, :, 1:count] -= centred[:, :, :1]
    ridge = RIDGE / curves.seasons * (curves.weights @ centred**2)
    ridge[:, 0] = 0
    diagonal = np.arange(values.shape[2] - 1)
    covariance[:, diagonal, diagonal] += ridge[:, :-1] + NOISE
    response = curves.weights @ (windows / (windows + strays))
    return _Shares(mean, covariance, np.pad(response, ((0, 0), (0, covariates.shape[2]))))
