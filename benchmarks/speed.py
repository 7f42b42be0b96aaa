"""Times whole commands beside R's `forecast` package making only the same ARIMA and ETS fits.

    python benchmarks/speed.py [FOLDER]

Ours is a whole process on the clock, with kernels and bytecode compiled. R's time is its fits
alone, without starting R. A computer's pace drifts, so the two take turns: R does its work in
parts, ours runs whole after each, and our median counts. Memory is that of the largest process, and
the peak of the sum over all of a command's processes.

FOLDER (default ../shared) holds the agencies' files, which are not part of the project; the rows
that need them are left out where it is absent.
"""

import compileall
import csv
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

import reportgen
import runsize
from runsize.kernels.compiling import warm_up
from runsize.uncertainty.bootstrap import resampler

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
ATNARKO = SAMPLES / "atnarko-chinook.csv"
REPORTGEN = Path(sys.executable).with_name("reportgen")
NINE_MODELS = [
    f"--model={spec}"
    for spec in (
        *("naive:years=4", "naive:years=8", "sibling", "log-power", "kalman:scale=raw"),
        *("arima", "arima:boxcox", "ets", "ets:boxcox"),
    )
]
TURNS = 7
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


TIMER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], capture_output=True, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
"""A process starts with its parent's peak memory as its own, so a small one runs the command."""

Peer = Callable[[int], float]
"""The seconds that the peer takes for its part in a turn."""


def r_peer(series: list[np.ndarray], fits: tuple[str, ...], times: float = 1) -> Peer:
    calls = "; ".join(f"try(suppressWarnings({fit}), silent=TRUE)" for fit in fits)
    program = (
        f"suppressMessages(library(forecast)); fit <- function(y) {{ y <- ts(y); {calls} }}; "
        'series <- lapply(strsplit(scan("stdin", "", quiet=TRUE), ","), as.numeric); '
        "for (warm_up in 1:3) fit(series[[1]]); cat(system.time(for (y in series) fit(y))[3])"
    )
    lines = [",".join(map(str, values[np.isfinite(values)])) + "\n" for values in series]

    def seconds(turn: int) -> float:
        part = "".join(lines[turn::TURNS])
        return times * float(
            subprocess.check_output(["Rscript", "-e", program], input=part, text=True)
        )

    return seconds


def r_hindcasts(*paths: Path, one_in: int = 1) -> Peer:
    """The years that our result lists, and the forecast. Our warm-up hindcasts are extra."""
    series = []
    for stock in (stock for path in paths for stock in runsize.read_stocks(path)):
        years = (*runsize.forecast(stock, "naive").final.total.hindcasts.years, stock.year)
        series += [stock.before(year).series(age) for year in years for age in stock.ages]
    chosen = np.random.default_rng(1).permutation(len(series))[::one_in]
    return r_peer([series[i] for i in chosen], R_FOUR_FITS, len(series) / len(chosen))


def r_bootstrap() -> Peer:
    stock = runsize.read_stock(ATNARKO)
    resample = resampler("meboot", np.random.default_rng(1), DRAWS_TIMED_IN_R, True)
    replicates = [row for age in stock.ages for row in resample(stock.series(age))]
    return r_peer(replicates, (R_ARIMA_BOXCOX,), DRAWS / DRAWS_TIMED_IN_R)


def importing_typer(_: int) -> float:
    return timed(sys.executable, "-c", "import typer")[0] / TURNS


def timed(*command: object) -> tuple[float, float]:
    """Seconds, and the megabytes of the largest process."""
    with tempfile.TemporaryDirectory() as folder:
        timer = [sys.executable, "-c", TIMER, *map(str, command)]
        seconds, memory = map(float, subprocess.check_output(timer, cwd=folder).split())
    return seconds, memory * (1 if sys.platform == "darwin" else 1024) / 1e6


def memory_of_all(*command: object) -> float:
    """Megabytes, in a run of its own, since watching takes time. Shared pages count in each."""
    quiet, peak = subprocess.DEVNULL, 0
    with tempfile.TemporaryDirectory() as folder:
        running = psutil.Popen(list(map(str, command)), cwd=folder, stdout=quiet, stderr=quiet)
        while running.poll() is None:
            with suppress(psutil.NoSuchProcess):
                family = (running, *running.children(recursive=True))
                peak = max(peak, sum(process.memory_info().rss for process in family))
            time.sleep(0.01)
    return peak / 1e6


def compare(name: str, peer: Peer, target: float, *arguments: object) -> bool:
    turns = [(peer(turn), *timed(REPORTGEN, *arguments)) for turn in range(TURNS)]
    parts, seconds, megabytes = np.transpose(turns)
    theirs, ours = parts.sum(), np.median(seconds)
    print(
        f"{name:40}{ours:6.2f} s ({seconds.min():.2f} to {seconds.max():.2f})"
        f"{megabytes.max():5.0f} MB, all {memory_of_all(REPORTGEN, *arguments):4.0f} MB"
        f"   peer {theirs:7.2f} s{theirs / ours:8.2f} times as fast"
        + (f" (target {target:.3g})" if target else ""),
        flush=True,
    )
    return bool(theirs / ours >= target)


def main(shared: Path) -> int:
    if not shutil.which("Rscript"):
        sys.exit("This benchmark needs R and its forecast package (r-cran-forecast on Debian).")
    warm_up()
    for package in (runsize, reportgen):
        compileall.compile_dir(package.__path__[0], quiet=1)
    run, atnarko = ("run", ATNARKO, *NINE_MODELS), r_hindcasts(ATNARKO)
    bootstrap = ("forecast", ATNARKO, "--model=arima:boxcox", "--interval=meboot", "--reselect")
    region, bay = ("brief", *NINE_MODELS, "--config"), r_hindcasts(SAMPLES / "simulated-bay.csv")
    met = [
        compare("--help, beside importing Typer", importing_typer, 1 / 3, "--help"),
        compare("Atnarko: four documents, by Typst", atnarko, 1.8, *run, "--pdf-engine=typst"),
        compare("The same, by WeasyPrint", atnarko, 1 / 1.5, *run, "--pdf-engine=weasyprint"),
        compare("Atnarko: bootstrap", r_bootstrap(), 200, *bootstrap, f"--draws={DRAWS}"),
        compare("Simulated Bay: a region's documents", bay, 0, *region, SAMPLES / "region.toml"),
    ]
    if shared.is_dir():
        with (shared / "reference" / "forecastr-backtest.csv").open() as table:
            names = dict.fromkeys(row["file"] for row in csv.DictReader(table))
        field = shared.resolve() / "field" / "forecastr"
        egegik, eleven = field / "egegik-2026.csv", [field / name for name in names]
        forecast = ("forecast", *NINE_MODELS)
        met += [
            compare("Egegik: nine models", r_hindcasts(egegik), 20, *forecast, egegik),
            compare("Eleven stocks: nine models", r_hindcasts(*eleven), 40, *forecast, *eleven),
        ]
        rivers = field.parent / "regions" / "bristol-bay-returns.csv"
        with tempfile.TemporaryDirectory() as folder:
            project = Path(folder, "bay.toml")
            project.write_text(f"data = '{rivers}'\ngroup = 'Bristol Bay'\nreport = 'none'\n")
            peer = r_hindcasts(rivers, one_in=5)
            compare("Bristol Bay: a region's documents", peer, 0, *region, project)
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[2] / "shared"))
