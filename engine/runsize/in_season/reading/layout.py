"""Finding the header of a daily table, and what each column holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from runsize.in_season.reading.dates import EARLIEST_YEAR, LATEST_YEAR, could_be_date, follow_daily
from runsize.reading.cells.header import HEADER_DEPTH, YEARS, Role, key_of, role_of
from runsize.reading.cells.numerals import is_missing, is_number, year_in
from runsize.reading.cells.table import Cell, Row, Table, text_of

_YEAR_HEADING = re.compile(r"\D{0,30}(\d{4})(?: ?[-/–] ?(\d{4}|\d\d))?\D{0,30}")
_SUMMARY = re.compile(
    r"total|\bsum\b|avg|average|\bmean|median|\bmin\b|\bmax\b|moyenne|forecast", re.IGNORECASE
)
_DAY_OF_YEAR = re.compile(r"doy|yday|dayofyear|dayofyr|yearday|j(ul(ian)?)?(day|date)|julian|jd")
_DAY = re.compile(r"day|dd|dayofmonth|jour|days")
_MONTH = re.compile(r"month|mm|mo|mon|mois")
_SAMPLE_ROWS = 20


@dataclass(frozen=True)
class Layout:
    """Columns are given by their index."""

    header: Row
    rows: tuple[Row, ...]
    titles: tuple[Row, ...]
    day: int
    """A date, a day of the year, or a day of the month."""
    month: int | None = None
    year: int | None = None
    years_across: dict[int, int] = field(default_factory=dict)
    """The year of each column, where there is a column for each."""

    def heading(self, index: int) -> str:
        return text_of(self.header.at(index))

    def label(self, index: int) -> str:
        return self.heading(index)[:60] or f"no. {index + 1}"

    def having(self, role: Role) -> list[int]:
        return [i for i in range(len(self.header.cells)) if role_of(self.heading(i)) == role]


def year_named(cell: Cell) -> int | None:
    """From `2024`, `Count 2024`, or `2024-25` for a season that crosses New Year."""
    text = text_of(cell)
    year = year_in(cell) if not could_be_date(cell) or "-" not in text else None
    if year is None and (found := _YEAR_HEADING.fullmatch(text)) and not could_be_date(cell):
        is_one_season = not found[2] or int(found[2]) % 100 == (int(found[1]) + 1) % 100
        is_summary = _SUMMARY.search(re.sub("(?i)total", "", text))
        year = int(found[1]) if is_one_season and not is_summary else None
    return year if year and EARLIEST_YEAR <= year <= LATEST_YEAR else None


def is_summary(row: Row) -> bool:
    """A row of totals or means, under the days."""
    return any(isinstance(cell, str) and _SUMMARY.search(cell) for cell in row.cells[:3])


def names_day(heading: str) -> bool:
    key = key_of(heading)
    return any(name.fullmatch(key) for name in (_DAY_OF_YEAR, _DAY, _MONTH)) or "date" in key


def find_layout(table: Table) -> Layout | None:
    """The header is the row above the first day that names most, or the last of those that do."""
    found = None
    for position, row in enumerate(table.rows[:HEADER_DEPTH]):
        if found and _is_data(row, found):
            break
        if _has_days_across(row, table.rows[position + 1 : position + 2]):
            return _layout((*table.rows[:position], *_turned(table.rows[position:])), position)
        layout = None if any(map(could_be_date, row.cells)) else _layout(table.rows, position)
        if layout and (not found or _merit(layout) >= _merit(found)):
            found = layout
    return found


def holds_daily_counts(table: Table) -> bool:
    """For telling such a file from a table of yearly returns, which may have dates too."""
    layout = find_layout(table)
    return bool(layout and follow_daily([row.at(layout.day) for row in layout.rows[:200]]))


def rows_with_counts(table: Table) -> int:
    """How many rows have a day and a number, which tells a text file's separator."""
    if (layout := find_layout(table)) is None:
        return 0
    width = len(layout.header.cells)
    rows = (row for row in layout.rows if _is_data(row, layout) and len(row.cells) <= width + 1)
    return sum(any(is_number(c) for i, c in enumerate(r.cells) if i != layout.day) for r in rows)


def _merit(layout: Layout) -> int:
    """A row of units, such as `(date)`, names nothing."""
    headings = [text for text in map(text_of, layout.header.cells) if text[:1] not in "(["]
    known = sum(names_day(text) or role_of(text) != Role.IGNORED for text in headings)
    return known + len(layout.years_across)


def _is_data(row: Row, layout: Layout) -> bool:
    day = row.at(layout.day)
    return could_be_date(day) or is_number(day)


def _layout(rows: tuple[Row, ...], position: int) -> Layout | None:
    header, body = rows[position], rows[position + 1 :]
    if sum(cell != "" for cell in header.cells) < 2 or not body:
        return None
    keys = [key_of(text_of(cell)) for cell in header.cells]

    def first(name: re.Pattern[str]) -> int | None:
        return next((index for index, key in enumerate(keys) if name.fullmatch(key)), None)

    across = {i: year for i, cell in enumerate(header.cells) if (year := year_named(cell))}
    years = [i for i, key in enumerate(keys) if role_of(key) in YEARS or key == "season"]
    year = next((i for i in years if any(year_named(r.at(i)) for r in body[:_SAMPLE_ROWS])), None)
    dated = [i for i in range(len(keys)) if i not in across and _holds_dates(body, i, keys[i])]
    day = max(dated, key=lambda index: "date" in keys[index], default=None)
    month = None
    if day is None and first(_MONTH) is not None and first(_DAY) is not None:
        month, day = first(_MONTH), first(_DAY)
    for name in (_DAY_OF_YEAR, _DAY, re.compile(".*date.*")):
        day = first(name) if day is None else day
    if day is None and len(across) > 2 and min(across) == 1:
        day = 0
    if day is None:
        return None
    across = across if len(across) > 1 else {}
    return Layout(header, body, rows[:position], day, month, None if across else year, across)


def _holds_dates(rows: Sequence[Row], index: int, key: str) -> bool:
    """A number such as 45000 or 12.5 is a date only under a heading that says so."""
    cells = [cell for row in rows[:_SAMPLE_ROWS] if not is_missing(cell := row.at(index))]
    said = "date" in key or bool(_DAY.fullmatch(key))
    dates = sum(could_be_date(cell) and (said or not is_number(cell)) for cell in cells)
    return 2 * dates > len(cells)


def _has_days_across(row: Row, below: Sequence[Row]) -> bool:
    cells = [cell for cell in row.cells[1:] if cell != ""]
    days = sum(could_be_date(c) or (is_number(c) and not year_in(c)) for c in cells)
    is_year_below = any(year_named(next_row.at(0)) for next_row in below)
    is_heading = not is_number(row.at(0)) and not year_named(row.at(0))
    return is_heading and is_year_below and days >= 10 and 2 * days > len(cells)


def _turned(rows: Sequence[Row]) -> list[Row]:
    """Years down and days across, as days down and years across. All keep the header's line."""
    turned = [Row(rows[0].line, tuple(r.at(i) for r in rows)) for i in range(len(rows[0].cells))]
    return [turned[0].with_cell(0, "Day"), *turned[1:]]
