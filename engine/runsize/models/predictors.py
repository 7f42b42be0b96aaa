"""Finding the predictor and covariate columns that a model asks for."""

import re
from collections.abc import Iterable, Mapping
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator

from runsize.arrays import Floats
from runsize.facts.wording import listing
from runsize.models.base import Unsuitable
from runsize.stock.stock import Stock

SPAWNERS = ("spawn", "escape")
JUVENILES = ("smolt", "juv", "outmig", "fry", "release")


def _none_is_off(given: Any) -> Any:
    return False if isinstance(given, str) and given.lower() == "none" else given


CovariateChoice = Annotated[bool | str, BeforeValidator(_none_is_off)]


def predictor_name(past: Stock, asked: str | None, hints: tuple[str, ...] = ()) -> str:
    """The predictor asked for; else the first with data, of those that a hint fits if any."""
    if asked:
        return _column_named(asked, past.predictors, "predictor")
    with_data = [name for name, grid in past.predictors.items() if np.isfinite(grid).any()]
    if not with_data:
        raise Unsuitable("it needs a predictor: a Pred_ column of smolts, releases or spawners")
    fitting = [name for hint in hints or ("",) for name in with_data if hint in name.lower()]
    if not fitting:
        raise Unsuitable(
            f"none of the predictors ({listing(with_data)}) is named as the kind that it needs; "
            "choose one with predictor=NAME"
        )
    return fitting[0]


def covariate_names(past: Stock, asked: bool | str) -> list[str]:
    """None, all, or those of a list such as `PDO+SST`."""
    if isinstance(asked, bool):
        return list(past.covariates) if asked else []
    named = (_column_named(name, past.covariates, "covariate") for name in asked.split("+"))
    return list(dict.fromkeys(named))


def _column_named(asked: str, columns: Mapping[str, Floats], kind: str) -> str:
    for name in columns:
        if _plain(asked) in _spellings(name):
            return name
    held = f"it has {listing(columns)}" if columns else "it has none"
    raise Unsuitable(f"the file has no {kind} '{asked}' ({held})")


def _plain(name: str) -> str:
    return re.sub(r"[\s_-]+", "", name).lower()


def _spellings(name: str) -> Iterable[str]:
    return (prefix + _plain(name) for prefix in ("", "cov", "pred"))
