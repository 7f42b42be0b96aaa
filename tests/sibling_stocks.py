"""Small stocks for the tests of naive, ratio and regression models. All are simulated."""

import numpy as np

from runsize.stock.age import Age
from runsize.stock.source import Source
from runsize.stock.stock import Stock

FIRST_YEAR = 1980


def stock_of(counts, covariates=None, predictors=None):
    """Ready to forecast the year after its counts, which are keyed by age label.

    Covariates and predictors are the same for each age, and have a value for that year too.
    """
    grid = np.array(list(counts.values()), dtype=float).T

    def by_age(columns):
        return {
            name: np.repeat(np.array(series, dtype=float)[:, None], len(counts), axis=1)
            for name, series in (columns or {}).items()
        }

    year = FIRST_YEAR + len(grid)
    return Stock(
        name="Simulated",
        species="Chinook salmon",
        measure="Escapement",
        year=year,
        ages=tuple(Age(str(label)) for label in counts),
        first_year=FIRST_YEAR,
        counts=grid,
        source=Source(file="simulated.csv", sha256=""),
        covariates=by_age(covariates),
        predictors=by_age(predictors),
    ).before(year)


def broods_of(younger, older, covariates=None):
    """Ages 3 and 4, given by brood. `younger` and the covariates end with the brood to forecast."""
    shifted = {name: [np.nan, *series] for name, series in (covariates or {}).items()}
    return stock_of({3: younger, 4: [np.nan, *older]}, shifted)


def simulated_broods(seed, broods=30, covariates=0, effect=0.0, noise=0.3):
    """The arguments of `broods_of`. `effect` is that of the first covariate, C0, in logs."""
    rng = np.random.default_rng(seed)
    younger = np.round(rng.lognormal(6, 0.7, broods + 1))
    signals = rng.normal(size=(max(covariates, 1), broods + 1))
    logs = 2 + 0.8 * np.log(younger) + effect * signals[0] + rng.normal(0, noise, broods + 1)
    named = {f"C{i}": 11 + 2 * signals[i] for i in range(covariates)}
    return younger, np.round(np.exp(logs[:-1])), named


def fit_oldest(model, stock):
    return model.fit_age(stock, stock.ages[-1])


def note_kinds(fit):
    return [note.kind for note in fit.notes()]
