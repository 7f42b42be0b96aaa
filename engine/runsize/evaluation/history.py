"""What was known when the forecast was due: the runs that forecasts are held against."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from runsize.arrays import Floats, Integers, Mask
from runsize.errors import InputError, Problem
from runsize.facts.wording import listing
from runsize.settings import Settings
from runsize.stock.age import TOTAL, Age
from runsize.stock.stock import Stock

FEWEST_YEARS = 3
MOST_YEARS_AHEAD = 10
NEGLIGIBLE_SHARE = 0.001
SMALL_SHARE = 0.01
OFTEN_ABSENT = 0.4
MOST_COMMON_AGES = 8
FLOOR_SHARE = 0.1


def narrowed(stock: Stock, settings: Settings) -> Stock:
    """The stock with the analyst's choice of years and ages."""
    labels = {age.label.lower(): age for age in stock.ages if stock.has_ages}
    typed = [*settings.exclude_ages, *(o.age.lower() for o in settings.overrides)]
    typed += [left.age.lower() for left in settings.leave_out if left.age]
    if unknown := [age for age in typed if age not in labels and age != TOTAL.lower()]:
        held = f"Its ages are {listing(labels)}." if labels else "It has totals only."
        raise InputError(f"The stock has no age {listing(unknown)}. {held}", file=stock.source.file)
    excluded = tuple(age for age in stock.ages if age.label.lower() in settings.exclude_ages)
    if len(excluded) == len(stock.ages) or TOTAL.lower() in settings.exclude_ages:
        text = "Excluding those ages leaves nothing to forecast. Keep at least one."
        raise InputError(Problem(text, option="exclude_ages"), file=stock.source.file)
    overridden = [override.age.lower() for override in settings.overrides]
    for age in overridden:
        if age in settings.exclude_ages or overridden.count(age) > 1:
            clash = "is also excluded" if age in settings.exclude_ages else "has another"
            text = f"Age {age} has an override, and {clash}. Keep one of the two."
            raise InputError(Problem(text, option="overrides"), file=stock.source.file)
    kept = stock.since(settings.first_year) if settings.first_year else stock
    return replace(
        kept, excluded=excluded, cycle=settings.cycle, left_out=_left_out(stock, settings)
    )


def _left_out(stock: Stock, settings: Settings) -> tuple[tuple[int, Age], ...]:
    counted = (
        [
            (int(stock.years[row]), stock.ages[column])
            for row, column in np.argwhere(np.isfinite(stock.counts))
        ]
        if settings.leave_out
        else []
    )
    cells: list[tuple[int, Age]] = []
    for left in settings.leave_out:
        own = [(year, age) for year, age in counted if left.covers(year, age.label)]
        place = f"age {left.age} in {left.year}" if left.age else left.year
        # A result holds only the years that it used, and must give its numbers again from those.
        is_used = (settings.first_year or 0) <= left.year < (settings.year or math.inf)
        if is_used and not own:
            text = f"There is no count for {place} to leave out. Give its return year."
        elif set(own) & set(cells):
            text = f"The counts for {place} are left out twice. Keep one of the two."
        else:
            cells += own
            continue
        raise InputError(Problem(text, option="leave_out"), file=stock.source.file)
    return tuple(cells)


@dataclass(frozen=True, eq=False)
class History:
    """Its grids have a row for each year up to the forecast year, which is the last, and a
    column for each age that is forecast, then one for the total.
    """

    past: Stock

    def __post_init__(self) -> None:
        past = self.past
        counted = self.years[np.isfinite(self.fitted[:, :-1]).any(axis=1)]
        if len(counted) < FEWEST_YEARS:
            text = (
                f"A forecast of {past.year} needs at least {FEWEST_YEARS} earlier years of "
                f"counts, and there are {len(counted)}. Add years, or check --year and "
                "--first-year."
            )
        elif past.year - counted[-1] > MOST_YEARS_AHEAD:
            text = (
                f"The counts end in {counted[-1]}, too long before the forecast year, "
                f"{past.year}. Add the years between, or set the year with --year."
            )
        else:
            return
        raise InputError(Problem(text, option="year"), file=past.source.file)

    @cached_property
    def years(self) -> Integers:
        return self.past.years

    @cached_property
    def counts(self) -> Floats:
        return np.column_stack([self.past.series(age) for age in self.past.targets])

    @cached_property
    def labels(self) -> list[str]:
        return [*(age.label for age in self.past.targets), TOTAL]

    @cached_property
    def shown(self) -> range:
        """The columns that a result lists. Without ages, the one series is the total."""
        return range(0 if self.past.has_ages else 1, len(self.labels))

    @cached_property
    def shares(self) -> Floats:
        sums = np.array([np.nansum(self.past.to_fit.series(age)) for age in self.past.targets])
        return sums / sums.sum() if sums.any() else np.full(len(sums), 1 / len(sums))

    @cached_property
    def rare(self) -> Mask:
        """Ages too small, or too often absent, to decide anything."""
        absent = (self.counts == 0).sum(axis=0) >= OFTEN_ABSENT * self.known_years[-1]
        crowded_out = np.argsort(np.argsort(-self.shares, kind="stable")) >= MOST_COMMON_AGES
        small = self.shares < SMALL_SHARE
        return (self.shares < NEGLIGIBLE_SHARE) | (small & (absent | crowded_out))

    @cached_property
    def common(self) -> list[int]:
        """The columns of the ages that are not rare, youngest first."""
        return np.flatnonzero(~self.rare).tolist()

    @cached_property
    def known_years(self) -> Integers:
        """How many years of each age were known before each year."""
        known = np.isfinite(self.counts)
        return np.cumsum(known, axis=0) - known

    @cached_property
    def log_floors(self) -> Floats:
        """Added to each age before the ensemble takes logs, so that a miss among a handful of
        fish is a small miss. It is a share of the age's mean before each year.
        """
        counts, known = np.nan_to_num(self.fitted[:, :-1]), np.isfinite(self.fitted[:, :-1])
        means = (np.cumsum(counts, axis=0) - counts) / np.maximum(known.cumsum(axis=0) - known, 1)
        return FLOOR_SHARE * np.where(means > 0, means, np.finfo(float).tiny ** 0.25)

    @cached_property
    def actual(self) -> Floats:
        """A missing count of a rare age does not make the total unknown."""
        total = np.where(self.rare, np.nan_to_num(self.counts), self.counts).sum(axis=1)
        return np.column_stack([self.counts, total])

    @cached_property
    def fitted(self) -> Floats:
        """`actual` without the counts that are left out. Weights and choices rest on these."""
        counts = np.column_stack([self.past.to_fit.series(age) for age in self.past.targets])
        return np.column_stack(
            [counts, np.where(self.rare, np.nan_to_num(counts), counts).sum(axis=1)]
        )


def with_total(points: Floats) -> Floats:
    """Adds the sum of the ages, which lie along the last axis."""
    return np.concatenate([points, points.sum(axis=-1, keepdims=True)], axis=-1)
