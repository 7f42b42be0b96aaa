"""The in-season update's accuracy and speed.

    python benchmarks/in_season.py [FOLDER]

Errors are MAPEs over the last 20 seasons, on the dates by which 10, 25 and 50% of a usual run has
passed. FOLDER (default ../shared) holds the Bonneville Dam counts and WDFW's forecasts, which are
not part of the project; the tables that need them are left out where it is absent.
"""

import compileall
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from reportgen.samples.simulate_season import Run, daily_counts

import reportgen
import runsize
from runsize.assembly.in_season.backtesting import backtest_in_season
from runsize.in_season.reading.read import read_daily
from runsize.reading.options import ReadOptions

SAMPLES = Path(__file__).parent.parent / "samples"
STAGES, SEASONS, REPEATS, TURNS = (0.1, 0.25, 0.5), 20, 5, 7
HEADER = "Run | Update | Expansion | Preseason | Update / expansion | In 80% range"
BONNEVILLE = {
    "spring Chinook": ("bonneville-spring-chinook.csv", "AdultChinook"),
    "sockeye": ("bonneville-sockeye.csv", "Sockeye"),
}
SIMULATED = {
    "One even peak": Run("normal"),
    "A fast rise and a long tail": Run("skewed", peak=35),
    "Two peaks": Run("two peaks", width=16),
    "Pulses": Run(width=14, daily_scatter=1, daily_memory=0.5),
    "Long and slow, over New Year": Run(
        first_day=(11, 1), days=150, peak=75, width=18, daily_scatter=0.5, daily_memory=0.92
    ),
    "Counted from its peak on": Run("normal", days=46, peak=5, width=22, daily_scatter=0.2),
    "150 fish": Run(size=150),
    "Later by 4 days a decade": Run(drift=0.4),
    "Timing that wanders": Run(timing=2, wander=1.5),
    "Odd years 6 days later": Run(timing=2, odd_years_later=6),
    "Very unsteady timing": Run(timing=7, width=8),
    "Very steady size": Run(size_scatter=0.2),
    "Very unsteady size": Run(size_scatter=1.2),
    "Ten seasons only": Run(seasons=10),
    "Delayed by flow, not given": Run(timing=2, flow_delay=4),
    "Delayed by flow, given": Run(timing=2, flow_delay=4),
    "A fifth of the days not counted": Run(),
}


def scores(test):
    """A row for each stage: the three errors, and the share of runs inside the range."""
    records = (test.stages[stage] for stage in STAGES)
    return np.array(
        [
            (r.error, r.expansion_error, r.preseason_error, r.inside / len(r.seasons))
            for r in records
        ]
    )


def show(name, rows):
    ours, expansion, preseason, inside = np.mean(rows, axis=0)
    errors = (f"{error:.1%}" for error in (ours, expansion, preseason))
    print(name, *errors, f"{ours / expansion:.2f}", f"{inside:.0%}", sep=" | ", flush=True)


def bonneville(field):
    tests = {}
    for name, (file, measure) in BONNEVILLE.items():
        [daily] = read_daily(field / "daily" / file, ReadOptions(measure=measure))
        tests[name] = backtest_in_season(daily, SEASONS)
    print(HEADER)
    for name, test in tests.items():
        for stage, row in zip(STAGES, scores(test), strict=True):
            show(f"{name} at {stage:.0%}", [row])
        show(name, scores(test))
    show("Both", np.vstack([scores(test) for test in tests.values()]))

    theirs = pd.read_csv(field / "yardsticks" / "bonneville-in-season-wdfw.csv")
    ours = pd.concat(pd.DataFrame(test.rows).assign(run=name) for name, test in tests.items())
    wide = theirs.pivot_table("forecast", ["run", "date"], "model")
    models = list(wide.columns)
    wide["Their blend"] = wide.mean(axis=1)
    both = wide.reset_index().merge(ours.astype({"date": str}), on=["run", "date"])
    errors = both[["point", *models, "Their blend"]].div(both["actual"], axis=0).sub(1).abs()
    errors.insert(4, "Their mean error", errors[models].mean(axis=1))
    table = errors.groupby([both["run"], both["year"]]).mean()
    table.loc[("All days", ""), :] = errors.mean()
    print("\nOn WDFW's dates, in percent")
    print((100 * table).rename(columns={"point": "Update"}).round(1).to_string(), end="\n\n")


def simulated():
    print(HEADER)
    everything = []
    for name, run in SIMULATED.items():
        rows = []
        for seed in range(REPEATS):
            rng = np.random.default_rng([seed, *name.partition(",")[0].encode()])
            table = daily_counts(rng, run)
            if name.endswith(", given"):
                table = table.rename(columns={"Flow": "Cov_Flow"})
            if name.endswith("not counted"):
                table = table[rng.random(len(table)) > 0.2]
            rows += list(scores(backtest_in_season(read_daily(table)[0], SEASONS)))
        show(name, rows)
        everything += rows
    show("All", everything)


def cpu_seconds(*words):
    def spent():
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    with tempfile.TemporaryDirectory() as folder:
        command, start = [sys.executable, "-m", "reportgen", *words, "-o", folder], spent()
        subprocess.run(command, capture_output=True, check=True)
        return spent() - start


def speed(field):
    """Whole processes that write Word and PDF files, taking turns."""
    for package in (runsize, reportgen):
        compileall.compile_dir(package.__path__[0], quiet=1)
    commands = {
        "A stock's memo": ("run", SAMPLES / "atnarko-chinook.csv", "--report=memo", "--jobs=1"),
        "Update, 21 seasons": ("update", SAMPLES / "in-season" / "simulated-daily-counts.csv"),
    }
    if field.is_dir():
        sockeye = field / "daily" / BONNEVILLE["sockeye"][0]
        commands["Update, 46 seasons"] = ("update", sockeye, "--as-of=2025-06-25")
    turns = [[cpu_seconds(*words) for words in commands.values()] for _ in range(TURNS)]
    print("\nCommand | CPU seconds | Against the memo")
    medians = np.median(turns, axis=0)
    for name, seconds in zip(commands, medians, strict=True):
        print(name, f"{seconds:.2f}", f"{seconds / medians[0]:.2f}", sep=" | ")


if __name__ == "__main__":
    field = Path(sys.argv[1] if len(sys.argv) > 1 else "../shared") / "field"
    if field.is_dir():
        bonneville(field)
    simulated()
    speed(field)
