"""What became of each cohort's smolts, as far as is known."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from runsize.arrays import Floats, Integers, Mask
from runsize.facts.kinds.reasons import (
    COHORTS_WITH_VALUE,
    MORE_FISH_THAN_SMOLTS,
    MOSTLY_NO_RETURNS,
    NO_VALUE_FOR,
    NOT_SINGLE_FISH,
    SMOLTS_DIFFER,
)
from runsize.models.base import Unsuitable
from runsize.models.cohorts import Cohorts
from runsize.models.predictors import JUVENILES, predictor_name
from runsize.models.smolt_survival.model import SmoltSurvival
from runsize.stock.stock import Stock

FEWEST_COHORTS = 4
NEIGHBOURS = 10
LEAST_SMOLT_SPREAD = 0.1
FEWEST_FRACTIONAL_FISH = 100


@dataclass(frozen=True, eq=False)
class Fates:
    """Its arrays have a row for each of `cohorts`."""

    cohorts: Cohorts
    smolt_name: str
    smolts: Floats
    counted: Integers
    """The cohorts to fit on whose smolts and returns are all known."""

    @cached_property
    def rows(self) -> Integers:
        """The unbroken run of cohorts that the sampler sees: to the last with any count."""
        opened = np.isfinite(self.smolts) & self.seen.any(axis=1)
        earlier = np.flatnonzero(
            opened[: self.counted[0]] & self.cohorts.complete[: self.counted[0]]
        )
        first = self.counted[0] if len(earlier) else opened.argmax()
        return np.arange(first, np.flatnonzero(self.seen.any(axis=1))[-1] + 1)

    @cached_property
    def seen(self) -> Mask:
        return np.isfinite(self.cohorts.counts) | self.cohorts.complete[:, None]

    @cached_property
    def counts(self) -> Floats:
        """Zero where not seen."""
        return np.nan_to_num(self.cohorts.counts)

    @cached_property
    def returns(self) -> Floats:
        return self.counts.sum(axis=1)

    @cached_property
    def open(self) -> Integers:
        """The cohorts among `rows` with fish still to come, a year uncounted, or no smolt count."""
        return np.setdiff1d(self.rows, self.counted)

    @cached_property
    def survival(self) -> Floats:
        """Of the counted cohorts, with half a fish added so that none is zero."""
        return (self.returns[self.counted] + 0.5) / (self.smolts[self.counted] + 1)

    def unreturned(self, row: int) -> tuple[float, float]:
        """The smolts not yet seen as adults: their median, and the standard deviation of its log.

        A missing smolt count is taken to be lognormal, like the ten nearest to it.
        """
        if row < len(self.smolts) and np.isfinite(self.smolts[row]):
            return float(self.smolts[row] - self.returns[row]), 0.0
        known = np.flatnonzero(self.smolts > 0)
        known = known[known >= self.rows[0]]
        logs = np.log(self.smolts[known[np.argsort(abs(known - row), kind="stable")[:NEIGHBOURS]]])
        spread = logs.std(ddof=1) * np.sqrt(1 + 1 / len(logs))
        return float(np.exp(logs.mean())), max(float(spread), LEAST_SMOLT_SPREAD)

    def check(self) -> None:
        name, cohorts = self.smolt_name, self.cohorts
        if np.isnan(self.smolts[cohorts.due]).all():
            raise Unsuitable(NO_VALUE_FOR(name=name, year=cohorts.past.year))
        too_many = self.rows[self.returns[self.rows] > self.smolts[self.rows]]
        if len(too_many):
            raise Unsuitable(MORE_FISH_THAN_SMOLTS(name=name, years=cohorts.years[too_many]))
        returns = self.returns[self.counted]
        if (returns > 0).sum() < len(returns) / 2:
            raise Unsuitable(MOSTLY_NO_RETURNS())
        if returns.max() < FEWEST_FRACTIONAL_FISH and (returns % 1).any():
            raise Unsuitable(NOT_SINGLE_FISH())


def read_fates(model: SmoltSurvival, past: Stock) -> Fates:
    name = predictor_name(past, model.predictor, JUVENILES)
    cohorts = _smolt_cohorts(past, name)
    smolts = cohorts.value(past.predictors[name])
    known = cohorts.complete & (smolts > 0)
    counted = model.usable(known, FEWEST_COHORTS, COHORTS_WITH_VALUE(name=name))
    fates = Fates(cohorts, name, smolts, counted)
    fates.check()
    return fates


def _smolt_cohorts(past: Stock, name: str) -> Cohorts:
    """By year of ocean entry, unless the file gives its smolts by brood."""
    for cohorts in (Cohorts.by_ocean_entry(past), Cohorts.by_brood(past)):
        if cohorts.agree_on(past.predictors[name]):
            return cohorts
    raise Unsuitable(SMOLTS_DIFFER(name=name))
