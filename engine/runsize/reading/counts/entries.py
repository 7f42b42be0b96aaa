"""One stock's rows as entries: a count for a return year and an age, whatever the layout."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from runsize.facts.kinds.reading_notes import CODE_AS_MISSING, DASH_AS_MISSING
from runsize.limits import MAX_AGES
from runsize.reading.cells.header import Column, Role
from runsize.reading.cells.numerals import DASHES, is_missing, is_number, year_in
from runsize.reading.cells.table import Row, quoted, text_of
from runsize.reading.findings import Findings
from runsize.reading.layout.details import Details
from runsize.reading.layout.shape import Layout
from runsize.reading.layout.spelling import Spelling
from runsize.stock.age import TOTAL, Age

ALL_AGES = Age(TOTAL)


class Entry(NamedTuple):
    line: int
    year: int
    """The return year; but the brood year for a total in a table of broods."""
    age: Age
    number: float
    extras: tuple[float, ...]
    """The row's covariates and predictors."""


class EntryReader:
    """Reads each cell once, and leaves a problem for every one that is wrong."""

    def __init__(
        self, layout: Layout, spelling: Spelling, details: Details, findings: Findings
    ) -> None:
        self.layout = layout
        self.spelling = spelling
        self.count = details.count
        self.findings = findings
        self.rows = details.rows
        extras = layout.having(Role.COVARIATE, Role.PREDICTOR)
        self.extras = [column for column in extras if column != details.count]
        self.ageless: dict[int, tuple[float, ...]] = {}
        """The extras of the rows that give a brood year and nothing of its return, by that year."""
        self._dashes: list[int] = []
        self._codes: list[int] = []

    def read(self) -> list[Entry]:
        entries = list(self._wide() if self.count is None else self._long(self.count))
        if self._dashes:
            self.findings.note(DASH_AS_MISSING(lines=self.findings.lines_named(self._dashes)))
        if self._codes:
            self.findings.note(CODE_AS_MISSING(lines=self.findings.lines_named(self._codes)))
        return entries

    def _excuse_if_empty(self, row: Row, known: int) -> None:
        """A row without values loses nothing if its year or age cannot be read.

        `known` is how many problems there were before they were read.
        """
        if len(self.findings.problems) > known and not self._has_values(row):
            del self.findings.problems[known:]

    def _has_values(self, row: Row) -> bool:
        columns = self.layout.having(Role.AGE_COUNT, Role.COVARIATE, Role.PREDICTOR)
        columns += [self.count] if self.count else self.layout.having(Role.TOTAL)
        return any(not is_missing(row.at(column.index)) for column in columns)

    def _wide(self) -> Iterator[Entry]:
        ages = [
            (column, age)
            for column in self.layout.having(Role.AGE_COUNT)
            if (age := self._age(self.layout.header.line, column, column.name))
        ]
        ages += [(column, ALL_AGES) for column in self.layout.having(Role.TOTAL, Role.WHOLE)]
        (years,) = self.layout.years
        for row in self.rows:
            known = len(self.findings.problems)
            year, extras = self._year(row, years), self._extras(row)
            if is_missing(row.at(years.index)):
                self._refuse_undated(row, years)
            self._excuse_if_empty(row, known)
            for column, age in ages:
                number = self._count(row, column)
                lag = (age.years or 0) if self.layout.by_brood else 0
                if year:
                    yield Entry(row.line, year + lag, age, number, extras)

    def _long(self, count: Column) -> Iterator[Entry]:
        for row in self._filled_down(self.rows):
            number, extras = self._count(row, count), self._extras(row)
            if math.isnan(number) and (brood := self._lone_brood_year(row)):
                self.ageless |= {} if all(map(math.isnan, extras)) else {brood: extras}
                continue
            known = len(self.findings.problems)
            place = self._place(row, has_count=not math.isnan(number))
            self._excuse_if_empty(row, known)
            if place:
                yield Entry(row.line, *place, number, extras)

    def _lone_brood_year(self, row: Row) -> int | None:
        broods, others = (
            self.layout.only(Role.BROOD_YEAR),
            self.layout.having(Role.RETURN_YEAR, Role.AGE),
        )
        is_lone = others and all(is_missing(row.at(column.index)) for column in others)
        return year_in(row.at(broods.index)) if broods and is_lone else None

    def _filled_down(self, rows: Sequence[Row]) -> Iterator[Row]:
        """A pivot table gives each year once, on the first row of its ages."""
        column, *second = self.layout.years
        blanks = sum(row.at(column.index) == "" for row in rows)
        grouped = self.layout.only(Role.AGE) and not second and 3 * blanks > len(rows)
        above = None
        for row in rows:
            if grouped and above and row.at(column.index) == "":
                row = row.with_cell(column.index, above.at(column.index))
            above = row
            yield row

    def _place(self, row: Row, *, has_count: bool) -> tuple[int, Age] | None:
        """A row's return year and age. Any two of those and its brood year give the third."""
        known = len(self.findings.problems)
        returns, broods = self.layout.only(Role.RETURN_YEAR), self.layout.only(Role.BROOD_YEAR)
        ages = self.layout.only(Role.AGE)
        year = self._year(row, returns) if returns else None
        age = None
        if ages and not is_missing(row.at(ages.index)):
            age = self._age(row.line, ages, row.at(ages.index))
        # A total spans several broods, so whatever stands in its brood year is beside the point.
        brood = self._year(row, broods) if broods and not (age == ALL_AGES and returns) else None
        if len(self.findings.problems) > known:
            return None
        if age is None and year and brood and not ages:
            return self._from_years(row, year, brood)
        if age is None and ages and has_count and set(self.spelling.ages) != {TOTAL}:
            return self._ageless(row, ages, year, brood)
        age = age or ALL_AGES
        if year and brood and age.years and year - brood != age.years:
            total = f" (the total age of {age.label})" if age.winters else ""
            self.findings.refuse(
                f"the return year less the brood year must be the age, but {year} - {brood} is "
                f"not {age.years}{total}. Correct whichever is mistyped.",
                row.line,
            )
        elif year:
            return year, age
        elif brood and (age.years or not returns):
            return brood + (age.years or 0), age
        else:
            self._refuse_undated(row, self.layout.years[0])
        return None

    def _from_years(self, row: Row, year: int, brood: int) -> tuple[int, Age] | None:
        if 0 < year - brood <= MAX_AGES:
            return year, Age(str(year - brood))
        text = f"fish of brood year {brood} cannot return in {year}. Correct the mistyped year."
        self.findings.refuse(text, row.line)
        return None

    def _ageless(
        self, row: Row, ages: Column, year: int | None, brood: int | None
    ) -> tuple[int, Age] | None:
        if year and brood and not any(age.winters for age in self.spelling.ages.values()):
            return self._from_years(row, year, brood)
        self.findings.refuse("the count has no age. Give one, or Total.", row.line, ages.label)
        return None

    def _refuse_undated(self, row: Row, column: Column) -> None:
        text = "the row has numbers but no year. Give its year, or delete it."
        self.findings.refuse(text, row.line, column.label)

    def _year(self, row: Row, column: Column) -> int | None:
        cell = row.at(column.index)
        year = year_in(cell)
        if year is None and not is_missing(cell):
            text = f"{quoted(cell)} is not a year. Write it with four digits and nothing else."
            self.findings.refuse(text, row.line, column.label)
        return year

    def _age(self, line: int, column: Column, cell: str | float) -> Age | None:
        try:
            return self.spelling.age(cell)
        except ValueError as error:
            self.findings.refuse(str(error), line, column.label)
            return None

    def _extras(self, row: Row) -> tuple[float, ...]:
        return tuple(self._number(row, column, is_count=False) for column in self.extras)

    def _count(self, row: Row, column: Column) -> float:
        """A number of fish, even where the cell has only a share of the row's total."""
        total = self.layout.only(Role.WHOLE)
        if total is None or column == total or self.layout.whole is None:
            return self._number(row, column, is_count=True)
        cell = row.at(column.index)
        if is_percent := text_of(cell).endswith("%"):
            row = row.with_cell(column.index, text_of(cell)[:-1].strip())
        share = self._number(row, column, is_count=True) / (
            100 if is_percent else self.layout.whole
        )
        # Rounded, so that 0.81 of 35,300 is a whole 28,593.
        return round(share * self._number(row, total, is_count=True), 6)

    def _number(self, row: Row, column: Column, *, is_count: bool) -> float:
        cell = row.at(column.index)
        try:
            number = self.spelling.number(cell, is_count=is_count)
        except ValueError as error:
            self.findings.refuse(str(error), row.line, column.label)
            return math.nan
        if is_count and cell in DASHES:
            self._dashes.append(row.line)
        elif math.isnan(number) and is_number(cell):
            self._codes.append(row.line)
        return number
