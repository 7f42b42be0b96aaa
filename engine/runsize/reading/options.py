"""What can be said about a data file that the file itself leaves open."""

from typing import Literal, TypedDict

from pydantic import Field, ValidationError

from runsize.errors import InputError, Problem
from runsize.record import Record

DecimalMark = Literal[".", ","]
YearKind = Literal["return", "brood"]
AgeNotation = Literal["total", "european", "gilbert-rich"]


class ReadOptions(Record):
    """How to read a data file. Most files need none of these."""

    stock: str | None = None
    """The stock to take from a file of several, or the name for the stock of a file with one."""
    species: str | None = None
    """The species, in place of what the file says."""
    measure: str | None = None
    """What to forecast, such as Escapement or Terminal Run. It picks the column of counts."""
    year: int | None = Field(default=None, ge=1000, le=2999)
    """The year to forecast. By default the file's, or else the year after the last count."""
    sum_duplicates: bool = False
    """Add up rows that have the same year and age."""
    pool_ages: bool = False
    """Add up European ages that have the same total age, such as 1.3 and 2.2."""
    sheet: str | None = None
    """The sheet of a workbook to read. By default, every sheet that holds a table of returns."""
    encoding: str | None = None
    """The encoding of a text file, such as cp1252 or mac-roman. By default it is detected."""
    decimal: DecimalMark | None = None
    """The decimal mark, for a file in which 1,234 or 1.234 could be read either way."""
    year_kind: YearKind | None = None
    """Whether a column headed only Year holds return years or brood years."""
    age_notation: AgeNotation | None = None
    """How to read an age such as 32: as European 3.2, or Gilbert-Rich (total age 3)."""


class ReadKeywords(TypedDict, total=False):
    """The fields of `ReadOptions` as keyword arguments, for type checkers."""

    stock: str | None
    species: str | None
    measure: str | None
    year: int | None
    sum_duplicates: bool
    pool_ages: bool
    sheet: str | None
    encoding: str | None
    decimal: DecimalMark | None
    year_kind: YearKind | None
    age_notation: AgeNotation | None


def checked_options(keywords: ReadKeywords) -> ReadOptions:
    try:
        return ReadOptions(**keywords)
    except ValidationError as error:
        faults = ((str(fault["loc"][0]), fault["msg"]) for fault in error.errors())
        raise InputError(
            *(Problem(f"the option {name} is wrong: {why}", option=name) for name, why in faults)
        ) from None
