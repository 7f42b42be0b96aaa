"""How often a group's 80% range holds its total, on simulated stocks with the default models.

    python benchmarks/group_coverage.py [GROUPS]

Each group of five is forecast from 30 years of lognormal runs, and judged on 1,000 further years.
"""

import sys

import numpy as np
import pandas as pd

import runsize
from runsize.uncertainty.groups import Part, group_total, joined

STOCKS, YEARS, FUTURE, SPREAD = 5, 30, 1000, 0.45


def coverages(seed, correlation):
    """Of each stock's own range, the group's, and the group's if its stocks were independent."""
    rng = np.random.default_rng(seed)
    shared, own = rng.normal(size=YEARS + FUTURE), rng.normal(size=(STOCKS, YEARS + FUTURE))
    shocks = np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * own
    runs = rng.uniform(5000, 20000, (STOCKS, 1)) * np.exp(SPREAD * shocks)
    results = [forecast(past) for past in runs[:, :YEARS]]
    parts, future = [Part.of(result.final.total) for result in results], runs[:, YEARS:]
    alone = [inside(r.final.total.interval, run) for r, run in zip(results, future, strict=True)]
    ranges = group_total(parts).interval, joined(parts, np.eye(STOCKS)).interval(80)
    return np.mean(alone), *(inside(interval, future.sum(axis=0)) for interval in ranges)


def forecast(runs):
    table = pd.DataFrame({"Return Year": 1990 + np.arange(len(runs)), "Escapement": runs})
    return runsize.forecast(runsize.read_stock(table))


def inside(interval, runs):
    return np.mean((interval.lower <= runs) & (runs <= interval.upper))


if __name__ == "__main__":
    groups = int(sys.argv[1]) if len(sys.argv) > 1 else 60
    print("Correlation | Each stock | The total | The total, as if independent")
    for correlation in (0.0, 0.3, 0.6):
        found = np.array([coverages(seed, correlation) for seed in range(groups)])
        cells = (f"{c.mean():.1%} ± {c.std() / np.sqrt(groups):.1%}" for c in found.T)
        print(correlation, *cells, sep=" | ", flush=True)
