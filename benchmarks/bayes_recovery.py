"""How often each Bayesian model's intervals hold the values that simulated its data.

python benchmarks/bayes_recovery.py [SPEC ...]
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
    "ricker-bayes": (simulate.pink_salmon, None, 500),
    "life-cycle": (simulate.sockeye_lakes, "Simulated East Lake", 150),
    "smolt-survival:covariates=PDO": (simulate.smolts, None, 80),
}


def study(spec: str) -> None:
    make, name, simulations = STUDIES[spec]
    held, runs_held, converged = defaultdict(list), 0, 0
    for seed in range(simulations):
        made = make(np.random.default_rng([2, seed]))
        stock = runsize.read_stock(made.table, stock=name)
        fit: Inference = parse_spec(spec).infer(stock.before(stock.year), Sampling(seed, 2500))
        for parameter in fit.parameters():
            truth = made.truth[parameter.name]
            held[parameter.name].append(parameter.lower <= truth <= parameter.upper)
        rows = made.table.query("Run_Year == @stock.year and Stock_Name == @stock.name")
        lower, upper = np.quantile(fit.total, [0.1, 0.9])
        runs_held += lower <= rows["Average_Return"].sum() <= upper
        converged += fit.converged
    print(f"{spec}: {converged} of {simulations} fits converged")
    for parameter, cases in held.items():
        print(f"  95% interval held {parameter}: {np.mean(cases):.1%}")
    print(f"  all parameters: {np.concatenate(list(held.values())).mean():.1%}")
    print(f"  80% interval held the next run: {runs_held / simulations:.1%}", flush=True)


if __name__ == "__main__":
    for spec in sys.argv[1:] or STUDIES:
        study(spec)
