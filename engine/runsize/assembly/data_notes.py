"""What a reader should be told about the data."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from runsize.evaluation.history import History
from runsize.facts.wording import ages_named, listing, year_spans
from runsize.stock.notes import Note
from runsize.stock.stock import Stock


def data_notes(stock: Stock, history: History) -> Iterator[Note]:
    """`stock` is the whole file's, and `history` what was known before the forecast year."""
    yield from history.past.notes
    year = history.past.year
    later = stock.years[(stock.years >= year) & np.isfinite(stock.counts).any(axis=1)]
    if len(later):
        text = (
            f"The file's counts for {year_spans(later.tolist())} were not used: a forecast of "
            f"{year} sees only earlier years."
        )
        yield Note(kind="later-counts", text=text)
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
        what = f"count of {ages_named(ages)}" if ages else "count"
        text = (
            f"There is no {what} for {year_spans(years)}. Nothing was filled in or shifted: "
            "the models use the years that are known."
        )
        latest = years[-1] == history.past.year - 1
        if latest:
            text += " Without the latest counts, the forecast is less sure than its range suggests."
        yield Note(kind="missing-year", text=text, level="warning" if latest else "info")


def _zeros(history: History) -> Iterator[Note]:
    zeros = (history.counts == 0) & ~history.rare
    places = [
        f"{ages_named([history.labels[column]])} in {year_spans(history.years[rows].tolist())}"
        for column, rows in enumerate(zeros.T)
        if rows.any()
    ]
    if places:
        text = (
            f"Zeros are taken as true counts: {'; '.join(places)}. MPE and MAPE leave out the "
            "zero years, because a percentage of zero is undefined."
        )
        yield Note(kind="zeros", text=text)


def _ages(history: History) -> Iterator[Note]:
    labels = np.array(history.labels[:-1])
    uncounted = history.known_years[-1] == 0
    if uncounted.any():
        text = f"With no count yet of {ages_named(labels[uncounted])}, none are forecast."
        yield Note(kind="uncounted-age", text=text, level="warning")
    if (rare := history.rare & ~uncounted).any():
        share = history.shares[rare].sum()
        text = (
            f"Rare fish ({ages_named(labels[rare])}) make up "
            f"{f'{share:.1%}' if share >= 0.001 else 'under 0.1%'} of those counted. They are "
            "forecast and are part of the total, but get no figures of their own."
        )
        yield Note(kind="rare-ages", text=text)
    if excluded := [age.label for age in history.past.excluded]:
        text = (
            f"Fish of age {listing(excluded)} are left out of the forecast and of every total, "
            "but the models still use them to forecast older siblings."
        )
        yield Note(kind="excluded-ages", text=text)
