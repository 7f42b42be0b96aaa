"""What can be said about a data file that the file itself leaves open."""

import os
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypedDict

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ValidationError,
    field_validator,
    model_validator,
)

from runsize.errors import InputError, Problem
from runsize.limits import MAX_COVARIATES, MAX_NAME_LENGTH, MAX_YEARS
from runsize.reading.cells.age_labels import AgeNotation, age_code
from runsize.reading.cells.block import block_of
from runsize.reading.cells.numerals import DecimalMark
from runsize.reading.cells.table import tidy
from runsize.record import Record
from runsize.stock.age import TOTAL
from runsize.stock.source import Follow, JoinRole

YearKind = Literal["return", "brood"]
ROLES = (
    *("stock", "species", "return-year", "brood-year", "age", "freshwater-age", "ocean-age"),
    *("count", "spawners", "smolts", "covariate", "ignore"),
)
_ROLES_OF_SEVERAL = ("stock", "spawners", "smolts", "covariate", "ignore")


def listed(given: Any) -> Any:
    """One value may stand for a list of one."""
    return given if isinstance(given, list | tuple) else [given]


def _pairs(given: Any, example: str) -> dict[str, tuple[str, ...]]:
    """From a table of keys and values, or from texts such as `count=Adults`."""
    pairs: dict[str, tuple[str, ...]] = {}
    for one in listed(given):
        table = dict([one.split("=", 1)]) if isinstance(one, str) and "=" in one else one
        if not isinstance(table, Mapping):
            raise ValueError(f"each should be written as in {example}")
        for key, values in table.items():
            texts = (tidy(str(value)) for value in listed(values))
            pairs[tidy(str(key))] = (*pairs.get(tidy(str(key)), ()), *texts)
    return pairs


def _roles(given: Any) -> dict[str, tuple[str, ...]]:
    roles: dict[str, tuple[str, ...]] = {}
    for typed, headings in _pairs(given, "count=Adults").items():
        name, colon, label = typed.lower().partition(":")
        role = re.sub("[ _]", "-", name.strip()) + colon + label.strip()
        if role not in ROLES and not (
            name == "age" and age_code(label.strip()) not in (None, TOTAL)
        ):
            raise ValueError(
                f"'{typed}' is not a role. The roles are {', '.join(ROLES)}, and one such as "
                "age:4 or age:1.2 for the counts of an age"
            )
        roles[role] = tuple(dict.fromkeys((*roles.get(role, ()), *headings)))
        if not colon and role not in _ROLES_OF_SEVERAL and len(roles[role]) > 1:
            raise ValueError(f"only one column can be the {role}")
    return roles


def _join_columns(given: Any) -> Any:
    is_table = any(isinstance(one, Mapping) or "=" in str(one) for one in listed(given))
    return _roles(given) if is_table else listed(given)


def _conditions(given: Any) -> dict[str, tuple[str, ...]]:
    return _pairs(given, "Origin=Wild")


def _checked_range(text: str) -> str:
    block_of(text)
    return text


Where = Annotated[dict[str, tuple[str, ...]], BeforeValidator(_conditions)]
Range = Annotated[str, AfterValidator(_checked_range)]


class Join(Record):
    """A table of spawners, smolts or covariates, and how its values line up with the counts."""

    file: Path | None = None
    """By default, the workbook of the counts."""
    sheet: str | None = None
    range: Range | None = None
    where: Where = Field(default_factory=dict)
    columns: Annotated[
        tuple[str, ...] | dict[str, tuple[str, ...]], BeforeValidator(_join_columns)
    ] = ()
    """The headings or letters of the columns to take, or a table of them by role."""
    name: str | None = Field(default=None, min_length=1, max_length=MAX_NAME_LENGTH)
    role: JoinRole | None = None
    follow: Follow | None = None
    lag: int = Field(default=0, gt=-MAX_YEARS, lt=MAX_YEARS)
    """Take the value of so many years earlier. A negative lag takes a later one."""
    months: Annotated[tuple[int, ...], BeforeValidator(listed)] = ()
    """To average, in order. Months that cross New Year belong to the year in which they end."""

    @field_validator("months")
    @classmethod
    def _are_in_order(cls, months: tuple[int, ...]) -> tuple[int, ...]:
        if not all(1 <= month <= 12 for month in months):
            raise ValueError("months are numbered from 1 to 12")
        steps = [(later - earlier) % 12 for earlier, later in pairwise(months)]
        if 0 in steps or sum(steps) > 11:
            raise ValueError("give each month once and in order, as in [11, 12, 1, 2]")
        return months

    @model_validator(mode="after")
    def _names_a_table(self) -> Self:
        if self.file is None and self.sheet is None:
            raise ValueError("it needs a file or a sheet")
        return self


def as_joins(given: Any) -> Any:
    """A path alone stands for a join with no other option."""
    return [{"file": one} if isinstance(one, str | os.PathLike) else one for one in listed(given)]


Joins = Annotated[tuple[Join, ...], BeforeValidator(as_joins), Field(max_length=MAX_COVARIATES)]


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
    columns: Annotated[dict[str, tuple[str, ...]], BeforeValidator(_roles)] = Field(
        default_factory=dict
    )
    """What columns are, as headings or letters by role. This beats every guess."""
    range: Range | None = None
    """The cells of the table, such as B9:K60, on a sheet that holds other things too."""
    where: Where = Field(default_factory=dict)
    """Values by heading. Only the rows that have them are read."""
    with_files: Joins = ()
    """Tables to join to the counts: each a path, or a mapping with the fields of `Join`."""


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
    columns: Mapping[str, str | Sequence[str]] | Sequence[str]
    range: str | None
    where: Mapping[str, object] | Sequence[str]
    with_files: Sequence[str | os.PathLike[str] | Mapping[str, Any] | Join]


def checked_options(keywords: ReadKeywords) -> ReadOptions:
    try:
        return ReadOptions(**keywords)
    except ValidationError as error:
        faults = (
            (str(fault["loc"][0]), fault["msg"].removeprefix("Value error, "))
            for fault in error.errors()
        )
        raise InputError(
            *(Problem(f"the option {name} is wrong: {why}", option=name) for name, why in faults)
        ) from None
