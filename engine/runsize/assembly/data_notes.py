"""What a reader should be told about the data."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from runsize.evaluation.history import History
from runsize.facts.kinds import data_notes as kinds
from runsize.stock.notes import Note
from runsize.stock.stock import Stock

SMALLEST_SHARE = 0.001
"""A smaller share of the fish is given as under this."""


def data_notes(stock: Stock, history: History) -> Iterator[Note]:
    """`stock` is the whole file's, and `history` what was known before the forecast year."""
    yield from history.past.notes
    year = history.past.year
    later = stock.years[(stock.years >= year) & np.isfinite(stock.counts).any(axis=1)]
    if len(later):
        yield Note.of(kinds.LATER_COUNTS(years=later, year=year))
    yield from _gaps(history)
    yield from _zeros(history)
    yield from _ages(history)


def _gaps(history: History) -> Iterator[Note]:
    known = np.isfinite(history.counts[:-1])
    gaps = ~known & (history.known_years[:-1] > 0) & ~history.rare
    by_ages = defaultdict(list)
    for year, row, counted in zip(history.years.tolist(), gaps, known, strict=False):
        if row.any():
            ages = tuple(history.labels[c] for c in np.flatnonzero(row))
            by_ages[ages if counted.any() else ()].append(year)
    for ages, years in by_ages.items():
        missing = (
            kinds.MISSING_AGES(ages=ages, years=years) if ages else kinds.MISSING_YEARS(years=years)
        )
        if years[-1] == history.past.year - 1:
            yield Note.of(
                missing, kinds.NOTHING_FILLED_IN(), kinds.LATEST_MISSING(), level="warning"
            )
        else:
            yield Note.of(missing, kinds.NOTHING_FILLED_IN())


def _zeros(history: History) -> Iterator[Note]:
    zeros = (history.counts == 0) & ~history.rare
    places = [
        kinds.AGE_IN_YEARS(age=history.labels[column], years=history.years[rows])
        for column, rows in enumerate(zeros.T)
        if rows.any()
    ]
    if places:
        yield Note.of(kinds.ZEROS(places=places))


def _ages(history: History) -> Iterator[Note]:
    labels = np.array(history.labels[:-1])
    uncounted = history.known_years[-1] == 0
    if uncounted.any():
        yield Note.of(kinds.UNCOUNTED_AGES(ages=labels[uncounted]), level="warning")
    if (rare := history.rare & ~uncounted).any():
        share = history.shares[rare].sum()
        kind = kinds.RARE_AGES if share >= SMALLEST_SHARE else kinds.VERY_RARE_AGES
        fish = kind(ages=labels[rare], share=max(share, SMALLEST_SHARE))
        yield Note.of(fish, kinds.RARE_AGES_IN_TOTAL())
    if excluded := [age.label for age in history.past.excluded]:
        yield Note.of(kinds.EXCLUDED_AGES(ages=excluded))
