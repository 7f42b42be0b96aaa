"""From a daily table's cells to numbers with dates."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from runsize.errors import InputError, Problem
from runsize.in_season.reading.dates import Day, month_named, read_days
from runsize.in_season.reading.layout import Layout, is_summary, year_named
from runsize.in_season.reading.options import DateOrder
from runsize.reading.cells.numerals import LARGEST, decimal_mark, is_missing, is_number, number_in
from runsize.reading.cells.table import Cell, Row, quoted, text_of
from runsize.reading.findings import Findings
from runsize.reading.options import DecimalMark

_LONGEST_STEP_OVER_NEW_YEAR = 21


class Entry(NamedTuple):
    date: datetime.date
    value: float
    line: int
    column: str


@dataclass(frozen=True)
class DatedRow:
    row: Row
    day: Day
    year: int | None
    """From the date, the column of years or the sheet's name."""
    years_on: int
    """1 once a season that is given under one year has passed New Year."""


def dated_rows(
    layout: Layout, order: DateOrder | None, sheet_year: int | None, findings: Findings
) -> list[DatedRow]:
    """The rows that are days. Totals, footnotes and repeats of the header are passed over."""
    rows = [row for row in layout.rows if row.cells != layout.header.cells]
    label, cells = layout.label(layout.day), _day_cells(layout, rows)
    days = read_days(cells, order, layout.header.line, label)
    dated, year = [], sheet_year
    for row, cell, day in zip(rows, cells, days, strict=True):
        if day is None:
            if any(map(is_number, row.cells)) and not is_summary(row):
                fault = f"{quoted(cell)} is not a date" if cell != "" else "the date is missing"
                cure = "Write it like the other dates, or as year-month-day, such as 2025-06-21."
                findings.refuse(f"{fault}. {cure}", row.line, label)
            continue
        # A year that is given once holds for the rows under it.
        if layout.year is not None and (given := row.at(layout.year)) != "":
            year = year_named(given)
            if year is None and day.year is None:
                text = f"{quoted(given)} is not a year. Write it in full, such as 2025."
                findings.refuse(text, row.line, layout.label(layout.year))
                continue
        dated.append(DatedRow(row, day, None if layout.years_across else day.year or year, 0))
    if layout.years_across:
        return _past_new_year(dated)
    if yearless := [one for one in dated if one.year is None]:
        text = (
            f"the date {quoted(yearless[0].row.at(layout.day))} has no year. Add the year to each "
            "date, add a column headed Year, or give each year a column of its own."
        )
        raise InputError(Problem(text, yearless[0].row.line, label))
    return dated if any(one.day.year for one in dated) else _past_new_year(dated)


def _day_cells(layout: Layout, rows: Sequence[Row]) -> list[Cell]:
    if layout.month is None:
        return [row.at(layout.day) for row in rows]
    cells: list[Cell] = []
    month = ""
    for row in rows:
        month = text_of(row.at(layout.month)) or month
        number = int(month) if month.isascii() and month.isdigit() else month_named(month)
        # By name, so that the order of the month and the day is never in doubt.
        name = _MONTHS[number - 1] if number and number <= 12 else month
        cells.append(f"{name} {text_of(row.at(layout.day))}")
    return cells


_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def _past_new_year(rows: list[DatedRow]) -> list[DatedRow]:
    """January, straight after December of the same year, belongs to the next."""
    marked, years_on = rows[:1], 0
    for before, one in pairwise(rows):
        last, this = before.day.within(2000), one.day.within(2001)
        if one.year != before.year:
            years_on = 0
        elif last and this and 0 <= (this - last).days <= _LONGEST_STEP_OVER_NEW_YEAR:
            years_on = 1
        marked.append(DatedRow(one.row, one.day, one.year, years_on))
    return marked


def table_decimal_mark(
    layout: Layout, indexes: Sequence[int], separator: str | None
) -> DecimalMark:
    columns = [[row.at(index) for row in layout.rows] for index in indexes]
    if mark := decimal_mark(columns, separator):
        return mark
    text = (
        "numbers such as 1,234 or 1.234 could be thousands or fractions. Give the decimal mark, "
        'with --decimal "." or --decimal ",".'
    )
    raise InputError(Problem(text, layout.header.line, option="decimal"))


def column_entries(
    layout: Layout, rows: Sequence[DatedRow], index: int, mark: DecimalMark, findings: Findings
) -> Iterator[Entry]:
    """The numbers of one column. A blank is left out."""
    label, previous = layout.label(index), None
    for one in rows:
        if is_missing(cell := one.row.at(index)):
            continue
        line, value = one.row.line, number_in(cell, mark)
        year = layout.years_across.get(index, one.year or 0) + one.years_on
        date = one.day.within(year)
        if date and not one.day.month and date.year > year and _ends_at_366(rows):
            date = None
        if value is None or abs(value) > LARGEST:
            cure = "Correct it, or leave the cell blank if there is none for that day."
            findings.refuse(f"{quoted(cell)} is not a number. {cure}", line, label)
        elif date:
            yield Entry(date, value, line, label)
        elif value not in (0, previous):
            text = f"{year} was not a leap year, and has no such day. Move or clear the count."
            findings.refuse(text, line, label)
        previous = value


def _ends_at_366(rows: Sequence[DatedRow]) -> bool:
    """Then day 366 is a leap year's last. Otherwise the days run on into the next year."""
    return not any(one.day.day > 366 for one in reversed(rows))
