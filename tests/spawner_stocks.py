"""Simulated stocks whose returns follow a Ricker curve."""

from dataclasses import replace

import numpy as np
import statsmodels.api as sm

from runsize.models.base import Sampling
from runsize.stock.age import Age
from runsize.stock.source import Source
from runsize.stock.stock import Stock

SAMPLING = Sampling(seed=1, draws=2500)


def ricker_stock(shares=None, years=30, sigma=0.4, effect=0.3, a=4, b=1 / 20_000, seed=1):
    """Its last row is the year to forecast."""
    shares = shares or {"2": 1.0}
    ages = tuple(Age(label) for label in shares)
    rng = np.random.default_rng(seed)
    broods = np.arange(years + 1)[:, None] + [ages[-1].years - age.years for age in ages]
    spawners = rng.uniform(5_000, 40_000, broods.max() + 1)
    sst, noise = rng.normal(size=(2, len(spawners)))
    recruits = a * spawners * np.exp(-b * spawners + effect * sst + sigma * noise)
    return Stock(
        name="Simulated",
        species="Pink salmon",
        measure="Return",
        year=1990 + years,
        ages=ages,
        first_year=1990,
        counts=recruits[broods] * list(shares.values()),
        source=Source(file="simulated.csv", sha256="0" * 64),
        covariates={"SST": 10 + sst[broods]},
        predictors={"Spawners": spawners[broods]},
    )


def regression(stock):
    """statsmodels on a stock of one age, and the forecast year's row of the design."""
    spawners = stock.predictors["Spawners"][:, 0]
    design = sm.add_constant(
        np.column_stack([spawners, *(grid[:, 0] for grid in stock.covariates.values())])
    )
    return sm.OLS(np.log(stock.counts[:-1, 0] / spawners[:-1]), design[:-1]).fit(), design[-1]


def with_covariate(stock, name, values):
    grid = np.repeat(values[:, None], len(stock.ages), axis=1)
    return replace(stock, covariates={**stock.covariates, name: grid})
