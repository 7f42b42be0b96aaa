"""Time and memory of `brief` and `backtest`, from 20 to 200 simulated stocks. For Linux and macOS.

    python benchmarks/scale.py [STOCKS ...]

Each stock gets one quick model and no reports of its own, so that the cost of the package shows.
They are one region, in districts of ten. The first run writes its memo and briefing in Word. The
second reuses every stock, and adds the PDFs. The third backtests the totals of ten years. Each is
one process, timed by its CPU time and measured at its largest.
"""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

AGES, YEARS = (3, 4, 5), range(1996, 2026)
PROJECT = """
model = "naive:years=4"
report = "none"
harvest-rate = 0.4
format = "{formats}"
data = "stocks.csv"
"""
ENTRY = """
[[stocks]]
stock = "Simulated {number}"
group = ["Coast", "District {district}"]
"""


def write_stocks(path, count):
    rng = np.random.default_rng(1)
    ocean = rng.normal(0, 0.3, (len(YEARS), 1))
    lines = ["Stock,Species,Measure,Return Year," + ",".join(f"Age {age}" for age in AGES)]
    for number in range(count):
        runs = rng.uniform(500, 9000, len(AGES)) * np.exp(
            ocean + rng.normal(0, 0.3, (len(YEARS), len(AGES)))
        )
        for year, run in zip(YEARS, runs, strict=True):
            counts = ",".join(f"{fish:.0f}" for fish in run)
            lines.append(f"Simulated {number + 1},Chinook,Escapement,{year},{counts}")
    path.write_text("\n".join(lines))


def measured(folder, count, name, formats="docx"):
    """CPU seconds and megabytes."""
    entries = (ENTRY.format(number=place + 1, district=place // 10) for place in range(count))
    (folder / "project.toml").write_text(PROJECT.format(formats=formats) + "".join(entries))
    command = [sys.executable, "-m", "reportgen", name, "--config", "project.toml", "--jobs", "1"]
    command += ["--totals"] * (name == "backtest")
    with (folder / "log").open("w") as log:
        process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit((folder / "log").read_text())
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return f"{usage.ru_utime + usage.ru_stime:.1f} | {megabytes:.0f}"


if __name__ == "__main__":
    titles = ("First run", "Adding the PDF", "Backtest")
    print("Stocks", *(f"{title}, CPU s | Peak MB" for title in titles), sep=" | ")
    for count in [int(word) for word in sys.argv[1:]] or (20, 200):
        with TemporaryDirectory() as name:
            write_stocks(Path(name, "stocks.csv"), count)
            runs = [
                measured(Path(name), count, "brief", formats) for formats in ("docx", "docx,pdf")
            ]
            runs.append(measured(Path(name), count, "backtest"))
        print(count, *runs, sep=" | ", flush=True)
