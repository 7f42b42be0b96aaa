"""The data as a result embeds them, and the Stock that those give back."""

import numpy as np

from runsize.arrays import Floats
from runsize.evaluation.history import History
from runsize.record import Values, values
from runsize.schema.data import AgeData, StockData
from runsize.stock.age import Age
from runsize.stock.stock import Stock


def stock_data(history: History, with_companions: bool, given: Stock | None = None) -> StockData:
    """`given` is the stock before any years were cut off it."""
    past = history.past
    whole = (
        _companion(given.before(past.year))
        if given and given.first_year < past.first_year
        else None
    )
    companions = [_companion(other) for other in past.companions] if with_companions else []
    shares = dict(zip(past.targets, history.shares.tolist(), strict=True))
    rare = {age for age, is_rare in zip(past.targets, history.rare, strict=True) if is_rare}
    return _embedded(past, history.actual[:, -1], shares, rare).model_copy(
        update={"companions": tuple(companions), "whole": whole}
    )


def _companion(stock: Stock) -> StockData:
    sums = np.nansum(stock.counts, axis=0)
    shares = dict(zip(stock.ages, (sums / (sums.sum() or 1)).tolist(), strict=True))
    return _embedded(stock, stock.counts.sum(axis=1), shares, set())


def _embedded(stock: Stock, total: Floats, shares: dict[Age, float], rare: set[Age]) -> StockData:
    ages = [
        AgeData(
            label=age.label,
            counts=values(stock.counts[:, i]),
            covariates={name: values(grid[:, i]) for name, grid in stock.covariates.items()},
            predictors={name: values(grid[:, i]) for name, grid in stock.predictors.items()},
            share=shares.get(age, 0.0),
            rare=age in rare,
            excluded=age in stock.excluded,
        )
        for i, age in enumerate(stock.ages)
    ]
    return StockData(
        name=stock.name,
        species=stock.species,
        measure=stock.measure,
        year=stock.year,
        source=stock.source,
        years=stock.years.tolist(),
        ages=tuple(ages),
        total=values(total),
    )


def embedded_stock(data: StockData) -> Stock:
    """With a result's settings, this stock gives that result's numbers again."""
    companions, data = data.companions, data.whole or data
    ages = data.ages
    return Stock(
        name=data.name,
        species=data.species,
        measure=data.measure,
        year=data.year,
        ages=tuple(Age(age.label) for age in ages),
        first_year=data.years[0],
        counts=_grid([age.counts for age in ages]),
        source=data.source,
        covariates={name: _grid([a.covariates[name] for a in ages]) for name in ages[0].covariates},
        predictors={name: _grid([a.predictors[name] for a in ages]) for name in ages[0].predictors},
        companions=tuple(embedded_stock(other) for other in companions),
    )


def _grid(columns: list[Values]) -> Floats:
    return np.array(columns, dtype=float).T.copy()
