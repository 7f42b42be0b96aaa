"""Distributions from the log errors of earlier hindcasts."""

from functools import lru_cache

import numpy as np
import scipy

from runsize.arrays import Floats, Integers
from runsize.evaluation.ensemble import FEWEST_EXACT_YEARS
from runsize.stock.zeros import zero_offset
from runsize.uncertainty.distribution import Distribution, LogT, Sample

MEMORY = 0.9
PRIOR_YEARS = 4.0
PRIOR_TOTAL_ERROR = 0.38
PRIOR_AGE_ERROR = 0.6
AGE_FLOOR_SHARE = 0.05
PRIOR_CORRELATION = 0.3


def log_errors(forecast: Floats, actual: Floats, offset: float) -> Floats:
    """Run over forecast, in the years before the last. NaN where either is unknown."""
    return np.log((actual[:-1] + offset) / (forecast[:-1] + offset))


def retrospective(forecast: Floats, actual: Floats) -> LogT | None:
    """Lognormal about the last forecast, with the standard deviation of the earlier errors."""
    offset = zero_offset(np.append(forecast, actual[np.isfinite(forecast)]))
    errors = log_errors(forecast, actual, offset)
    if np.isfinite(errors).sum() < 2:
        return None
    return LogT(float(forecast[-1]), float(np.nanstd(errors, ddof=1)), offset=offset)


def calibrated(forecast: Floats, actual: Floats, is_total: bool) -> LogT:
    """Edition 1's: a Student-t about the last forecast. `following` builds on it.

    Its scale is the root mean square of the earlier errors, so bias counts as error. Recent
    years count for more. A few years' worth of a typical stock's error are mixed in, which
    keeps a short lucky record from giving a narrow range.
    """
    offset = _offset(forecast, actual, is_total)
    errors = log_errors(forecast, actual, offset)
    errors = errors[np.isfinite(errors)]
    if len(errors) >= FEWEST_EXACT_YEARS and np.abs(errors).max() < 1e-9:
        return LogT(float(forecast[-1]), 0.0)
    weights = MEMORY ** np.arange(len(errors))[::-1]
    prior = prior_error(errors, PRIOR_TOTAL_ERROR if is_total else PRIOR_AGE_ERROR)
    years = PRIOR_YEARS + weights.sum()
    scale = np.sqrt((PRIOR_YEARS * prior**2 + weights @ errors**2) / years)
    return LogT(float(forecast[-1]), float(scale), float(years), offset)


def prior_error(errors: Floats, typical: float) -> float:
    """Up to twice the typical error for a new record, since the models have had little to learn
    from; and less than it for a stock whose whole record shows it to be easier than most.
    """
    own = np.sqrt((PRIOR_YEARS * typical**2 + errors @ errors) / (PRIOR_YEARS + len(errors)))
    return min(typical, float(own)) * (1 + 1 / (len(errors) + 1))


def _offset(forecast: Floats, actual: Floats, is_total: bool) -> float:
    """An age that nearly vanishes in some years would otherwise have boundless log errors."""
    known = actual[:-1][np.isfinite(actual[:-1])]
    floor = 0.0 if is_total or not len(known) else AGE_FLOOR_SHARE * float(known.mean())
    return floor or zero_offset(np.append(forecast, known))


def calibrated_jointly(
    margins: list[LogT | None],
    forecast: Floats,
    actual: Floats,
    rng: np.random.Generator,
    draws: int,
) -> list[Distribution | None]:
    """For each age and the total, in the last year of grids whose last column is the total.

    `margins` are their own calibrated distributions, and the total keeps its own. The ages are
    drawn together, correlated as their errors were, and each draw is then scaled so that the sums
    have the total's distribution.
    """
    *ages, total = margins
    known = [age for age in ages if age]
    varying = [column for column, age in enumerate(ages) if age and age.scale]
    if total is None or not varying:
        return [*ages, total]
    if len(ages) == 1:
        return [total, total]
    errors = [log_errors(forecast[:, c], actual[:, c], known[c].offset) for c in varying]
    places = _correlated_places(np.array(errors), rng, draws)
    scores = _normal_scores(draws)
    totals = _quantiles_at(total, scores)
    parts = np.array([_quantiles_at(known[c], scores)[places[i]] for i, c in enumerate(varying)])
    fixed = sum(age.median for age in known if not age.scale)
    sums = parts.sum(axis=0)
    parts *= np.maximum(totals[_places(sums)] - fixed, 0) / np.where(sums > 0, sums, 1)
    drawn = {c: _centred(np.sort(parts[i]), known[c].median, totals) for i, c in enumerate(varying)}
    return [*(drawn.get(column, age) for column, age in enumerate(known)), total]


@lru_cache(maxsize=4)
def _normal_scores(draws: int) -> Floats:
    return scipy.special.ndtri((np.arange(draws) + 0.5) / draws)


def _quantiles_at(distribution: LogT, scores: Floats) -> Floats:
    """At rising normal scores. Student-t quantiles are slow, so most are interpolated."""
    knots = np.linspace(scores[0], scores[-1], 101)
    return np.interp(scores, knots, distribution.quantiles(scipy.special.ndtr(knots)))


def _correlated_places(errors: Floats, rng: np.random.Generator, draws: int) -> Integers:
    """For each age, an order of the draws that is correlated with the others' as its errors are."""
    known = np.nan_to_num(errors)
    lengths = np.linalg.norm(known, axis=1, keepdims=True)
    units = known / np.where(lengths > 0, lengths, 1)
    years = np.isfinite(errors).all(axis=0).sum()
    trust = years / (years + 10)
    correlation = trust * units @ units.T + (1 - trust) * PRIOR_CORRELATION
    np.fill_diagonal(correlation, 1)
    return _places(np.linalg.cholesky(correlation) @ rng.standard_normal((len(errors), draws)))


def _places(draws: Floats) -> Integers:
    """Each draw's place in the sorted order."""
    places = np.empty(draws.shape, dtype=np.int64)
    np.put_along_axis(places, draws.argsort(), np.arange(draws.shape[-1]), axis=-1)
    return places


def _centred(draws: Floats, point: float, totals: Floats) -> Sample:
    """Moves sorted draws so that their median is the point forecast, and none passes the total."""
    middle = (draws[(len(draws) - 1) // 2] + draws[len(draws) // 2]) / 2
    return Sample(np.minimum(draws * (point / middle if middle else 1), totals))
