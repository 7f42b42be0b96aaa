"""How reading grows at ten times the usual years or stocks, beside pandas.

Run with `python benchmarks/reading.py`. The counts are simulated.
"""

import random
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import pandas as pd

from runsize.reading.read import read_stocks

SIZES = {"usual": (45, 5), "10 × years": (450, 5), "10 × stocks": (45, 50)}
RUNS = 4


def simulated(years: int, stocks: int, seed: int) -> pd.DataFrame:
    chance = random.Random(seed)
    rows = [
        (f"Stock {stock}", year, year - age, age, chance.randint(1, 50_000), chance.gauss(0, 1))
        for stock in range(stocks)
        for year in range(2025 - years, 2025)
        for age in (3, 4, 5, 6)
    ]
    columns = ["Stock_Name", "Run_Year", "Brood_Year", "Age_Class", "Average_Run", "Cov_PDO"]
    return pd.DataFrame(rows, columns=columns)


def seconds(read: Callable[[Path], object], path: Path) -> float:
    start = time.process_time()
    read(path)
    return time.process_time() - start


def megabytes(path: Path) -> float:
    tracemalloc.start()
    read_stocks(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def compare(path: Path, write: Callable[..., None], peer: Callable[[Path], object]) -> None:
    usual = None
    for name, size in SIZES.items():
        ours, theirs = [], []
        # New counts for each run, because the reader remembers cells that it has just seen.
        for seed in range(RUNS):
            write(simulated(*size, seed), path, index=False)
            ours.append(seconds(read_stocks, path))
            theirs.append(seconds(peer, path))
        write(frame := simulated(*size, RUNS), path, index=False)
        taken, peak = min(ours), megabytes(path)
        usual = usual or (taken, peak)
        print(
            f"{path.suffix:6}{name:12}{len(frame):6,} rows "
            f"{taken:7.3f} s ({taken / usual[0]:4.1f}×)"
            f"{peak:6.1f} MB ({peak / usual[1]:4.1f}×) {taken / min(theirs):6.1f}× pandas"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        compare(Path(folder, "stocks.csv"), pd.DataFrame.to_csv, pd.read_csv)
        compare(Path(folder, "stocks.xlsx"), pd.DataFrame.to_excel, pd.read_excel)
