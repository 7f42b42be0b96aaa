"""How reading grows at ten times the usual years or stocks, beside pandas.

Run with `python benchmarks/reading.py`. The counts are simulated.
"""

import os
import random
import shutil
import subprocess
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd

from runsize.reading.read import read_stocks

SIZES = {"usual": (45, 5), "10 × years": (450, 5), "10 × stocks": (45, 50)}
RUNS = 4
Read = Callable[[Path], object]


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


def cpu_time() -> float:
    """With that of the process that opens an .xls or .ods."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def seconds(read: Read, path: Path) -> float:
    start = cpu_time()
    read(path)
    return cpu_time() - start


def megabytes(read: Read, path: Path) -> float:
    tracemalloc.start()
    read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def write_converted(frame: pd.DataFrame, path: Path, index: bool) -> None:
    """As .xls or .ods, through LibreOffice."""
    frame.to_excel(book := path.with_suffix(".xlsx"), index=index)
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", path.suffix[1:], book.name]
    subprocess.run(command, cwd=path.parent, check=True, capture_output=True)


def write_with_spawners(frame: pd.DataFrame, path: Path, index: bool) -> None:
    frame.to_csv(path, index=index)
    spawners = frame.pivot_table("Average_Run", "Brood_Year", "Stock_Name", "sum")
    spawners.to_csv(path.with_name("spawners.csv"))


def read_with_spawners(path: Path) -> object:
    return read_stocks(path, with_files=[path.with_name("spawners.csv")])


def merged_by_pandas(path: Path) -> object:
    spawners = pd.read_csv(path.with_name("spawners.csv")).melt("Brood_Year", None, "Stock_Name")
    return pd.read_csv(path).merge(spawners, how="left")


def compare(path: Path, write: Callable[..., None], peer: Read, read: Read = read_stocks) -> None:
    usual = None
    for name, size in SIZES.items():
        ours, theirs = [], []
        # New counts for each run, because the reader remembers cells that it has just seen.
        for seed in range(RUNS):
            write(simulated(*size, seed), path, index=False)
            ours.append(seconds(read, path))
            theirs.append(seconds(peer, path))
        write(frame := simulated(*size, RUNS), path, index=False)
        taken, peak = min(ours), megabytes(read, path)
        usual = usual or (taken, peak)
        print(
            f"{path.name:12}{name:12}{len(frame):6,} rows "
            f"{taken:7.3f} s ({taken / usual[0]:4.1f}×)"
            f"{peak:6.1f} MB ({peak / usual[1]:4.1f}×) {taken / min(theirs):6.1f}× pandas"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        compare(Path(folder, "stocks.csv"), pd.DataFrame.to_csv, pd.read_csv)
        compare(
            Path(folder, "stocks.xlsx"),
            pd.DataFrame.to_excel,
            partial(pd.read_excel, engine="openpyxl"),
        )
        compare(
            Path(folder, "joined.csv"), write_with_spawners, merged_by_pandas, read_with_spawners
        )
        for kind in ("xls", "ods") if shutil.which("soffice") else ():
            peer = partial(pd.read_excel, engine="calamine")
            compare(Path(folder, f"stocks.{kind}"), write_converted, peer)
