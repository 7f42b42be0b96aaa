"""How often a total's 80% range holds it, with the default models.

    python benchmarks/group_coverage.py [GROUPS]
    python benchmarks/group_coverage.py PROJECT.toml ...

The first simulates groups of five. Each is forecast from 30 years of lognormal runs, and judged on
1,000 further years. The second backtests the totals of real projects over their last 20 years.
"""

import io
import subprocess
import sys

import numpy as np
import pandas as pd

import runsize
from runsize.result.region import REGION_EDITION
from runsize.uncertainty.groups import Copula, Part

STOCKS, YEARS, FUTURE, SPREAD = 5, 30, 1000, 0.45


def coverages(seed, correlation):
    """Of each stock's own range, the group's, and the group's if its stocks were independent."""
    rng = np.random.default_rng(seed)
    shared, own = rng.normal(size=YEARS + FUTURE), rng.normal(size=(STOCKS, YEARS + FUTURE))
    shocks = np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * own
    runs = rng.uniform(5000, 20000, (STOCKS, 1)) * np.exp(SPREAD * shocks)
    finals = [forecast(past).final for past in runs[:, :YEARS]]
    totals, parts = [final.total for final in finals], [Part.of_result(f, 80) for f in finals]
    future = runs[:, YEARS:]
    alone = [inside(total.interval, run) for total, run in zip(totals, future, strict=True)]
    copulas = (Copula(parts, REGION_EDITION, correlation=c) for c in (None, np.eye(STOCKS)))
    ranges = (copula.total(parts).interval(80) for copula in copulas)
    return np.mean(alone), *(inside(interval, future.sum(axis=0)) for interval in ranges)


def forecast(runs):
    table = pd.DataFrame({"Return Year": 1990 + np.arange(len(runs)), "Escapement": runs})
    return runsize.forecast(runsize.read_stock(table))


def inside(interval, runs):
    return np.mean((interval.lower <= runs) & (runs <= interval.upper))


def simulated(groups):
    print("Correlation | Each stock | The total | The total, as if independent")
    for correlation in (0.0, 0.3, 0.6):
        found = np.array([coverages(seed, correlation) for seed in range(groups)])
        cells = (f"{c.mean():.1%} ± {c.std() / np.sqrt(groups):.1%}" for c in found.T)
        print(correlation, *cells, sep=" | ", flush=True)


def backtested(projects):
    print("Group | Years | Inside | Below | Above")
    for project in projects:
        command = [sys.executable, "-m", "reportgen", "backtest", "--totals", "--last", "20"]
        done = subprocess.run([*command, "--config", project], capture_output=True, check=True)
        for name, rows in pd.read_csv(io.BytesIO(done.stdout)).groupby("stock", sort=False):
            below, above = (rows.actual < rows.p10).sum(), (rows.actual > rows.p90).sum()
            held = f"{1 - (below + above) / len(rows):.0%}"
            print(name, len(rows), held, below, above, sep=" | ", flush=True)


if __name__ == "__main__":
    words = sys.argv[1:] or ["60"]
    simulated(int(words[0])) if words[0].isdecimal() else backtested(words)
