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
) -> list[Standings]:
    """Ranks the rows of `forecasts` on the years that they share, several times over.

    Each time has a row of `years`, those that may be used, and of `entered`, the models to rank.
    """
    ranked, shared = _fair_field(np.isfinite(forecasts), years, entered)
    # Forecasts that are right but for their last digits must tie, and not be ranked on those.
    rounding = SAME * np.where(shared, actual, 0).max(axis=1)[:, None, None]
    tidied = np.where(np.abs(forecasts - actual) <= rounding, actual, forecasts)
    measured = {
        name: np.where(ranked, score, np.nan)
        for name, score in scores(tidied, actual, shared[:, None]).items()
    }
    defined = {name: (np.isfinite(measured[name]) == ranked).all(axis=1) for name in measured}
    ranks = {name: rank(measured[name], settings.ranking) for name in {*settings.rank_by, "mae"}}
    found = []
    for time, used in enumerate(shared):
        usable = [name for name in settings.rank_by if defined[name][time]] or ["mae"]
        by_measure = {name: ranks[name][time] for name in usable}
        found.append(Standings(used, by_measure, average_rank(by_measure)))
    return found


def _fair_field(made: Mask, years: Mask, entered: Mask) -> tuple[Mask, Mask]:
    """For each time, the models that are ranked and the years that they share.

    A model that missed many of the years is not ranked, since it would either win by skipping
    the hard ones or take them away from the rest.
    """
    tried = (made & years[:, None]).sum(axis=-1)
    most = (tried * entered).max(axis=1, keepdims=True)
    ranked = entered & (tried >= np.maximum(FAIR_SHARE_OF_YEARS * most, 1))
    while True:
        shared = years & ~(ranked @ ~made)
        if not (disjoint := ranked.any(axis=1) & ~shared.any(axis=1)).any():
            return ranked, shared
        ranked[disjoint, np.where(ranked, tried, np.inf)[disjoint].argmin(axis=1)] = False


def rank(measured: Floats, ranking: Ranking) -> Floats:
    """From 1, for the value nearest zero, up to the number of models, which are the last axis.

    A model whose value is NaN takes no part, and its rank is NaN.
    """
    size, absent = np.abs(measured), np.isnan(measured)
    models = (~absent).sum(axis=-1, keepdims=True)
    apart = size[..., :, None] - size[..., None, :]
    apart[~(np.abs(apart) > SAME * size[..., None, :])] = 0
    ranks = (models + 1 + np.sign(apart).sum(axis=-1)) / 2
    if ranking == "scaled":
        behind = apart.max(axis=-1, initial=0)
        span = behind.max(axis=-1, initial=0, keepdims=True)
        ranks = np.where(span > 0, 1 + (models - 1) * behind / np.where(span > 0, span, 1), ranks)
    return np.where(absent, np.nan, ranks)


def average_rank(by_measure: Mapping[Measure, Floats]) -> Floats:
    return np.add.reduce(list(by_measure.values())) / len(by_measure)
