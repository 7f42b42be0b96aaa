"""The default forecast on cyclic, collapsing and steady stocks, beside release 1's method.

    python benchmarks/hard_stocks.py [FOLDER]

FOLDER (default ../shared) holds the agencies' files, which are not part of the project:
field/regions/*.csv and field/yardsticks/fraser-dfo.csv.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

import runsize
from runsize.assembly.backtesting import run_backtest, skill
from runsize.assembly.cautions import cautions_for
from runsize.models.registry import current_method
from runsize.result.migration import RELEASE_1_MODELS
from runsize.schema.method import Method
from runsize.settings import Settings

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests"))
from simulated_stocks import collapsing, cyclic, steady  # noqa: E402

EDITIONS = {"release 1": Method(edition=1, models=RELEASE_1_MODELS), "now": None}


def voting(method: Method | None, cycle: int) -> Method:
    """The models without a weight would only cost time."""
    method = method or current_method(cycle=cycle)
    return Method(edition=method.edition, models={s: w for s, w in method.models.items() if w})


def compare(
    name: str, stocks: list[runsize.Stock], last: int, official: pd.DataFrame | None = None
) -> None:
    for edition, method in EDITIONS.items():
        rows = [
            row
            for stock in stocks
            for row in run_backtest(
                stock, last, Settings(), method=lambda cycle, m=method: voting(m, cycle)
            ).rows
        ]
        table, score = pd.DataFrame(rows), skill(rows)
        line = (
            f"{name:28}{edition:10}{score.years:5}{score.mean_absolute_log_error:9.3f}"
            f"{score.inside_80:8.0%}{(table.actual < table.p10).mean():8.0%}"
            f"{(table.actual > table.point).mean():8.0%}"
            f"{(table.point / table.actual).median():8.2f}"
        )
        if official is not None:
            both = table.merge(official.rename(columns={"return_year": "year"}))
            ours = np.log(both.point / both.actual).abs().mean()
            line += f"   {ours / np.log(both.forecast / both.observed).abs().mean():.2f} of DFO's"
        print(line, flush=True)


def fraser(regions: Path, spawners: str) -> list[runsize.Stock]:
    table = pd.read_csv(regions / "fraser-detailed.csv").dropna(subset="age")
    columns = {
        "production_stock_name": "Stock",
        "returnyr": "Return Year",
        "age": "Age",
        "num_recruits": "Run",
        spawners: "Pred_Spawners",
    }
    tidy = table[list(columns)].rename(columns=columns).astype({"Age": int})
    return list(runsize.read_stocks(tidy, age_notation="gilbert-rich"))


def main(shared: Path) -> None:
    regions, dfo = (
        shared / "field" / "regions",
        pd.read_csv(shared / "field" / "yardsticks" / "fraser-dfo.csv"),
    )
    headings = ("in 80%", "<p10", ">point", "ratio")
    print(f"{'':38}{'years':>5}{'|log|':>9}" + "".join(f"{heading:>8}" for heading in headings))
    compare("Fraser, all spawners", fraser(regions, "total_broodyr_spawners"), 20, dfo)
    compare("Fraser, EFS", fraser(regions, "total_broodyr_EFS"), 20, dfo)
    bay = runsize.read_stocks(
        regions / "bristol-bay-returns.csv", with_files=[regions / "bristol-bay-spawners.csv"]
    )
    compare("Bristol Bay", list(bay), 20)
    for fold in (10, 100, 1000):
        compare(
            f"Simulated {fold}-fold cycles", [cyclic(seed, fold) for seed in range(100, 124)], 4
        )
    compare("Simulated collapses", [collapsing(seed, 8) for seed in range(100, 140)], 6)
    compare("Simulated steady stocks", [steady(seed) for seed in range(100, 140)], 6)
    warned = [
        any(note.level == "warning" for note in cautions_for(steady(seed), Settings()))
        for seed in range(100, 1100)
    ]
    print(f"Steady stocks warned of a slip or a change: {np.mean(warned):.1%} of {len(warned)}")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else ROOT.parent / "shared")
