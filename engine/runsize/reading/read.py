"""Reading stocks from a CSV, TSV or XLSX file, or from a DataFrame."""

from typing import Unpack

from runsize.errors import InputError, Problem
from runsize.facts.wording import short_listing
from runsize.reading.cells.table import quoted
from runsize.reading.file_stocks import read
from runsize.reading.files.load import Data
from runsize.reading.options import ReadKeywords, checked_options
from runsize.stock.stock import Stock


def read_stocks(source: Data, **options: Unpack[ReadKeywords]) -> tuple[Stock, ...]:
    """Every stock of a file or DataFrame, or only the one that `stock` names.

    Each has the others as its `companions`. The options are the fields of `ReadOptions`.
    Raises InputError, with all the problems that were found.
    """
    reading = read(source, checked_options(options))
    if reading.problems:
        raise InputError(*reading.problems, file=reading.file)
    return tuple(reading.stocks)


def read_stock(source: Data, **options: Unpack[ReadKeywords]) -> Stock:
    """The one stock of a file or DataFrame, or the one of several that `stock` names.

    The options are the fields of `ReadOptions`. Raises InputError, with all the problems
    that were found.
    """
    first, *others = stocks = read_stocks(source, **options)
    if others:
        names = short_listing((quoted(stock.name) for stock in stocks), 30)
        text = f"there are {len(stocks)} stocks: {names}. Choose one with --stock."
        raise InputError(Problem(text, option="stock"), file=first.source.file)
    return first
