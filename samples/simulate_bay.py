"""Simulates the rivers of a bay, which share their years at sea. No number here is a real count.

`python samples/simulate_bay.py` rewrites `simulated-bay.csv`. The benchmarks use the same function.
"""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

YEAR = 2026
AGES = {"1.2": (4, 0.45), "1.3": (5, 0.4), "2.2": (5, 0.1), "2.3": (6, 0.05)}
"""Each age's years since spawning, and its usual share of a brood."""
RIVERS = {"Alder": 900_000, "Birch": 350_000, "Cedar": 600_000, "Dogwood": 150_000}
"""Each river's usual run."""


def bay(rng: np.random.Generator, rivers: Mapping[str, float], years: int = 40) -> pd.DataFrame:
    """Ricker curves, with a fishery that takes more from a larger run."""
    broods = range(YEAR - years - 6, YEAR)
    sea = dict(zip(broods, rng.normal(0, 0.25, len(broods)), strict=True))
    rows = []
    for river, usual in rivers.items():
        runs: dict[int, dict[str, int]] = {}
        spawners = {}
        for brood in broods:
            run = sum(runs[brood].values()) if brood >= broods[6] else usual
            spawners[brood] = round(np.sqrt(run * usual) * rng.uniform(0.3, 0.5))
            growth = 1.5 - 1.5 * spawners[brood] / usual + sea[brood] + rng.normal(0, 0.3)
            shares = rng.dirichlet([60 * share for _, share in AGES.values()])
            for (age, (older, _)), share in zip(AGES.items(), shares, strict=True):
                fish = round(spawners[brood] * np.exp(growth) * share)
                runs.setdefault(brood + older, {})[age] = fish
        rows += [
            {
                "Stock_Name": river,
                "Stock_Species": "Simulated sockeye",
                "Run_Year": year,
                "Age_Class": age,
                "Total_Run": runs[year][age] if year < YEAR else None,
                "Pred_Spawners": spawners[year - older],
            }
            for year in range(YEAR - years, YEAR + 1)
            for age, (older, _) in AGES.items()
        ]
    return pd.DataFrame(rows).astype({"Total_Run": "Int64"})


if __name__ == "__main__":
    path = Path(__file__).with_name("simulated-bay.csv")
    bay(np.random.default_rng(1), RIVERS).to_csv(path, index=False, lineterminator="\n")
