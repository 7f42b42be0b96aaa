"""Times whole commands beside R's `forecast` package making only the same ARIMA and ETS fits.

    python benchmarks/speed.py [FOLDER]

Ours is a whole process on the clock, with compiled kernels in the cache: the best of three. R's
time is its fits alone, without starting R. FOLDER (default ../shared) holds the agencies' files,
which are not part of the project; the rows that need them are left out where it is absent.
"""

import csv
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import runsize
from runsize.kernels.compiling import warm_up
from runsize.uncertainty.bootstrap import resampler

ATNARKO = Path(__file__).parent.parent / "samples" / "atnarko-chinook.csv"
REPORTGEN = Path(sys.executable).with_name("reportgen")
NINE_MODELS = [
    f"--model={spec}"
    for spec in (
        *("naive:years=4", "naive:years=8", "sibling", "log-power", "kalman:scale=raw"),
        *("arima", "arima:boxcox", "ets", "ets:boxcox"),
    )
]
DRAWS = 2500
DRAWS_TIMED_IN_R = 250
"""R needs ten minutes for all the replicates, so a tenth of them are timed."""

R_ARIMA_BOXCOX = 'forecast(auto.arima(y, allowdrift=FALSE, lambda="auto"), h=1)'
R_FOUR_FITS = (
    "forecast(auto.arima(y, allowdrift=FALSE), h=1)",
    R_ARIMA_BOXCOX,
    "forecast(ets(y), h=1, PI=FALSE)",
    'forecast(ets(y, lambda="auto"), h=1, PI=FALSE)',
)


def r_seconds(series: list[np.ndarray], fits: tuple[str, ...]) -> float:
    calls = "; ".join(f"try(suppressWarnings({fit}), silent=TRUE)" for fit in fits)
    program = (
        "suppressMessages(library(forecast)); "
        'series <- lapply(strsplit(scan("stdin", "", quiet=TRUE), ","), as.numeric); '
        f"cat(system.time(for (y in series) {{ y <- ts(y); {calls} }})[3])"
    )
    lines = "".join(",".join(map(str, values[np.isfinite(values)])) + "\n" for values in series)
    return float(subprocess.check_output(["Rscript", "-e", program], input=lines, text=True))


def r_hindcast_seconds(path: Path) -> float:
    """The years that our result lists, and the forecast. Our warm-up hindcasts are extra."""
    stock = runsize.read_stock(path)
    years = (*runsize.forecast(stock, "naive").final.total.hindcasts.years, stock.year)
    return r_seconds(
        [stock.before(y).series(age) for y in years for age in stock.ages], R_FOUR_FITS
    )


def r_bootstrap_seconds() -> float:
    stock = runsize.read_stock(ATNARKO)
    resample = resampler("meboot", np.random.default_rng(1), DRAWS_TIMED_IN_R, True)
    replicates = [row for age in stock.ages for row in resample(stock.series(age))]
    return r_seconds(replicates, (R_ARIMA_BOXCOX,)) * DRAWS / DRAWS_TIMED_IN_R


def timed(*command: object) -> tuple[float, float]:
    """Seconds, and the megabytes of the largest process."""
    runs = []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as folder:
            start, quiet = time.perf_counter(), subprocess.DEVNULL
            child = subprocess.Popen([*map(str, command)], cwd=folder, stdout=quiet, stderr=quiet)
            _, status, usage = os.wait4(child.pid, 0)
            if status:
                sys.exit(f"This failed: {command}")
            runs.append((time.perf_counter() - start, usage.ru_maxrss / 1000))
    return min(runs)


def compare(name: str, theirs: float, target: float, *command: object) -> bool:
    ours, megabytes = timed(*command)
    print(
        f"{name:44}{ours:7.2f} s{megabytes:5.0f} MB   peer {theirs:7.2f} s"
        f"{theirs / ours:8.2f} times as fast (target {target:.3g})",
        flush=True,
    )
    return theirs / ours >= target


def main(shared: Path) -> int:
    if not shutil.which("Rscript"):
        sys.exit("This benchmark needs R and its forecast package (r-cran-forecast on Debian).")
    warm_up()
    typer, _ = timed(sys.executable, "-c", "import typer")
    bootstrap = ("--model=arima:boxcox", "--interval=meboot", "--reselect", f"--draws={DRAWS}")
    run = (REPORTGEN, "run", ATNARKO, *NINE_MODELS)
    forecast = (REPORTGEN, "forecast")
    met = [
        compare("--help, beside importing Typer", typer, 1 / 3, REPORTGEN, "--help"),
        compare(
            "Atnarko: nine models and four documents", r_hindcast_seconds(ATNARKO), 1 / 1.5, *run
        ),
        compare(
            "Atnarko: bootstrap with reselection",
            r_bootstrap_seconds(),
            100,
            *forecast,
            ATNARKO,
            *bootstrap,
        ),
    ]
    if shared.is_dir():
        with (shared / "reference" / "forecastr-backtest.csv").open() as table:
            names = dict.fromkeys(row["file"] for row in csv.DictReader(table))
        field = shared.resolve() / "field" / "forecastr"
        theirs = {field / name: r_hindcast_seconds(field / name) for name in names}
        egegik = field / "egegik-2026.csv"
        met += [
            compare("Egegik: nine models", theirs[egegik], 10, *forecast, egegik, *NINE_MODELS),
            compare(
                "Eleven stocks: nine models",
                sum(theirs.values()),
                40,
                *forecast,
                *theirs,
                *NINE_MODELS,
            ),
        ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[2] / "shared"))
