"""A Bayesian model's convergence, cost and hindcast record, beside the default forecast's.

python benchmarks/bayes_hindcasts.py DATA SPEC [--stock NAME] [--exclude-age AGE]

Run it once for each model, so that the first fit includes compiling. Memory is measured on Linux.
"""

import argparse
import resource
import time
from dataclasses import replace

import numpy as np

import runsize
from runsize.models.base import Sampling
from runsize.models.sampling.inference import Inference, SampledInference, inference_behind
from runsize.models.spec import parse_spec

YEARS = 10


def record(name: str, points: list[float], bounds: list[np.ndarray], runs: np.ndarray) -> None:
    errors, (lower, upper) = np.array(points) - runs, np.array(bounds).T
    print(
        f"  {name}: MAPE {np.mean(abs(errors) / runs):.0%}, RMSE {np.sqrt(np.mean(errors**2)):,.0f}"
        f", 80% range held {((lower <= runs) & (runs <= upper)).sum()} of {len(runs)}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("data", "spec", "--stock"):
        parser.add_argument(name)
    parser.add_argument("--exclude-age", action="append", default=[])
    asked = parser.parse_args()
    stock = runsize.read_stock(asked.data, stock=asked.stock)
    stock = replace(stock, excluded=tuple(a for a in stock.ages if a.label in asked.exclude_age))
    model, fits, times = parse_spec(asked.spec), {}, [time.process_time()]
    for year in range(stock.year, stock.year - YEARS - 1, -1):
        fit = inference_behind(model.fit([stock.before(year)], Sampling(1, 2500))[0], Inference)
        fits |= {year: fit} if fit else {}
        times.append(time.process_time())
    now = fits.pop(stock.year)
    cold, every = times[1] - times[0], times[-1] - times[0]
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    print(f"{stock.name}, {asked.spec}: {now.form}")
    print(f"  p10, p50, p90 for {stock.year}: {np.quantile(now.total, [0.1, 0.5, 0.9]).round()}")
    print(f"  cold fit {cold:.1f} CPU s; with {len(fits)} hindcasts {every / cold:.1f} times that")
    print(f"  peak memory {memory:.2f} GB")
    if isinstance(now, SampledInference):
        print(f"  {now.convergence_with(fits)}")

    years = [year for year in fits if year in now.cohorts.runs]
    runs = np.array([now.cohorts.runs[year] for year in years])
    quantiles = [np.quantile(fits[year].total, [0.5, 0.1, 0.9]) for year in years]
    record(asked.spec, [each[0] for each in quantiles], [each[1:] for each in quantiles], runs)
    totals = [
        runsize.forecast(stock, year=year, exclude_ages=asked.exclude_age).final.total
        for year in years
    ]
    bounds = [np.array([each.interval.p10, each.interval.p90]) for each in totals]
    record("default", [each.point for each in totals], bounds, runs)


if __name__ == "__main__":
    main()
