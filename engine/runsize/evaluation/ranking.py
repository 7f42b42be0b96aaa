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
    most = made[entered].sum(axis=1).max(initial=0)
    ranked = entered & (made.sum(axis=1) >= max(FAIR_SHARE_OF_YEARS * most, 1))
    while not (shared := made[ranked].all(axis=0) & years).any() and ranked.any():
        ranked[np.argmin(np.where(ranked, made.sum(axis=1), np.inf))] = False
    measured = scores(forecasts[ranked], actual, shared)
    usable = [name for name in settings.rank_by if np.isfinite(measured[name]).all()] or ["mae"]
    by_measure = {name: np.full(len(forecasts), np.nan) for name in usable}
    for name, ranks in by_measure.items():
        ranks[ranked] = rank(measured[name], settings.ranking)
    return Standings(shared, by_measure, average_rank(by_measure))


def rank(measured: Floats, ranking: Ranking) -> Floats:
    """From 1, for the value nearest zero, up to the number of models."""
    size = np.abs(measured)
    apart = size[:, None] - size
    apart[np.abs(apart) <= SAME * size] = 0
    if ranking == "scaled" and apart.any():
        return 1 + (len(size) - 1) * apart.max(axis=1) / apart.max()
    return (len(size) + 1 + np.sign(apart).sum(axis=1)) / 2


def average_rank(by_measure: Mapping[Measure, Floats]) -> Floats:
    return np.mean(list(by_measure.values()), axis=0)
