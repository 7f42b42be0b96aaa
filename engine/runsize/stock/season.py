"""The part of the year in which a run is counted."""

import datetime
import re
from calendar import isleap
from dataclasses import dataclass
from typing import Self

from runsize.errors import InputError, Problem

DAYS = 365
"""Seasons are lined up by month and day, so 29 February has no day of its own."""
_COMMON_YEAR = datetime.date(2001, 1, 1)
_BOUNDS = re.compile(r"(\d\d?)-(\d\d?) ?: ?(\d\d?)-(\d\d?)", re.ASCII)


def is_leap_day(date: datetime.date) -> bool:
    return (date.month, date.day) == (2, 29)


def every_date(first: datetime.date, last: datetime.date) -> list[datetime.date]:
    return [first + datetime.timedelta(n) for n in range((last - first).days + 1)]


def day_of_year(date: datetime.date) -> int:
    """From 0 to 364. 29 February shares the number of the day before it."""
    day = date.toordinal() - datetime.date(date.year, 1, 1).toordinal()
    return day - (isleap(date.year) and day >= 59)


@dataclass(frozen=True)
class Season:
    """Its first and last days of the year. One that crosses New Year is named for its start."""

    first: int = 0
    last: int = DAYS - 1

    @classmethod
    def parse(cls, text: str) -> Self:
        """From bounds such as `03-01:06-15`."""
        found = _BOUNDS.fullmatch(text.strip())
        try:
            a, b, c, d = map(int, found.groups() if found else ())
            start, end = datetime.date(2000, a, b), datetime.date(2000, c, d)
        except ValueError:
            cure = "Give its first and last days as month-day, as in --season 03-01:06-15."
            problem = Problem(f"The season cannot be '{text}'. {cure}", option="season")
            raise InputError(problem) from None
        return cls(day_of_year(start), day_of_year(end))

    def __str__(self) -> str:
        return f"{self.date(2001, 0):%m-%d}:{self.date(2001, self.length - 1):%m-%d}"

    @property
    def length(self) -> int:
        return (self.last - self.first) % DAYS + 1

    @property
    def crosses_new_year(self) -> bool:
        return self.last < self.first

    def place(self, date: datetime.date) -> tuple[int, int]:
        """The latest season to have begun by a date, and the days since it began."""
        day = day_of_year(date)
        return date.year - (day < self.first), (day - self.first) % DAYS

    def date(self, year: int, day: int) -> datetime.date:
        """The date of a day of the season, counted from 0."""
        years_on, days = divmod(self.first + day, DAYS)
        return (_COMMON_YEAR + datetime.timedelta(days)).replace(year=year + years_on)
