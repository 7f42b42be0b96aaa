"""Times our automatic ARIMA beside R's `auto.arima`, on the same series, by CPU time.

    python benchmarks/arima.py

The series are those of Atnarko's hindcasts. It needs R with the `forecast` package.
"""

import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from runsize.kernels.compiling import warm_up
from runsize.models.arima import Arima
from runsize.models.base import Sampling
from runsize.reading.read import read_stock

ATNARKO = Path(__file__).parent.parent / "samples" / "atnarko-chinook.csv"
FIRST_HINDCAST = 2008
TARGET = 100
R_ROUNDS, OUR_ROUNDS = 3, 30

R_PROGRAM = f"""
suppressMessages(library(forecast))
series <- lapply(strsplit(readLines(file("stdin")), ","), function(x) ts(as.numeric(x)))
fit_all <- function() sapply(series, function(y) predict(auto.arima(y, allowdrift=FALSE))$pred)
points <- fit_all()
cat(median(replicate({R_ROUNDS}, sum(system.time(fit_all())[1:2]))), points)
"""


def time_r(series: list[np.ndarray]) -> tuple[float, list[float]]:
    lines = "".join(",".join(map(str, values[np.isfinite(values)])) + "\n" for values in series)
    program = ";".join(R_PROGRAM.strip().splitlines())
    done = subprocess.run(
        ["Rscript", "-e", program], input=lines, capture_output=True, text=True, check=True
    )
    seconds, *points = map(float, done.stdout.split())
    return seconds, points


def main() -> int:
    if not shutil.which("Rscript"):
        sys.exit("This benchmark needs R and its forecast package (r-cran-forecast on Debian).")
    stock = read_stock(ATNARKO)
    pasts = [stock.before(year) for year in range(FIRST_HINDCAST, stock.year + 1)]
    theirs, their_points = time_r([past.series(age) for past in pasts for age in past.ages])

    warm_up()
    start = time.process_time()
    for _ in range(OUR_ROUNDS):
        fits = Arima().fit(pasts, Sampling(seed=0, draws=0))
    ours = (time.process_time() - start) / OUR_ROUNDS
    points = [by_age[age].point for by_age in fits for age in stock.ages]

    n, agreed = len(points), np.isclose(points, their_points, rtol=0.01).sum()
    print(f"R's auto.arima: {1000 * theirs / n:.1f} ms a fit")
    print(f"Ours:           {1000 * ours / n:.3f} ms a fit")
    print(f"{theirs / ours:.0f} times faster (target {TARGET}); {agreed} of {n} agree within 1%")
    return 0 if theirs / ours >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
