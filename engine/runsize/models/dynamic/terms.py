"""What a dynamic regression can learn from, and what it expects of each before seeing the data."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Words
from runsize.facts.kinds.forms import AN_AGE, LAST_YEARS_RUN, RUN_YEARS_EARLIER
from runsize.models.broods import delayed, species_generation, younger_ages
from runsize.models.predictors import counts_spawners
from runsize.models.scale import Scale
from runsize.stock.age import Age
from runsize.stock.stock import Stock

FEWEST_YEARS = 3
TYPICAL_YEARS = 12
COUNT_FLOOR = 0.2
TERM_FLOOR = 0.3

SIBLING_DISCOUNT = 0.4
"""A younger sibling already carries most of what its brood's smolts or parents could say."""

# The mean and standard deviation of each kind of slope, on logs.
SIBLING_PRIORS = ((0.5, 0.2), (0.15, 0.1))
JUVENILE_PRIOR = (0.6, 0.3)
SPAWNER_PRIOR = (0.3, 0.3)
PARENT_PRIOR = (0.1, 0.3)
LAST_RUN_PRIOR = (0.1, 0.1)
COVARIATE_SPREAD = 0.1
COVARIATE_REACH = 3.0
SLIGHT_SLOPE = 0.15
"""Terms expected to matter no more than this cannot carry a forecast far."""


@dataclass(frozen=True, eq=False)
class Term:
    name: Words
    raw: Floats
    """By year, up to the forecast year."""
    mean: float
    spread: float
    logged: bool = True
    floor: Floats | None = None
    """What is added to each year's value before its log is taken, if not the usual floor."""
    reach: float = np.inf
    """A covariate's latest value counts as at most this many deviations from the mean."""

    def centred(self, rows: Integers) -> Floats:
        """At the fitted rows and then the forecast year. An unknown value is taken as average."""
        raw = np.append(self.raw[rows], self.raw[-1])
        if self.floor is not None:
            values = np.log(raw + np.append(self.floor[rows], self.floor[-1]))
        else:
            values = floored_logs(raw[:-1], TERM_FLOOR).apply(raw) if self.logged else raw
        known = values[:-1][np.isfinite(values[:-1])]
        centred = (values - known.mean()) / (1 if self.logged else known.std())
        if abs(centred[-1]) > self.reach:
            centred[-1] = np.sign(centred[-1]) * self.reach
        return np.where(np.isfinite(centred), centred, 0)

    def informs(self, rows: Integers) -> bool:
        values = self.raw[rows]
        values = values[np.isfinite(values)]
        if (
            len(values) < FEWEST_YEARS
            or not np.isfinite(self.raw[-1])
            or values.min() == values.max()
        ):
            return False
        return not self.logged or min(values.min(), self.raw[-1]) >= 0


def floored_logs(series: Floats, share: float) -> Scale:
    """Logs of the counts plus a share of a typical recent count.

    The floor stops a near-absent year from weighing like a collapse. The typical count is the
    squared mean root, which a cyclic stock's dominant years do not swamp.
    """
    known = series[np.isfinite(series)]
    recent = known[-TYPICAL_YEARS:]
    typical = np.sqrt(recent if recent.any() else known).mean() ** 2
    return Scale(log=True, offset=share * float(typical) or 1.0)


def sibling_terms(past: Stock, age: Age, most: int) -> Iterator[Term]:
    younger = younger_ages(past, age)[:most]
    for lag, (sibling, prior) in enumerate(zip(younger, SIBLING_PRIORS, strict=False), start=1):
        yield Term(AN_AGE(age=sibling.label), delayed(past.series(sibling), lag), *prior)


def predictor_terms(past: Stock, age: Age, discount: float) -> Iterator[Term]:
    for name, grid in past.predictors.items():
        spawners = counts_spawners(name)
        mean, spread = SPAWNER_PRIOR if spawners else JUVENILE_PRIOR
        yield Term(name, grid[:, past.column(age)], mean * discount, spread)


def parent_term(past: Stock, age: Age, discount: float) -> Term:
    """The whole run of the brood year stands for its spawners, and so carries any cycle."""
    lag = age.years or species_generation(past)
    mean, spread = PARENT_PRIOR
    return Term(RUN_YEARS_EARLIER(n=lag), delayed(past.runs, lag), mean * discount, spread)


def last_run_term(past: Stock) -> Term:
    """Good and bad spells reach all the ages."""
    return Term(LAST_YEARS_RUN(), delayed(past.runs, 1), *LAST_RUN_PRIOR)


def covariate_terms(
    past: Stock, age: Age, names: list[str], reach: float = COVARIATE_REACH
) -> Iterator[Term]:
    """Beyond three, more covariates share the same allowance for surprise."""
    for name in names:
        spread = COVARIATE_SPREAD * min(1, np.sqrt(3 / len(names)))
        yield Term(
            name, past.covariates[name][:, past.column(age)], 0, spread, logged=False, reach=reach
        )
