"""The broods on which a model of returns from spawners can be fitted."""

from typing import NamedTuple

from runsize.arrays import Floats, Integers, Mask
from runsize.facts.kinds.reasons import BROODS_WITH_VALUE, NO_BROOD_HAS_FISH
from runsize.models.base import Model, Unsuitable
from runsize.models.cohorts import Cohorts
from runsize.models.predictors import SPAWNERS, predictor_name
from runsize.stock.stock import Stock


class SpawnedBroods(NamedTuple):
    broods: Cohorts
    name: str
    """Of the predictor that counts the spawners."""
    spawners: Floats
    known: Mask
    """The broods that are complete and have spawners."""
    rows: Integers
    """Those of them within the model's window."""


def spawned_broods(
    model: Model, past: Stock, predictor: str | None, needed: int, hints: tuple[str, ...] = SPAWNERS
) -> SpawnedBroods:
    name = predictor_name(past, predictor, hints)
    broods = Cohorts.by_brood(past)
    spawners = broods.value(past.predictors[name])
    known = broods.complete & (spawners > 0)
    rows = model.usable(known, needed, BROODS_WITH_VALUE(name=name))
    if not len(broods.compositions):
        raise Unsuitable(NO_BROOD_HAS_FISH())
    return SpawnedBroods(broods, name, spawners, known, rows)
