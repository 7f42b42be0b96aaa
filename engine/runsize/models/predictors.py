"""Finding the predictor and covariate columns that a model asks for."""

import re
from collections.abc import Iterable, Mapping
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator

from runsize.arrays import Floats
from runsize.facts.fact import Kind
from runsize.facts.kinds.reasons import (
    IT_HAS,
    IT_HAS_NONE,
    NEEDS_PREDICTOR,
    NO_FITTING_PREDICTOR,
    NO_SUCH_COVARIATE,
    NO_SUCH_PREDICTOR,
)
from runsize.models.base import Unsuitable
from runsize.stock.stock import Stock

SPAWNERS = ("spawn", "escape", "efs")
JUVENILES = ("smolt", "juv", "outmig", "fry", "release")


def _none_is_off(given: Any) -> Any:
    return False if isinstance(given, str) and given.lower() == "none" else given


CovariateChoice = Annotated[bool | str, BeforeValidator(_none_is_off)]


def predictor_name(past: Stock, asked: str | None, hints: tuple[str, ...] = ()) -> str:
    """The predictor asked for; else the first with data, of those that a hint fits if any."""
    if asked:
        return _column_named(asked, past.predictors, NO_SUCH_PREDICTOR)
    with_data = [name for name, grid in past.predictors.items() if np.isfinite(grid).any()]
    if not with_data:
        raise Unsuitable(NEEDS_PREDICTOR())
    fitting = [name for hint in hints or ("",) for name in with_data if _hints_at(hint, name)]
    if not fitting:
        raise Unsuitable(NO_FITTING_PREDICTOR(names=with_data))
    return fitting[0]


def counts_spawners(name: str) -> bool:
    return any(_hints_at(hint, name) for hint in SPAWNERS)


def _hints_at(hint: str, name: str) -> bool:
    """EFS, for effective female spawners, counts only as a word of its own."""
    if hint == "efs":
        return bool(re.search(r"(?<![a-z])efs(?![a-z])", name.lower()) or "EFS" in name)
    return hint in name.lower()


def covariate_names(past: Stock, asked: bool | str) -> list[str]:
    """None, all, or those of a list such as `PDO+SST`."""
    if isinstance(asked, bool):
        return list(past.covariates) if asked else []
    named = (_column_named(name, past.covariates, NO_SUCH_COVARIATE) for name in asked.split("+"))
    return list(dict.fromkeys(named))


def _column_named(asked: str, columns: Mapping[str, Floats], absent: Kind) -> str:
    for name in columns:
        if _plain(asked) in _spellings(name):
            return name
    held = IT_HAS(names=list(columns)) if columns else IT_HAS_NONE()
    raise Unsuitable(absent(name=asked, held=held))


def _plain(name: str) -> str:
    return re.sub(r"[\s_-]+", "", name).lower()


def _spellings(name: str) -> Iterable[str]:
    return (prefix + _plain(name) for prefix in ("", "cov", "pred"))
