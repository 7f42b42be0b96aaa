"""Telling running totals from daily counts, and taking them apart."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import median

from runsize.facts.wording import year_spans
from runsize.in_season.reading.entries import Entry
from runsize.reading.findings import Findings
from runsize.stock.season import Season

MOST_FALL = 0.05
"""A running total falls by less than this share of its rises. Daily counts fall as they rise."""
_LONG_BREAK, _SHORT_BREAK = 90, 14
_STEPS_TO_BE_SURE = 20


def are_running_totals(entries: Sequence[Entry], findings: Findings) -> bool:
    """The entries are in order of date. A file that changes from one to the other is refused."""
    falls, sure = {}, set()
    for year, group in groupby(entries, lambda entry: entry.date.year):
        pairs = [(a, b) for a, b in pairwise(group) if (b.date - a.date).days <= _SHORT_BREAK]
        steps = [b.value - a.value for a, b in pairs if b.value != a.value]
        if steps:
            rise = sum(step for step in steps if step > 0)
            falls[year] = (rise - sum(steps)) / rise if rise else 1.0
        if len(steps) >= _STEPS_TO_BE_SURE:
            sure.add(year)
    running = bool(falls) and median(falls.values()) < MOST_FALL
    # The first and last years may hold only the rise of a run, which also never falls.
    inner = sorted(sure - {entries[0].date.year, entries[-1].date.year})
    if not running and (odd := [year for year in inner if falls[year] < MOST_FALL / 10]):
        findings.refuse(
            f"the counts of {year_spans(odd)} never fall, as if they were running totals, but "
            "other years' do. Give every year in the same way, or say --counts daily.",
            column=entries[0].column,
            option="counts",
        )
    return running


def steps_of(totals: Sequence[Entry], season: Season | None) -> Iterator[Entry]:
    """What each running total adds to the one before it."""
    last = None
    for entry in totals:
        if last and _starts_afresh(last, entry, season):
            last = None
        # A table's cells are often filled with zeros after the season's last count.
        if last and last.value > 10 and entry.value == 0:
            continue
        yield entry._replace(value=entry.value - (last.value if last else 0))
        last = entry


def _starts_afresh(last: Entry, entry: Entry, season: Season | None) -> bool:
    days = (entry.date - last.date).days
    is_new_season = season and season.place(entry.date)[0] != season.place(last.date)[0]
    could_start = days > _SHORT_BREAK or entry.date.year != last.date.year or is_new_season
    if days > _LONG_BREAK:
        return entry.date.year != last.date.year or entry.value < last.value
    return bool(could_start and entry.value < last.value / 2)
