"""Simulates a stock from each of the Bayesian models. No number here is a real count.

`python samples/simulate.py` rewrites the simulated sample files. The tests and benchmarks use
the same functions to check that each model recovers the values that made its data.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit, logit, softmax

YEAR = 2025
LIFE_HISTORIES = {(1, 1): 0.06, (1, 2): 0.72, (1, 3): 0.14, (2, 2): 0.08}


@dataclass(frozen=True)
class Simulation:
    """The table also has the counts of the forecast year, which its sample file leaves blank."""

    table: pd.DataFrame
    truth: dict[str, float]
    """By the names that the model gives its parameters."""


def pink_salmon(rng: np.random.Generator, broods: int = 36) -> Simulation:
    """A Ricker curve. Sea temperature matters, and upwelling does not."""
    log_a, b, effect, sigma = 1.5, 1 / 900_000, 0.3, 0.45
    truth = {"ln a": log_a, "Effect of SST": effect, "Effect of Upwelling": 0, "σ": sigma}
    truth |= {f"b × {10**power:,}": b * 10**power for power in (5, 6, 7)}
    sst, upwelling = _covariates(rng, broods)
    spawners, rows = [400_000, 700_000], []
    for i in range(broods):
        mean = log_a - b * spawners[i] + effect * sst[i]
        run = round(spawners[i] * rng.lognormal(mean, sigma))
        spawners.append(round(run * rng.uniform(0.25, 0.65)))
        inputs = {"Pred_Spawners": spawners[i], "Cov_SST": sst[i], "Cov_Upwelling": upwelling[i]}
        year = YEAR - broods + 1 + i
        rows.append(_row("Simulated Sound", "Pink salmon", year - 2, year, "2", run) | inputs)
    return Simulation(pd.DataFrame(rows), truth)


def smolts(rng: np.random.Generator, cohorts: int = 28) -> Simulation:
    """Buhle et al.'s model, with both AR(1) terms and one smolt count missing."""
    intercept, slope, precision, rho = logit(0.02), -0.4, 400, 0.5
    logits, age_precision, age_rho = np.log([0.15, 1, 0.4]), 40, 0.3
    pdo, flow = _covariates(rng, cohorts)
    residual, age_residuals, rows = 0.0, np.zeros(3), []
    for i in range(cohorts):
        regression = intercept + slope * pdo[i]
        mean = expit(regression + rho * residual)
        survival = rng.beta(precision * mean, precision * (1 - mean))
        shares = rng.dirichlet(age_precision * softmax(logits + age_rho * age_residuals))
        residual, age_residuals = logit(survival) - regression, np.log(shares) - logits
        count = round(rng.lognormal(np.log(400_000), 0.3))
        runs = rng.multinomial(count, [*survival * shares, 1 - survival])
        known = None if i == cohorts // 2 else count
        inputs = {"Pred_Smolts": known, "Cov_PDO": pdo[i], "Cov_Flow": flow[i]}
        brood = YEAR - cohorts - 2 + i
        rows += [
            _row("Simulated River", "Chinook salmon", brood, brood + 2 + sea, f"1.{sea}", run)
            | inputs
            for sea, run in enumerate(runs[:3].tolist(), start=1)
        ]
    truth = {
        "Logit survival": intercept,
        "Effect of PDO": slope,
        "Log precision of survival": np.log(precision),
        "AR(1) of survival": rho,
        "Log ratio, age 1.1 to 1.2": logits[0],
        "Log ratio, age 1.3 to 1.2": logits[2],
        "Log precision of ages": np.log(age_precision),
        "AR(1) of ages": age_rho,
    }
    return Simulation(_table(rows), truth)


def sockeye_lakes(rng: np.random.Generator, broods: int = 26) -> Simulation:
    """Two stocks under the life-cycle model.

    The data cannot tell fecundity from the survivals, so intervals for those can only have
    their stated coverage if the true values are drawn from the priors, as they are here.
    """
    log_eggs = rng.normal(np.log(1500), 0.25)
    marine_mean, *freshwater_means = rng.normal(logit([0.06, 0.03, 0.03]), 0.6)
    flow_effect, upwelling_effect, year_sd, brood_sd = 0.3, 0.4, 0.5, 0.35
    flow, upwelling = _covariates(rng, broods + 1)
    pdo, _ = _covariates(rng, broods + 1)
    marine = expit(rng.normal(marine_mean + upwelling_effect * upwelling, year_sd))
    truth = {
        "Log eggs per spawner": log_eggs,
        "Freshwater effect of Flow": flow_effect,
        "Logit marine survival": marine_mean,
        "Marine effect of Upwelling": upwelling_effect,
        "Log SD of the year effect": np.log(year_sd),
        "Log SD of a brood's error": np.log(brood_sd),
    }
    rows = []
    stocks = {"Simulated East Lake": 40_000, "Simulated West Lake": 15_000}
    for (name, usual), freshwater_mean in zip(stocks.items(), freshwater_means, strict=True):
        truth[f"Logit freshwater survival, {name}"] = freshwater_mean
        for i in range(broods):
            spawners, brood = round(rng.lognormal(np.log(usual), 0.4)), YEAR - broods - 2 + i
            freshwater = expit(freshwater_mean + flow_effect * flow[i])
            young = spawners * freshwater * rng.lognormal(log_eggs, brood_sd)
            shares = rng.dirichlet(50 * np.array(list(LIFE_HISTORIES.values())))
            for (fresh, sea), share in zip(LIFE_HISTORIES, shares, strict=True):
                entry, year = i + fresh - 1, brood + 1 + fresh + sea
                run = round(young * marine[entry] * share)
                inputs = {"Pred_Spawners": spawners, "Cov_Flow": flow[i]}
                inputs |= {"Cov_Upwelling": upwelling[entry], "Cov_PDO": pdo[entry]}
                rows.append(
                    _row(name, "Sockeye salmon", brood, year, f"{fresh}.{sea}", run) | inputs
                )
    return Simulation(_table(rows), truth)


def _covariates(rng: np.random.Generator, years: int) -> np.ndarray:
    """Two, already standardised, so that their true effects are on the models' own scale."""
    values = rng.standard_normal((2, years))
    return ((values.T - values.mean(axis=1)) / values.std(axis=1, ddof=1)).T.round(2)


def _row(stock: str, species: str, brood: int, year: int, age: str, run: int) -> dict[str, Any]:
    return {
        "Stock_Name": stock,
        "Stock_Species": species,
        "Stock_Abundance": "Return",
        "Forecasting_Year": YEAR,
        "Run_Year": year,
        "Brood_Year": brood,
        "Age_Class": age,
        "Average_Return": run,
    }


def _table(rows: list[dict[str, Any]]) -> pd.DataFrame:
    return pd.DataFrame([row for row in rows if row["Run_Year"] <= YEAR])


def main() -> None:
    files = {"pink-spawners": pink_salmon, "chinook-smolts": smolts, "sockeye-lakes": sockeye_lakes}
    for name, simulate in files.items():
        table = simulate(np.random.default_rng(1)).table.convert_dtypes()
        table.loc[table["Run_Year"] == YEAR, "Average_Return"] = pd.NA
        path = Path(__file__).with_name(f"simulated-{name}.csv")
        table.to_csv(path, index=False, na_rep="NA", lineterminator="\n")


if __name__ == "__main__":
    main()
