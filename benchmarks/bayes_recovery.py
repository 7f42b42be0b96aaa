"""How often each Bayesian model's intervals hold the values that simulated its data.

python benchmarks/bayes_recovery.py [SIMULATIONS]
"""

import sys
from collections import defaultdict

import numpy as np
from reportgen.samples import simulate

import runsize
from runsize.models.base import Sampling
from runsize.models.sampling.inference import Inference
from runsize.models.spec import parse_spec

STUDIES = {
    "ricker-bayes": (simulate.pink_salmon, None),
    "life-cycle": (simulate.sockeye_lakes, "Simulated East Lake"),
    "smolt-survival:covariates=PDO": (simulate.smolts, None),
}


def study(spec: str, simulations: int) -> None:
    make, name = STUDIES[spec]
    held, runs_held, converged = defaultdict(int), 0, 0
    for seed in range(simulations):
        made = make(np.random.default_rng([2, seed]))
        stock = runsize.read_stock(made.table, stock=name)
        fit: Inference = parse_spec(spec).infer(stock.before(stock.year), Sampling(seed, 2500))
        for parameter in fit.parameters():
            held[parameter.name] += parameter.lower <= made.truth[parameter.name] <= parameter.upper
        rows = made.table.query("Run_Year == @stock.year and Stock_Name == @stock.name")
        lower, upper = np.quantile(fit.total, [0.1, 0.9])
        runs_held += lower <= rows["Average_Return"].sum() <= upper
        converged += fit.converged
    print(f"{spec}: {converged} of {simulations} fits converged")
    for parameter, count in held.items():
        print(f"  95% interval held {parameter}: {count}")
    print(f"  all parameters: {np.mean(list(held.values())) / simulations:.1%}")
    print(f"  80% interval held the next run: {runs_held}", flush=True)


if __name__ == "__main__":
    for spec in STUDIES:
        study(spec, int(sys.argv[1]) if len(sys.argv) > 1 else 30)
