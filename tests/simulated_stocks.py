"""Simulated stocks that are steady, cycle or collapse. The last year of each is the one to test."""

from dataclasses import replace

import numpy as np

from made_up import stock_of

AGE_SHARES = {
    "totals": {"Total": 1.0},
    "chinook": {"3": 0.15, "4": 0.55, "5": 0.3},
    "sockeye": {"3": 0.01, "4": 0.92, "5": 0.07},
    "pink": {"2": 1.0},
}
OLDEST = 5


def _stock(rng, strength, ages, spawners=False):
    """`strength` is the log of each brood's mean size, for `OLDEST` more years than are counted."""
    shares, noise, carried = AGE_SHARES[ages], rng.uniform(0.2, 0.5), rng.uniform(0, 0.6)
    luck = np.zeros(len(strength))
    for brood in range(len(luck)):
        luck[brood] = carried * luck[brood - 1] + noise * np.sqrt(1 - carried**2) * rng.normal()
    years = len(strength) - OLDEST

    def by_return_year(values, label):
        age = 4 if label == "Total" else int(label)
        return values[OLDEST - age :][:years]

    counts = {
        label: rng.poisson(
            share * np.exp(by_return_year(strength + luck, label) + rng.normal(0, 0.25, years))
        )
        for label, share in shares.items()
    }
    stock = stock_of(counts, first_year=2026 - years)
    if spawners:
        parents = np.exp(strength + rng.normal(0, 0.2, len(strength))) / 3
        grid = np.column_stack([by_return_year(parents, label) for label in shares])
        stock = replace(stock, predictors={"Spawners": grid})
    return replace(stock, species="Salmon")


def steady(seed):
    rng = np.random.default_rng([1, seed])
    strength = np.full(rng.integers(18, 40) + OLDEST, rng.uniform(6, 13))
    return _stock(rng, strength, ("totals", "chinook")[seed % 2])


def cyclic(seed, fold):
    """Its strongest line is `fold` times its weakest, and either may be the last."""
    rng = np.random.default_rng([2, seed])
    ages = ("totals", "sockeye", "pink", "totals")[seed % 4]
    lines = np.array([0, 1] if seed % 4 > 1 else [0, 1, 0.6, 0.15]) * np.log(fold)
    broods = rng.integers(20, 40) + OLDEST
    strength = 8 + np.resize(np.roll(lines, rng.integers(4)), broods)
    return _stock(rng, strength, ages, spawners=seed % 8 > 3)


def collapsing(seed, years, kept=0.6):
    """Steady, until each of the last `years` runs is `kept` times the one before."""
    rng = np.random.default_rng([3, seed])
    broods = rng.integers(20, 35) + years + OLDEST
    falls = np.maximum(np.arange(broods) - (broods - 5 - years), 0)
    return _stock(rng, 11 + falls * np.log(kept), ("totals", "chinook")[seed % 2])
