"""Dates, however they are spelled. A column is read as a whole, which settles 03/04."""

import datetime
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from runsize.errors import InputError, Problem
from runsize.in_season.reading.options import DateOrder
from runsize.reading.cells.table import Cell, quoted, text_of

EARLIEST_YEAR, LATEST_YEAR = 1850, 2200

_MONTH_NAMES = (
    *("january janvier", "february fevrier", "march mars", "april avril", "may mai"),
    *("june juin", "july juillet", "august aout", "september septembre", "october octobre"),
    *("november novembre", "december decembre"),
)
_WEEKDAY = re.compile(
    r"^((mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?"
    r"|lundi|mardi|mercredi|jeudi|vendredi|samedi|dimanche)\b"
)
_TIME = re.compile(r"[ t:]+\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([ap]\.?m\.?)? ?([a-z]{1,4}|[+-][\d:]+)?$")
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th|er)\b( of\b)?")
_ISO = re.compile(r"([0-9]{4})-([0-9]{2})-([0-9]{2})")
_PART = re.compile(r"[0-9]+|[a-z]+")
_EXCEL_DAY_0 = datetime.date(1899, 12, 30)
_EXCEL_DAYS = range(10_000, 80_000)
_ORDERS: tuple[DateOrder, ...] = ("mdy", "dmy", "ymd")
_ORDER_NAMES = {"mdy": "the month first", "dmy": "the day first", "ymd": "the year first"}
_LAST_SHORT_YEAR = 49


class Day(NamedTuple):
    """A date that may lack its year. With no month, `day` is the day of the year."""

    year: int | None
    month: int | None
    day: int

    def within(self, year: int) -> datetime.date | None:
        """None for a day that the year does not have, such as 29 February."""
        try:
            if self.month:
                return datetime.date(year, self.month, self.day)
            return datetime.date(year, 1, 1) + datetime.timedelta(self.day - 1)
        except ValueError:
            return None


@lru_cache(maxsize=256)
def month_named(word: str) -> int | None:
    word = _plain(word).rstrip(".")
    months = [
        month
        for month, names in enumerate(_MONTH_NAMES, start=1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    ]
    return months[0] if len(months) == 1 else None


def could_be_date(cell: Cell) -> bool:
    """Whether it spells a month and a day."""
    return any(day and day.month for day in _readings(cell))


def follow_daily(cells: Sequence[Cell]) -> bool:
    """Whether most of the cells are the day after the one before."""
    by_order = zip(*map(_readings, cells), strict=True)
    return len(cells) > 10 and any(2 * _next_days(_dates(days)) > len(cells) for days in by_order)


def read_days(
    cells: Sequence[Cell], order: DateOrder | None, line: int, column: str
) -> list[Day | None]:
    """Each cell's day, or None where it spells none. `line` and `column` place an error."""
    readings = dict(zip(_ORDERS, map(list, zip(*map(_readings, cells), strict=True)), strict=False))
    if order or not cells or readings["mdy"] == readings["dmy"] == readings["ymd"]:
        return readings.get(order or "mdy", [])
    valid = {name: sum(map(bool, days)) for name, days in readings.items()}
    rivals = [name for name in _ORDERS if valid[name] == max(valid.values())]
    if any(readings[name] != readings[rivals[0]] for name in rivals):
        # Daily counts follow one another, as they do only when read in the right order.
        steps = {name: _next_days(sorted(set(_dates(readings[name])))) for name in rivals}
        if "ymd" in rivals:
            # A short year first is rare, so the order of the rows must speak for it too.
            by_row = {name: _next_days(_dates(readings[name])) for name in rivals}
            others = rivals[:-1]
            is_ymd = all(steps["ymd"] > steps[n] and by_row["ymd"] > by_row[n] for n in others)
            rivals = ["ymd"] if is_ymd else others
        most = max(steps[name] for name in rivals)
        rivals = [name for name in rivals if 2 * steps[name] + 2 > most]
    first, *others = rivals
    for other in others:
        for cell, one, another in zip(cells, readings[first], readings[other], strict=True):
            if one != another:
                text = (
                    f"the date {quoted(cell)} could have {_ORDER_NAMES[first]} or "
                    f"{_ORDER_NAMES[other]}, and the other dates do not settle it. Say which, "
                    f"with --date-order {first} or --date-order {other}."
                )
                raise InputError(Problem(text, line, column, "date_order"))
    return readings[first]


def _dates(days: Sequence[Day | None]) -> list[datetime.date]:
    return [date for day in days if day and (date := day.within(day.year or 2000))]


def _next_days(dates: Sequence[datetime.date]) -> int:
    return sum(abs(later - date).days == 1 for date, later in pairwise(dates))


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=1024)
def _readings(cell: Cell) -> tuple[Day | None, ...]:
    """The cell as each of `_ORDERS` would read it."""
    text = text_of(cell).lstrip("'").rstrip("*")
    if iso := _ISO.fullmatch(text):
        return (_day(*iso.groups()),) * 3
    if len(text) > 60:
        return (None,) * 3
    if number := re.fullmatch(r"([0-9]{1,3})(?:[.,]0+)?|([0-9]{5})(?:[.,][0-9]+)?", text):
        return (_numbered_day(int(number[1] or number[2])),) * 3
    if re.fullmatch(r"[0-9]{8}", text):
        parts = [text[:4], text[4:6], text[6:]]
    else:
        text = text.lower() if text.isascii() else _plain(text)
        parts = _PART.findall(_ORDINAL.sub(" ", _TIME.sub("", _WEEKDAY.sub("", text))))
    if len(parts) == 3 and parts[0].isdigit() and len(parts[0]) == 4:
        return (_day(*parts),) * 3
    if len(parts) == 2 and isinstance(cell, str):
        a, b = parts
        month_first, day_first = _day(None, a, b), _day(None, b, a)
        if a.isalpha() or b.isalpha():
            return (month_first or day_first,) * 3
        return month_first, day_first, month_first
    if len(parts) != 3:
        return (None,) * 3
    a, b, c = parts
    if a.isalpha():
        return (_day(c, a, b),) * 3
    year_first = _day(a, b, c) if len(c) <= 2 else None
    if b.isalpha():
        return _day(c, b, a), _day(c, b, a), year_first
    return _day(c, a, b), _day(c, b, a), year_first


def _numbered_day(number: int) -> Day | None:
    """A day of the year, which may run on into the next; or else Excel's own count of days."""
    if number in _EXCEL_DAYS:
        date = _EXCEL_DAY_0 + datetime.timedelta(number)
        return Day(date.year, date.month, date.day)
    return Day(None, None, number) if 1 <= number <= 2 * 366 else None


def _day(year: str | None, month: str, day: str) -> Day | None:
    month_number = int(month) if month.isdigit() else month_named(month)
    if not month_number or not day.isdigit() or len(day) > 2:
        return None
    full_year = None
    if year is not None:
        if not year.isdigit() or len(year) not in (2, 4):
            return None
        full_year = int(year)
        if len(year) == 2:
            full_year += 2000 if full_year <= _LAST_SHORT_YEAR else 1900
        if not EARLIEST_YEAR <= full_year <= LATEST_YEAR:
            return None
    found = Day(full_year, month_number, int(day))
    # 2000 was a leap year. Whether this one has a 29 February is seen to later.
    return found if month_number <= 12 and found.within(2000) else None
