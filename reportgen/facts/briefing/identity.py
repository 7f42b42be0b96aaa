"""A stock's identity, as a report words it."""

from dataclasses import replace
from typing import TYPE_CHECKING

from reportgen.language.language import ENGLISH, Language
from runsize.result.identity import Identity
from runsize.schema.data import StockData

if TYPE_CHECKING:
    from runsize.stock.stock import Stock


def identity_of(stock: "Stock | StockData", language: Language = ENGLISH) -> Identity:
    """With its measure as it reads within a sentence."""
    return replace(Identity.of(stock), measure=language.measure(stock.measure))
