"""The default forecast's record on real stocks, beside ForecastR's and two agencies'.

    python benchmarks/accuracy.py [FOLDER]

FOLDER (default ../shared) holds the agencies' files, which are not part of the project:
field/forecastr/*.csv, field/yardsticks/*.csv and reference/forecastr-backtest.csv.
"""

import sys
from collections.abc import Mapping
from dataclasses import astuple
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd

import runsize
from runsize.assembly.backtesting import BacktestRow, run_backtest, skill
from runsize.models.registry import DEFAULT_SPECS
from runsize.settings import Settings

OTHER_FILES = (
    "chilko-smolts-2024",
    "columbia-subbasins-2026",
    "gsh-2017",
    "pink-northern-inside-2002",
    "pink-southern-2002",
    "sky-fingerling-20-covariates",
    "stock-a-with-total-rows",
    "taku-sockeye-2025",
)
MEMBERS = {spec: weight for spec, weight in DEFAULT_SPECS.items() if weight}
DRIFTING = ("dynamic", "tracking")
DESIGNS = {
    "the default": MEMBERS,
    "its members, starting equal": dict.fromkeys(MEMBERS, 1),
    "without dynamic and tracking": {s: 1 for s in DEFAULT_SPECS if not s.startswith(DRIFTING)},
    "every default model, starting equal": dict.fromkeys(DEFAULT_SPECS, 1),
    "dynamic and tracking alone": {s: w for s, w in MEMBERS.items() if s.startswith(DRIFTING)},
}


def backtest(
    stock: runsize.Stock, last: int, design: Mapping[str, float] = MEMBERS
) -> list[BacktestRow]:
    with patch.dict(DEFAULT_SPECS, design, clear=True):
        return run_backtest(stock, last, Settings()).rows


def show(name: str, rows: list[BacktestRow]) -> None:
    years, *figures = astuple(skill(rows))
    print(f"{name:38}{years:6}" + "".join(f"{figure:9.3f}" for figure in figures), flush=True)


def compare_designs(stocks: dict[str, runsize.Stock], theirs: pd.DataFrame) -> None:
    years = theirs.groupby("file").size()
    rows = {
        name: {file: backtest(stock, years[file], design) for file, stock in stocks.items()}
        for name, design in DESIGNS.items()
    }

    def pooled(name: str, without: str = "") -> list[BacktestRow]:
        return [row for file, each in rows[name].items() if file != without for row in each]

    for name in DESIGNS:
        show(name, pooled(name))
    held_out = []
    for file in stocks:
        errors = {name: skill(pooled(name, file)).mean_absolute_log_error for name in DESIGNS}
        held_out += rows[min(errors, key=errors.get)][file]
    show("design chosen without each stock", held_out)
    runs = {(row.file, row.year): row.actual for row in pooled("the default")}
    show(
        "ForecastR, best by age",
        [
            BacktestRow(file, "", year, runs[file, year], by_age, *quantiles)
            for file, year, by_age, _, *quantiles in theirs.itertuples(index=False)
        ],
    )


def compare_agency(name: str, theirs: pd.DataFrame, stocks: list[runsize.Stock]) -> None:
    """Both forecasts are held against the runs of the data files, then against the agency's."""
    ours = pd.DataFrame([row for stock in stocks for row in backtest(stock, 32)])
    both = ours.merge(theirs.rename(columns={"return_year": "year"})).dropna()
    for years in (both, both[both.year >= 2016]):
        for runs in ("actual", "observed"):
            logs = np.log(years[["point", "forecast"]].div(years[runs], axis=0))
            mape, male = np.expm1(logs).abs().mean(), logs.abs().mean()
            span = f"{years.year.min()}-{years.year.max()}"
            print(
                f"{name}, {span} (n = {len(years)}, {runs}): "
                f"MAPE ours {mape.point:.3f}, theirs {mape.forecast:.3f}; "
                f"log error ours {male.point:.3f}, theirs {male.forecast:.3f}"
            )


def main(shared: Path) -> None:
    field, yardsticks = shared / "field" / "forecastr", shared / "field" / "yardsticks"
    theirs = pd.read_csv(shared / "reference" / "forecastr-backtest.csv")
    stocks = {file: runsize.read_stock(field / file) for file in theirs.file.unique()}
    headings = ("MAPE", "|log|", "log", "in 50%", "in 80%", "pinball")
    print(f"{'':38}{'years':>6}" + "".join(f"{heading:>9}" for heading in headings))
    compare_designs(stocks, theirs)
    files = (runsize.read_stocks(field / f"{n}.csv", sum_duplicates=True) for n in OTHER_FILES)
    others = [stock for file in files for stock in file]
    show(
        f"the default, on {len(others)} other stocks", [r for s in others for r in backtest(s, 10)]
    )
    bristol_bay = [
        stocks[f"{river}-2026.csv"] for river in ("alagnak", "egegik", "kvichak", "wood")
    ]
    washington = pd.read_csv(yardsticks / "bristol-bay-uw-fri.csv")
    compare_agency("University of Washington", washington, bristol_bay)
    columbia = pd.read_csv(yardsticks / "columbia-sockeye-tac.csv")
    compare_agency("Columbia committee", columbia, [stocks["bonneville-sockeye-2026.csv"]])


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[2] / "shared")
