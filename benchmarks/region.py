"""The time of a region of ten stocks, as a ratio to one stock's four documents.

    python benchmarks/region.py [PROJECT.toml DATA [OPTION ...]]

The region gets its memo and briefing in Word and PDF, and the stock its Full Report and Executive
Summary. Both use the default models and cores, and take turns. Without arguments the stocks are
simulated; otherwise give a project, and the data and options of `run` for one of its stocks.
"""

import resource
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np
from reportgen.samples.simulate_bay import bay

TURNS = 3
ENTRY = """
[[stocks]]
stock = "{name}"
group = ["Bay", "District {district}"]
goal = [200000, 500000]
escapement-target = 300000
"""


def simulated(folder):
    names = [f"River {number}" for number in range(10)]
    rivers = dict(zip(names, np.linspace(4e5, 2e6, len(names)), strict=True))
    bay(np.random.default_rng(1), rivers).to_csv(folder / "bay.csv", index=False)
    entries = (ENTRY.format(name=name, district=i // 3) for i, name in enumerate(names))
    (folder / "bay.toml").write_text('data = "bay.csv"\n' + "".join(entries))
    return str(folder / "bay.toml"), str(folder / "bay.csv"), "--stock", names[0]


def timed(*arguments):
    """Seconds on the clock, and of CPU in all its processes."""

    def cpu():
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    with TemporaryDirectory() as output:
        start, used = time.perf_counter(), cpu()
        command = [sys.executable, "-m", "reportgen", *arguments, "-o", output]
        subprocess.run(command, capture_output=True, check=True)
        return time.perf_counter() - start, cpu() - used


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        project, *one_stock = sys.argv[1:] or simulated(Path(name))
        commands = ("run", *one_stock), ("brief", "--config", project, "--report", "none")
        turns = [[timed(*command) for command in commands] for _ in range(TURNS)]
    print("Time | One stock, s | The region, s | Ratio")
    for kind, title in enumerate(("Clock", "CPU")):
        stock, region = (median(turn[which][kind] for turn in turns) for which in (0, 1))
        print(f"{title} | {stock:.1f} | {region:.1f} | {region / stock:.2f}")
