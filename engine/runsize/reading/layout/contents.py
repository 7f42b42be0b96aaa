"""What columns hold, for judging what they are. The counts themselves are read more strictly."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from functools import lru_cache

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.reading.cells.header import Column, Role
from runsize.reading.cells.numerals import MISSING_CODES, is_missing, number_in
from runsize.reading.cells.table import Cell, Row, text_of
from runsize.reading.layout.shape import Layout

MOSTLY = 0.8
"""The part of the rows that must fit a pattern. Real tables have slips."""
MOST_TOTALS = 5
"""To hold each other column against. All pairs of a very wide table would take too long."""


@lru_cache(maxsize=4096)
def _rough(cell: Cell) -> float:
    is_percent = isinstance(cell, str) and cell.endswith("%")
    bare = text_of(cell)[:-1].strip() if is_percent else cell
    numbers = (number for mark in (".", ",") if (number := number_in(bare, mark)) is not None)
    number = next(numbers, np.nan)
    is_known = number not in MISSING_CODES and abs(number) < np.inf
    return number / (100 if is_percent else 1) if is_known else np.nan


def numbers_in(column: Column, rows: Sequence[Row]) -> Floats:
    """NaN for anything else."""
    return np.array([_rough(row.at(column.index)) for row in rows], dtype=float)


def sum_of(columns: Iterable[Column], rows: Sequence[Row]) -> Floats:
    """NaN in a row where none has a number."""
    parts = np.array([numbers_in(column, rows) for column in columns])
    return np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))


def agreement(one: Floats, other: Floats, tolerance: float = 0.01) -> float:
    """The part of the rows with fish in both, in which they are about the same."""
    both = np.isfinite(one + other) & ((one != 0) | (other != 0))
    close = np.isclose(one[both], other[both], rtol=tolerance, atol=0)
    return float(close.mean()) if both.any() else 0.0


def whole_of(sums: Floats) -> int | None:
    """1 or 100, if that is what these sums of shares mostly come to."""
    sums = sums[sums > 0]
    fitting = (n for n in (1, 100) if agreement(sums, np.full(len(sums), n), 0.035) >= MOSTLY)
    return next(fitting, None)


def are_fractions(column: Column, rows: Sequence[Row]) -> bool:
    """Rates and shares: written with a percent sign, or never over 1 and not all whole."""
    numbers = numbers_in(column, rows)
    known = numbers[np.isfinite(numbers)]
    signed = sum(text_of(row.at(column.index)).endswith("%") for row in rows)
    return 2 * signed > len(known) or bool((known <= 1).all() and (known % 1).any())


def filled_cells(column: Column, rows: Sequence[Row]) -> list[Cell]:
    """Each empty cell takes the value above it."""
    cells: list[Cell] = []
    for row in rows:
        cell = row.at(column.index)
        cells.append(cells[-1] if cell == "" and cells else cell)
    return cells


def names_every_row(cells: Counter[Cell]) -> bool:
    """Whether NA could be a name here. Where each name is given once, it only fills the gaps."""
    named = [times for cell, times in cells.items() if not is_missing(cell)]
    return max(named) > 1 or "" in cells if named else len(cells.keys() - {""}) > 1


def stock_keys(layout: Layout, rows: Sequence[Row]) -> list[tuple[Cell, ...]]:
    """For each row, what tells its stock from the others."""
    columns: list[list[Cell]] = [[""] * len(rows)]
    for column in layout.having(Role.STOCK, Role.SPECIES, Role.MEASURE):
        cells = filled_cells(column, rows)
        typed = Counter(row.at(column.index) for row in rows)
        if column.role != Role.STOCK or not names_every_row(typed):
            for place in range(1, len(cells)):
                cells[place] = cells[place - 1] if is_missing(cells[place]) else cells[place]
        columns.append(cells)
    return list(zip(*columns, strict=True))


class Groups:
    """Rows that share a key, such as a stock and a year."""

    def __init__(self, keys: Iterable[Hashable]) -> None:
        numbers: dict[Hashable, int] = {}
        self.of_row: Integers = np.array([numbers.setdefault(k, len(numbers)) for k in keys], int)
        self.count = len(numbers)

    def sums(self, values: Floats) -> Floats:
        return np.bincount(self.of_row, np.nan_to_num(values), self.count).astype(float)

    def largest(self, values: Floats) -> Floats:
        found = np.full(self.count, np.nan)
        np.fmax.at(found, self.of_row, values)
        return found

    def repeat(self, values: Floats) -> bool:
        """Whether the values belong to the groups: the same within each, and not between them."""
        high, low = self.largest(values), -self.largest(-values)
        telling = (self.sums(np.isfinite(values).astype(float)) > 1) & (high != 0)
        same = high[telling] == low[telling]
        return len(same) > 2 and same.mean() >= 0.9 and len(set(high[telling])) > 1
