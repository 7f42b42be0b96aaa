"""Covariates and predictors that belong to a brood, and so are known before it returns.

Files that give spawners or ocean conditions by brood often have no rows for the forecast year.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from runsize.arrays import Floats
from runsize.facts.kinds.data_notes import KNOWN_BY_BROOD
from runsize.stock.notes import Note
from runsize.stock.stock import Stock

FEWEST_TO_AGREE = 3


def completed_by_brood(past: Stock) -> Stock:
    """Fills the forecast year's gaps from the brood's younger age, where the two always agree."""
    pairs = [
        (past.column(age), past.column(younger))
        for age in past.ages
        if (younger := past.younger_sibling(age))
    ]
    covariates, predictors = _filled(past.covariates, pairs), _filled(past.predictors, pairs)
    if not covariates and not predictors:
        return past
    kept = KNOWN_BY_BROOD(names=[*predictors, *covariates], year=past.year, last_year=past.year - 1)
    return replace(
        past,
        covariates={**past.covariates, **covariates},
        predictors={**past.predictors, **predictors},
        notes=(*past.notes, Note.of(kept)),
    )


def _filled(grids: Mapping[str, Floats], pairs: list[tuple[int, int]]) -> dict[str, Floats]:
    """The grids that gain a value."""
    filled: dict[str, Floats] = {}
    for name, grid in grids.items():
        for older, younger in pairs:
            own, earlier = grid[1:, older], grid[:-1, younger]
            if not len(own) or np.isfinite(own[-1]) or np.isnan(earlier[-1]):
                continue
            both = np.isfinite(own + earlier)
            if both.sum() >= FEWEST_TO_AGREE and (own[both] == earlier[both]).all():
                filled.setdefault(name, grid.copy())[-1, older] = earlier[-1]
    return filled
