"""From dated counts to a grid of seasons by days."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from runsize.arrays import Floats
from runsize.facts.kinds import season_notes
from runsize.facts.wording import amount
from runsize.in_season.reading.entries import Entry
from runsize.limits import MAX_SEASONS
from runsize.reading.cells.numerals import MISSING_CODES
from runsize.reading.cells.table import too_many
from runsize.reading.findings import Findings
from runsize.stock.season import DAYS, Season, day_of_year, is_leap_day

MOST_FALLBACK = 0.25
"""A negative count may be this share of the largest day's count in its season, or `FEW_FISH`."""
FEW_FISH = 50
_SHORTEST_BREAK = 14
_MONTH = 31
_QUIET = 0.02
_FIRST_YEARS = 3


def without_codes(entries: Sequence[Entry], findings: Findings) -> list[Entry]:
    kept = [entry for entry in entries if entry.value not in (*MISSING_CODES, -99)]
    if len(kept) < len(entries):
        findings.note(season_notes.MISSING_CODES(n=len(entries) - len(kept)))
    return kept


def one_a_day(entries: Sequence[Entry], add_up: bool, findings: Findings) -> list[Entry]:
    """In order of date. Repeats are dropped only if every one of them agrees."""
    in_order = sorted(entries, key=lambda entry: entry.date)
    days = [list(group) for _, group in groupby(in_order, lambda entry: entry.date)]
    repeated = [day for day in days if len(day) > 1]
    if repeated and add_up:
        findings.note(season_notes.SUMMED_DAYS(n=len(repeated)))
        return [day[0]._replace(value=sum(entry.value for entry in day)) for day in days]
    clashes = [day for day in repeated if len({entry.value for entry in day}) > 1]
    for first, *others in clashes[:5]:
        other = next(entry for entry in others if entry.value != first.value)
        text = (
            f"{first.date} has the count {amount(other.value)} here, and {amount(first.value)} "
            f"on line {first.line}. Keep one, or add them up with --sum-duplicates."
        )
        findings.refuse(text, other.line, other.column, "sum_duplicates")
    if repeated and not clashes:
        findings.note(season_notes.REPEATED_DAYS(n=len(repeated)))
    return [day[0] for day in days]


def natural_season(entries: Sequence[Entry]) -> Season:
    """The calendar year or, if the run crosses New Year, a year from when the river is quiet."""
    days = np.unique([day_of_year(entry.date) for entry in entries])
    breaks = np.diff(days, append=days[0] + DAYS)
    longest = int(breaks.argmax())
    if breaks[-1] > min(_MONTH, breaks[longest] - 1) and breaks[-1] > _SHORTEST_BREAK:
        return Season()
    if breaks[longest] > _SHORTEST_BREAK:
        first = int(days[longest] + breaks[longest] // 2) % DAYS
    else:
        first = _quietest_day(entries)
    return Season(first, (first - 1) % DAYS)


def _quietest_day(entries: Sequence[Entry]) -> int:
    """Where fish are counted all year. Only the first years decide, so later ones move nothing."""
    fish = np.zeros(DAYS)
    for entry in entries:
        if entry.date.year <= entries[0].date.year + _FIRST_YEARS:
            fish[day_of_year(entry.date)] += max(entry.value, 0)
    around = np.convolve(np.tile(fish, 3), np.ones(_MONTH), "same")[DAYS:-DAYS]
    return 0 if around[0] <= _QUIET * fish.sum() else int(around.argmin())


def within(entries: Sequence[Entry], season: Season) -> list[Entry]:
    return [entry for entry in entries if season.place(entry.date)[1] < season.length]


def checked_years(
    entries: Sequence[Entry], season: Season, cumulative: bool, findings: Findings
) -> range:
    """From the first season to the last. Refuses a mistyped year, and too large a fall."""
    years = [season.place(entry.date)[0] for entry in entries]
    days, peaks = Counter(years), dict.fromkeys(years, 0.0)
    for year, entry in zip(years, entries, strict=True):
        peaks[year] = max(peaks[year], entry.value)
    for year, entry in zip(years, entries, strict=True):
        if len(days) > 1 and days[year] <= 2 and not any(days[year + n] for n in (-2, -1, 1, 2)):
            text = f"{entry.date} is years from any other count. Correct its year, or delete it."
            findings.refuse(text, entry.line, entry.column)
        elif entry.value < -max(MOST_FALLBACK * peaks[year], FEW_FISH):
            fault = "the running total falls by" if cumulative else "the count is minus"
            text = (
                f"on {entry.date} {fault} {amount(-entry.value)}, which is too many to be fish "
                "falling back. Correct it, or leave the cell blank if the day was not counted."
            )
            cure = " If these are not running totals, say --counts daily." * cumulative
            findings.refuse(text + cure, entry.line, entry.column)
    if years[-1] - years[0] >= MAX_SEASONS and not findings.problems:
        raise too_many(MAX_SEASONS, "seasons")
    return range(years[0], years[-1] + 1)


def grid_of(entries: Sequence[Entry], season: Season, years: range) -> Floats:
    grid = np.full((len(years), season.length), np.nan)
    for entry in entries:
        year, day = season.place(entry.date)
        if year in years and day < season.length and not is_leap_day(entry.date):
            grid[year - years[0], day] = entry.value
    return grid
