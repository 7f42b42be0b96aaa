"""Reading stocks from a text file, a workbook or a DataFrame."""

from functools import partial
from typing import Unpack

from runsize.errors import InputError, Problem
from runsize.facts.wording import short_listing
from runsize.reading.cells.table import quoted
from runsize.reading.cures.offering import with_cures
from runsize.reading.file_stocks import Reading, read_loaded
from runsize.reading.files.load import Data, load, name_of
from runsize.reading.joining.sources import open_joins
from runsize.reading.options import ReadKeywords, ReadOptions, checked_options
from runsize.stock.stock import Stock

_MOST_PROBLEMS = 200


def read(data: Data, options: ReadOptions) -> Reading:
    """All that can be read, with the problems that were found and their cures."""
    try:
        tables, digest = load(data, options)
        opened = open_joins(data, options)
    except InputError as error:
        return Reading(name_of(data), problems=list(error.problems))
    read_with = partial(read_loaded, name_of(data), tables, digest, opened)
    reading = read_with(options)
    reading.problems = with_cures(reading, tables, options, read_with)
    if (extra := len(reading.problems) - _MOST_PROBLEMS) > 1:
        reading.problems[_MOST_PROBLEMS:] = [Problem(f"and {extra:,} more problems.")]
    return reading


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
