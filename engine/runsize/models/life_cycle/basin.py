"""The stocks that are fitted together, and what each of their broods has shown."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.facts.kinds.fit_notes import STOCK_LEFT_OUT, STOCK_NOT_FORECAST
from runsize.facts.kinds.reasons import (
    FLAT_BY_YEAR,
    NEEDS_EUROPEAN_AGES,
    NO_VALUE_FOR_BROOD,
    OTHER_KIND_OF_STOCK,
)
from runsize.models.base import Unsuitable
from runsize.models.cohorts import Cohorts, standardised, varies
from runsize.models.life_cycle.model import LifeCycle
from runsize.models.scale import Scale
from runsize.models.spawned_broods import spawned_broods
from runsize.stock.notes import Note
from runsize.stock.stock import Stock

FEWEST_BROODS = 4
RECENT_BROODS = 5
FRESHWATER_WORDS = ("flow", "discharge", "river", "stream", "lake", "snow", "precip", "fresh")
MOSTLY_PRESENT = 0.9


@dataclass(frozen=True)
class Evidence:
    """What one brood's returns say of its recruits for each spawner."""

    row: int
    log_productivity: float
    shares: Floats
    """Of the ages seen, among themselves."""
    variance: float
    """Added by not knowing what part of the brood those ages are."""


@dataclass(frozen=True, eq=False)
class Population:
    broods: Cohorts
    spawner_name: str
    spawners: Floats
    complete: Integers
    """The complete broods to fit on."""

    @property
    def stock(self) -> Stock:
        return self.broods.past

    @cached_property
    def at_sea(self) -> Cohorts:
        return Cohorts.by_ocean_entry(self.stock)

    @cached_property
    def entry_years(self) -> Integers:
        """By brood and age."""
        return self.broods.years[:, None] + self.broods.lags - self.at_sea.lags

    @cached_property
    def shares(self) -> Floats:
        """What an incomplete brood is taken to have."""
        return self.broods.compositions[-RECENT_BROODS:].mean(axis=0)

    @cached_property
    def scale(self) -> Scale:
        return Scale.of(np.nansum(self.broods.counts[self.complete], axis=1))

    def without_offset(self, recruits: Floats) -> Floats:
        return np.maximum(recruits - self.scale.offset, 0)

    @cached_property
    def evidence(self) -> list[Evidence]:
        counts = np.nan_to_num(self.broods.counts)
        totals = counts[self.complete].sum(axis=1)
        logs = self.scale.apply(totals) - np.log(self.spawners[self.complete])
        whole = [
            Evidence(row, log, counts[row] / total if total else self.shares, 0)
            for row, log, total in zip(self.complete.tolist(), logs, totals, strict=True)
        ]
        later = np.flatnonzero(~self.broods.complete & (self.spawners > 0))
        partial = (self._partial(row) for row in later[later > self.complete[0]].tolist())
        return whole + [each for each in partial if each]

    def _partial(self, row: int) -> Evidence | None:
        """Ages that are often absent altogether, as jacks can be, say nothing on a log scale."""
        counts = self.broods.counts[row]
        seen, fish = np.isfinite(counts), np.nansum(counts)
        share, past = self.shares @ seen, self.broods.compositions @ seen
        logs = np.log(past[past > 0])
        n = len(logs)
        if not fish or not share or n < max(RECENT_BROODS, MOSTLY_PRESENT * len(past)):
            return None
        # A brood's share is usually below the mean share, and its spread is itself uncertain.
        usual = share * np.exp(logs.mean()) / past.mean()
        variance = logs.var(ddof=1) * (1 + 1 / RECENT_BROODS) * (n - 1) / (n - 3)
        log_productivity = float(self.scale.apply(fish / usual) - np.log(self.spawners[row]))
        return Evidence(row, log_productivity, np.nan_to_num(counts) / fish, variance)

    def refusal(self, column: int) -> Unsuitable | None:
        row = self.broods.due[column]
        if np.isfinite(self.spawners[row]):
            return None
        year = self.broods.years[row]
        return Unsuitable(NO_VALUE_FOR_BROOD(name=self.spawner_name, year=year))

    def total_refusal(self) -> Unsuitable | None:
        """Why the run cannot be forecast, if a brood that matters has no spawners."""
        lacking = [column for column in self.broods.targets if self.refusal(column)]
        if self.broods.negligible(lacking):
            return None
        return self.refusal(max(lacking, key=lambda column: self.broods.shares[column]))

    def covariate(self, name: str | None, cohorts: Cohorts) -> Floats:
        grid = self.stock.covariates.get(name or "")
        return np.full(len(cohorts.years), np.nan) if grid is None else cohorts.value(grid)


@dataclass(frozen=True)
class Pair:
    freshwater: str | None
    marine: str | None


@dataclass(frozen=True, eq=False)
class Basin:
    populations: tuple[Population, ...]
    """In order of name, so that the fit is the same whichever of them is being forecast."""
    own: Population
    left_out: tuple[Note, ...]

    @cached_property
    def entry_years(self) -> Integers:
        first = min(p.entry_years[p.complete[0]].min() for p in self.populations)
        return np.arange(first, max(p.at_sea.years[-1] for p in self.populations) + 1)

    def entry_columns(self, population: Population) -> Integers:
        """By brood and age: the place in `entry_years`. Fish outside those take the nearest."""
        return np.clip(population.entry_years - self.entry_years[0], 0, len(self.entry_years) - 1)

    def freshwater(self, name: str | None) -> list[Floats]:
        """For each stock's broods, standardised on those fitted. An unknown value is the mean."""
        values = [p.covariate(name, p.broods) for p in self.populations]
        fitted = np.concatenate(
            [v[p.complete] for v, p in zip(values, self.populations, strict=True)]
        )
        if not _usable(name, fitted):
            return [np.zeros(len(each)) for each in values]
        return [np.nan_to_num((v - np.nanmean(fitted)) / np.nanstd(fitted, ddof=1)) for v in values]

    def marine(self, name: str | None) -> Floats:
        """For each of `entry_years`, standardised: the first stock's value that there is."""
        values = np.full(len(self.entry_years), np.nan)
        for p in reversed(self.populations):
            own = p.covariate(name, p.at_sea)
            kept = np.isfinite(own) & (p.at_sea.years >= self.entry_years[0])
            values[p.at_sea.years[kept] - self.entry_years[0]] = own[kept]
        if not _usable(name, values):
            return np.zeros(len(values))
        return standardised(values, np.isfinite(values))

    def notes(self, pair: Pair) -> list[Note]:
        """Of the covariates that this year's broods lack, and the stocks that have no forecast."""
        own, notes = self.own, []
        if pair.freshwater:
            notes += own.broods.covariate_gap_notes(pair.freshwater, np.unique(own.broods.due))
        if pair.marine:
            due = np.unique(own.at_sea.due)
            values = self.marine(pair.marine)[own.at_sea.years[due] - self.entry_years[0]]
            notes += own.at_sea.covariate_gap_notes(pair.marine, due[np.isnan(values)])
        for other in self.populations:
            if other is not own and (refusal := other.total_refusal()):
                notes.append(
                    Note.of(STOCK_NOT_FORECAST(stock=other.stock.name, reason=refusal.reason))
                )
        return [*notes, *self.left_out]

    def candidates(self) -> tuple[list[str], list[str]]:
        """The freshwater covariates and the marine, with those known for the forecast first.

        A freshwater one is the same for all of a brood, and a marine one for all that went to
        sea together. Where it is both, its name decides.
        """
        own, freshwater, marine = self.own, [], []
        for name, grid in own.stock.covariates.items():
            if not varies(own.broods.value(grid)[own.complete]):
                continue
            by_brood, by_entry = own.broods.agree_on(grid), own.at_sea.agree_on(grid)
            named_so = any(word in name.lower() for word in FRESHWATER_WORDS)
            if by_brood and (named_so or not by_entry):
                freshwater.append(name)
            elif by_entry:
                marine.append(name)

        def unknown(name: str) -> bool:
            return bool(np.isnan(own.stock.covariates[name][-1, own.broods.leading]))

        return sorted(freshwater, key=unknown), sorted(marine, key=unknown)


def _usable(name: str | None, values: Floats) -> bool:
    if name and not varies(values):
        raise Unsuitable(FLAT_BY_YEAR(name=name))
    return name is not None


def read_basin(model: LifeCycle, past: Stock) -> Basin:
    """The stock, and those of its companions that can be fitted with it."""
    populations, notes = [own := _population(model, past)], []
    for other in past.companions:
        excluded = tuple(age for age in other.ages if age in past.excluded)
        try:
            if (other.species, other.measure) != (past.species, past.measure):
                raise Unsuitable(OTHER_KIND_OF_STOCK())
            populations.append(_population(model, replace(other, excluded=excluded)))
        except Unsuitable as refusal:
            notes.append(Note.of(STOCK_LEFT_OUT(stock=other.name, reason=refusal.reason)))
    return Basin(tuple(sorted(populations, key=lambda p: p.stock.name)), own, tuple(notes))


def _population(model: LifeCycle, past: Stock) -> Population:
    if not all(age.winters for age in past.ages) or not past.targets:
        raise Unsuitable(NEEDS_EUROPEAN_AGES())
    broods, name, spawners, _, rows = spawned_broods(model, past, model.predictor, FEWEST_BROODS)
    return Population(broods, name, spawners, rows)
