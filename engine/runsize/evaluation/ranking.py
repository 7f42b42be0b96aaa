"""Ranking models by their past errors."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from runsize.arrays import Floats, Mask
from runsize.evaluation.measures import scores
from runsize.settings import Measure, Ranking, Settings

FAIR_SHARE_OF_YEARS = 0.75
SAME = 1e-9


@dataclass(frozen=True, eq=False)
class Standings:
    """Each array of ranks has a value for every model: NaN for one that is not ranked."""

    years: Mask
    by_measure: dict[Measure, Floats]
    average: Floats


def standings(
    forecasts: Floats, actual: Floats, years: Mask, entered: Mask, settings: Settings
) -> Standings:
    """Ranks the rows of `forecasts` on the years that they share.

    A model that missed many of the years is not ranked, since it would either win by skipping
    the hard ones or take them away from the rest.
    """
    made = np.isfinite(forecasts) & years
    tried = made.sum(axis=1)
    ranked = entered & (tried >= max(FAIR_SHARE_OF_YEARS * tried[entered].max(initial=0), 1))
    while not (shared := made[ranked].all(axis=0) & years).any() and ranked.any():
        ranked[np.argmin(np.where(ranked, tried, np.inf))] = False
    measured = scores(_without_rounding_error(forecasts[ranked], actual, shared), actual, shared)
    usable = [name for name in settings.rank_by if np.isfinite(measured[name]).all()] or ["mae"]
    ranks = np.full((len(usable), len(forecasts)), np.nan)
    ranks[:, ranked] = rank(np.array([measured[name] for name in usable]), settings.ranking)
    by_measure = dict(zip(usable, ranks, strict=True))
    return Standings(shared, by_measure, average_rank(by_measure))


def _without_rounding_error(forecasts: Floats, actual: Floats, years: Mask) -> Floats:
    """Forecasts that are right but for their last digits must tie, and not be ranked on those."""
    return np.where(
        np.abs(forecasts - actual) <= SAME * actual[years].max(initial=0), actual, forecasts
    )


def rank(measured: Floats, ranking: Ranking) -> Floats:
    """From 1, for the value nearest zero, up to the number of models, which are the last axis."""
    size, models = np.abs(measured), measured.shape[-1]
    apart = size[..., :, None] - size[..., None, :]
    apart[np.abs(apart) <= SAME * size[..., None, :]] = 0
    ordinal = (models + 1 + np.sign(apart).sum(axis=-1)) / 2
    if ranking == "ordinal":
        return ordinal
    behind = apart.max(axis=-1, initial=0)
    span = behind.max(axis=-1, initial=0, keepdims=True)
    return np.where(span > 0, 1 + (models - 1) * behind / np.where(span > 0, span, 1), ordinal)


def average_rank(by_measure: Mapping[Measure, Floats]) -> Floats:
    return np.mean(list(by_measure.values()), axis=0)
