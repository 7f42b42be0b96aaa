"""Simulates daily counts of runs of many shapes. No number here is a real count.

`python samples/simulate_season.py` rewrites the sample file. The tests and the benchmark use the
same function.
"""

import datetime
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

CURVES = {
    "normal": lambda u, _: np.exp(-(u**2) / 2),
    "logistic": lambda u, _: 1 / np.cosh(0.9 * u) ** 2,
    "skewed": lambda u, _: np.exp(-1.3 * u - np.exp(-1.3 * u)),
    "two peaks": lambda u, rng: (
        rng.lognormal(0, 0.5) * np.exp(-2 * (u + 1.2) ** 2)
        + np.exp(-2 * (u - rng.normal(1, 0.2)) ** 2)
    ),
}


@dataclass(frozen=True)
class Run:
    """Times are in days, and scatters are standard deviations of logs."""

    curve: str = "logistic"
    seasons: int = 40
    first_day: tuple[int, int] = (5, 15)
    days: int = 120
    peak: float = 55
    width: float = 10
    size: float = 100_000
    size_scatter: float = 0.6
    timing: float = 3
    """The standard deviation of the peak's day."""
    drift: float = 0
    wander: float = 0
    """The steady and the random change in the peak's day, each year."""
    odd_years_later: float = 0
    flow_delay: float = 0
    """The days by which a standard deviation more of flow delays the run."""
    daily_scatter: float = 0.3
    daily_memory: float = 0.6


def daily_counts(rng: np.random.Generator, run: Run, last_year: int = 2025) -> pd.DataFrame:
    """A row a day, with the columns Date, Count and Flow."""
    days, tables = np.arange(run.days), []
    sizes = run.size * np.exp(_series(rng, run.seasons, 0.5, run.size_scatter))
    wandering = np.cumsum(rng.normal(0, run.wander, run.seasons))
    for n, year in enumerate(range(last_year - run.seasons + 1, last_year + 1)):
        flow = rng.normal()
        peak = run.peak + rng.normal(0, run.timing) + run.flow_delay * flow
        peak += run.drift * (n - run.seasons / 2) + wandering[n] - wandering.mean()
        peak += run.odd_years_later * (year % 2)
        shares = CURVES[run.curve]((days - peak) / (run.width * rng.lognormal(0, 0.12)), rng)
        shares *= np.exp(_series(rng, run.days, run.daily_memory, run.daily_scatter))
        flows = 400 * np.exp(-days / 150 + 0.2 * flow + _series(rng, run.days, 0.8, 0.05))
        table = {
            "Date": pd.date_range(datetime.date(year, *run.first_day), periods=run.days),
            "Count": rng.poisson(sizes[n] * shares / shares.sum()),
            "Flow": flows.round().astype(int),
        }
        tables.append(pd.DataFrame(table))
    return pd.concat(tables, ignore_index=True)


def _series(rng: np.random.Generator, length: int, memory: float, scatter: float) -> np.ndarray:
    """A stationary AR(1)."""
    values = rng.normal(0, scatter, length)
    for n in range(1, length):
        values[n] = memory * values[n - 1] + np.sqrt(1 - memory**2) * values[n]
    return values


def main() -> None:
    """Twenty seasons at a weir and most of another, with two days lost to high water."""
    run = Run(seasons=21, first_day=(6, 1), days=92, peak=42, size=60_000, timing=2, flow_delay=3)
    table = daily_counts(np.random.default_rng(1), run).astype({"Count": "Int64"})
    table = table[table["Date"] <= "2025-07-10"]
    table.loc[table["Date"].between("2025-06-24", "2025-06-25"), "Count"] = pd.NA
    title = "Stock: Simulated Weir\nSpecies: Sockeye\n"
    rows = table.rename(columns={"Flow": "Cov_Flow"}).to_csv(index=False, lineterminator="\n")
    path = Path(__file__).parent / "in-season" / "simulated-daily-counts.csv"
    path.write_text(title + rows, newline="\n")


if __name__ == "__main__":
    main()
