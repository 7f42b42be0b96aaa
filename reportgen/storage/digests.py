"""Digests that tell whether work that was saved can be used again."""

from functools import cache
from hashlib import sha256

from runsize.assembly.provenance import software_versions
from runsize.settings import Settings
from runsize.stock.stock import Stock


def digest(*parts: bytes | str) -> str:
    encoded = (part.encode() if isinstance(part, str) else part for part in parts)
    return sha256(b"".join(sha256(part).digest() for part in encoded)).hexdigest()


def forecast_digest(stock: Stock, settings: Settings) -> str:
    """Of all that decides the numbers: the data, the settings and the software."""
    return digest(_software(), settings.model_dump_json(), _stock_digest(stock))


def _stock_digest(stock: Stock) -> str:
    """Of the stock and not of its file, in which another stock may have changed."""
    ages = [age.label for age in (*stock.ages, *stock.excluded)]
    facts = (stock.name, stock.species, stock.measure, stock.year, stock.first_year, ages)
    grids = (stock.counts, *stock.covariates.values(), *stock.predictors.values())
    return digest(
        ascii((facts, list(stock.covariates), list(stock.predictors), stock.notes)),
        *(grid.tobytes() for grid in grids),
        *map(_stock_digest, stock.companions),
    )


@cache
def _software() -> str:
    return digest(ascii(software_versions(with_sampler=False)))
