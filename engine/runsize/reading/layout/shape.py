"""A table's shape: which columns hold its years, ages and numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from runsize.reading.cells.header import (
    YEARS,
    Column,
    Role,
)
from runsize.reading.cells.numerals import is_missing, is_number, year_in
from runsize.reading.cells.table import Row, text_of


@dataclass(frozen=True)
class Layout:
    """A table's columns with their roles settled, and the rows above and below its header."""

    columns: tuple[Column, ...]
    titles: tuple[Row, ...]
    header: Row
    body: tuple[Row, ...]
    above: Row | None = None
    """The row above the header, which may name blocks of columns."""
    measure: str | None = None
    """What was counted, where the columns' headings say so together."""
    whole: int | None = None
    """What a year's ages add up to, 1 or 100, where they are shares of a total."""

    @cached_property
    def _by_role(self) -> dict[Role, list[Column]]:
        return {role: [c for c in self.columns if c.role == role] for role in Role}

    def having(self, *roles: Role) -> list[Column]:
        return [column for role in roles for column in self._by_role[role]]

    def only(self, role: Role) -> Column | None:
        columns = self._by_role[role]
        return columns[0] if columns else None

    @property
    def is_wide(self) -> bool:
        return bool(self._by_role[Role.AGE_COUNT])

    @property
    def by_brood(self) -> bool:
        return not self._by_role[Role.RETURN_YEAR]

    @property
    def is_familiar(self) -> bool:
        """Whether its headings alone say what each column is."""
        return all(column.basis == "heading" for column in self.columns)

    @property
    def has_rows_by_age(self) -> bool:
        return not self.is_wide and (bool(self.only(Role.AGE)) or len(self.years) > 1)

    @cached_property
    def years(self) -> list[Column]:
        return self.having(*YEARS)

    def is_dated(self, row: Row) -> bool:
        return any(year_in(row.at(column.index)) for column in self.years)

    @cached_property
    def dated(self) -> Sequence[Row]:
        """The rows to judge the columns by."""
        return [row for row in self.body if self.is_dated(row)] or self.body

    def inferring(self, column: Column, role: Role, name: str | None = None) -> "Layout":
        """With a role that the column's contents show."""
        found = replace(column, role=role, name=name or column.name, basis="contents")
        changed = (found if c.index == column.index else c for c in self.columns)
        return replace(self, columns=tuple(changed))

    def recast(self, columns: Sequence[Column], role: Role) -> "Layout":
        chosen = {column.index for column in columns}
        changed = (replace(c, role=role) if c.index in chosen else c for c in self.columns)
        return replace(self, columns=tuple(changed))


def is_empty(column: Column, rows: Sequence[Row]) -> bool:
    return all(is_missing(row.at(column.index)) for row in rows)


def is_numeric(column: Column, rows: Sequence[Row]) -> bool:
    """Whether most of what the column holds is numbers, or formulas that should give them."""
    cells = [text_of(cell) for row in rows if not is_missing(cell := row.at(column.index))]
    return 2 * sum(is_number(cell) or cell[0] == "=" for cell in cells) > len(cells)
