"""A file's cells, before any of them has a meaning."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property, reduce
from numbers import Real
from typing import NamedTuple

from runsize.errors import InputError
from runsize.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from runsize.stock.notes import Note

Cell = str | float
"""Trimmed text, or a number that a workbook or DataFrame held as one. An empty cell is ""."""

_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060"
    "\ud800-\udfff\ufeff\ufffe\uffff]"
)


class Row(NamedTuple):
    line: int
    cells: tuple[Cell, ...]

    def at(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""

    def with_cell(self, index: int, cell: Cell) -> "Row":
        return Row(self.line, (*map(self.at, range(index)), cell, *self.cells[index + 1 :]))


@dataclass(frozen=True)
class Merge:
    """A block of cells, such as those that are merged."""

    lines: range
    indexes: range

    @property
    def index(self) -> int:
        return self.indexes[0]


@dataclass(frozen=True)
class Origin:
    """Where each row of a table that was turned stands in the file, by the row's new number."""

    letters: dict[int, str]
    """Of the column that the row was."""
    lines: dict[int, dict[str, int]]
    """Of each of its cells, by heading."""


@dataclass(frozen=True)
class Table:
    """The rows of a text file, a sheet or a DataFrame, without the blank ones."""

    rows: tuple[Row, ...]
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    ends_mid_line: bool = False
    notes: tuple[Note, ...] = ()
    merges: tuple[Merge, ...] = ()
    origin: Origin | None = None
    """Only where the years ran across."""

    @cached_property
    def has_numbers(self) -> bool:
        return any(isinstance(cell, float) for row in self.rows for cell in row.cells)


def tidy(text: str) -> str:
    """Without invisible characters, and with one plain space for each run of any kind."""
    visible = text if text.isprintable() else _INVISIBLE.sub("", text)
    # A Mac may write é as two characters, which must still match the é of an option.
    return " ".join(unicodedata.normalize("NFC", visible).split())


def cell_of(value: object) -> Cell:
    """The cell for a value from a workbook or a DataFrame."""
    if value is None:
        return ""
    if isinstance(value, Real | Decimal):
        # Through text, so that a 32-bit 1.2 stays 1.2 and True does not become 1.
        with suppress(ValueError):
            return float(str(value))
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    return tidy(str(value))


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.12g}"


def quoted(cell: Cell) -> str:
    """A cell as a message shows it."""
    text = text_of(cell)
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"


def index_of_letter(text: str) -> int | None:
    """The place of the column that a spreadsheet calls A, B or AA, counted from 0."""
    if not re.fullmatch("[A-Za-z]{1,3}", text):
        return None
    return reduce(lambda number, letter: 26 * number + ord(letter) - 64, text.upper(), 0) - 1


def letter_of(index: int) -> str:
    return (letter_of(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def filled_rows(rows: Iterable[Row]) -> tuple[Row, ...]:
    """The rows that hold something. Stops as soon as a limit is passed."""
    kept: list[Row] = []
    width = 0
    for row in rows:
        if row.cells.count("") == len(row.cells):
            continue
        if len(row.cells) > MAX_COLUMNS:
            if any(cell != "" for cell in row.cells[MAX_COLUMNS:]):
                raise too_many(MAX_COLUMNS, "columns")
            row = Row(row.line, row.cells[:MAX_COLUMNS])
        kept.append(row)
        width = max(width, len(row.cells))
        if len(kept) > MAX_ROWS:
            raise too_many(MAX_ROWS, "rows")
        if len(kept) * width > MAX_CELLS:
            raise too_many(MAX_CELLS, "cells")
    return tuple(kept)


def too_many(limit: int, things: str) -> InputError:
    return InputError(
        f"there are more than {limit:,} {things}, which is the limit. "
        "Keep only what the forecast needs, or split the file."
    )
