"""Small stocks made up for tests."""

from dataclasses import replace

import numpy as np

from runsize.stock.age import Age
from runsize.stock.source import Source
from runsize.stock.stock import Stock


def stock_of(counts_by_age, first_year=2000):
    """A stock to be forecast in the year after its counts end."""
    counts = np.array(list(counts_by_age.values()), dtype=float).T
    return Stock(
        name="Made up",
        species="Chinook",
        measure="Run",
        year=first_year + len(counts),
        ages=tuple(Age(label) for label in counts_by_age),
        first_year=first_year,
        counts=counts,
        source=Source(file="made-up.csv", sha256="0" * 64),
    )


def with_counts(stock, changes):
    """The stock with some counts replaced, keyed by year and age label."""
    counts = stock.counts.copy()
    for (year, label), count in changes.items():
        counts[year - stock.first_year, stock.column(Age(label))] = count
    return replace(stock, counts=counts)


def altered_from(stock, year, seed=0):
    """Every count from `year` on, and every covariate and predictor after it, is changed."""
    rng = np.random.default_rng(seed)

    def altered(grid, first):
        factors = rng.uniform(2, 30, grid.shape)
        return np.where(stock.years[:, None] >= first, grid * factors, grid)

    return replace(
        stock,
        counts=altered(stock.counts, year),
        covariates={name: altered(grid, year + 1) for name, grid in stock.covariates.items()},
        predictors={name: altered(grid, year + 1) for name, grid in stock.predictors.items()},
        companions=tuple(altered_from(other, year, seed + 1) for other in stock.companions),
    )


def simulated_stock(seed, years=26):
    """Ricker broods with smolts, a covariate and three European ages: every model suits it."""
    rng = np.random.default_rng(seed)
    broods = years + 3
    spawners = rng.lognormal(np.log(4000), 0.4, broods)
    ocean = rng.normal(size=broods)
    smolts = 60 * spawners * np.exp(-spawners / 12000 + rng.normal(0, 0.15, broods))
    adults = smolts * 0.05 * np.exp(0.3 * ocean + rng.normal(0, 0.25, broods))
    by_age = np.round(adults[:, None] * rng.dirichlet([8, 40, 20], broods))

    def by_return_year(columns):
        return np.column_stack([columns[2 - i : 3 - i + years, i] for i in range(3)])

    def spread(values):
        return by_return_year(np.repeat(values[:, None], 3, axis=1))

    counts = by_return_year(by_age)
    counts[-1] = np.nan
    stock = stock_of(dict(zip(["1.1", "1.2", "1.3"], counts.T, strict=True)))
    return replace(
        stock,
        year=stock.year - 1,
        covariates={"PDO": spread(ocean), "Flow": spread(rng.normal(size=broods))},
        predictors={"Smolts": spread(np.round(smolts)), "Spawners": spread(np.round(spawners))},
    )
