"""`smolt-survival` against the same model in JAGS, on the Snake River table. Needs `jags`.

python benchmarks/bayes_jags.py [ITERATIONS]
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import runsize
from runsize.models.base import Sampling
from runsize.models.sampling.nuts import CHAINS
from runsize.models.sampling.summaries import mixing
from runsize.models.smolt_survival import process
from runsize.models.smolt_survival.inference import FUTURES_PER_DRAW, SurvivalInference
from runsize.models.smolt_survival.model import SmoltSurvival

HERE = Path(__file__).parent
KEPT = 2000
PLACES = {
    "intercept": process.INTERCEPT,
    "log_survival_precision": process.SURVIVAL_PRECISION,
    "survival_ar": process.SURVIVAL_AR,
    "log_age_precision": process.AGE_PRECISION,
    "age_ar": process.AGE_AR,
    "young": process.AGE_LOGITS,
    "old": process.AGE_LOGITS + 2,
}
NAMES = [*PLACES, "adults", "adults_next"]


def processor_seconds() -> float:
    return sum(os.times()[:4])


def our_chains(fit: SurvivalInference) -> dict[str, np.ndarray]:
    chains = {name: fit.chains[:, :, place] for name, place in PLACES.items()}
    adults = fit.projection.runs[:, ::FUTURES_PER_DRAW, 1:].sum(axis=2).reshape(2, CHAINS, -1)
    correlations = {name: np.tanh(chains[name]) for name in ("survival_ar", "age_ar")}
    return chains | correlations | {"adults": adults[0], "adults_next": adults[1]}


def dump(**arrays: np.ndarray | int) -> str:
    """In R's format."""
    lines = []
    for name, array in arrays.items():
        values = ", ".join(f"{value:.10g}" for value in np.ravel(array, "F")).replace("nan", "NA")
        shaped = f"structure(c({values}), .Dim=c{np.shape(array)})"
        lines.append(f'"{name}" <- ' + (shaped if np.ndim(array) == 2 else f"c({values})"))
    return "\n".join(lines) + "\n"


def jags_chains(fit: SurvivalInference, iterations: int) -> dict[str, np.ndarray]:
    first = fit.fates.rows[0]
    counts, smolts = fit.cohorts.counts[first:].copy(), fit.fates.smolts[first:]
    returns = counts[:-3].sum(axis=1)
    counts[:-3, 2] = np.nan
    script = [
        'model in "model.jags"',
        'data in "data.R"',
        f"compile, nchains({CHAINS})",
        *(f'parameters in "start{chain}.R", chain({chain})' for chain in range(1, CHAINS + 1)),
        "initialize",
        f"update {iterations // 10}",
        *(f"monitor {name}, thin({iterations // KEPT})" for name in NAMES),
        f"update {iterations}",
        "coda *",
        "exit",
    ]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "model.jags").write_text((HERE / "bayes_smolt_survival.jags").read_text())
        data = dump(cohorts=len(smolts), smolts=smolts, returns=returns, R=counts)
        (folder / "data.R").write_text(data)
        for chain in range(1, CHAINS + 1):
            start = dump(s=np.full(len(smolts), 0.01 * chain), **{".RNG.seed": chain})
            (folder / f"start{chain}.R").write_text(start + '".RNG.name" <- "base::Super-Duper"\n')
        (folder / "script").write_text("\n".join(script) + "\n")
        subprocess.run(["jags", "script"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        draws = np.array([np.loadtxt(path)[:, 1] for path in sorted(folder.glob("CODAchain*"))])
        index = [line.split() for line in (folder / "CODAindex.txt").read_text().splitlines()]
    return {name: draws[:, int(start) - 1 : int(end)] for name, start, end in index}


def main(iterations: int) -> None:
    stock = runsize.read_stock(HERE.parent / "samples" / "snake-river-chinook.csv")
    times = [processor_seconds()]
    for _ in ("cold", "warm"):
        fit = SmoltSurvival().infer(stock.before(stock.year), Sampling(1, 2500))
        times.append(processor_seconds())
    ours, theirs = our_chains(fit), jags_chains(fit, iterations)
    cold, warm, jags = np.diff([*times, processor_seconds()])
    print("Quantity: p10, p50, p90 and effective size, ours | JAGS; gap of medians in SDs")
    least = np.full(2, np.inf)
    for name in NAMES:
        both = ours[name], theirs[name]
        sizes = [mixing(chains[:, :, None])[1] for chains in both]
        least = np.minimum(least, sizes)
        sides = (
            " ".join(
                f"{value:9.5g}" for value in [*np.quantile(chains, [0.1, 0.5, 0.9]), size // 1]
            )
            for chains, size in zip(both, sizes, strict=True)
        )
        gap = (np.median(both[0]) - np.median(both[1])) / both[1].std()
        print(f"{name:24}{' | '.join(sides)} {gap:+.2f}")
    print(f"CPU seconds: ours {warm:.1f} ({cold:.1f} with compiling), JAGS {jags:.1f}")
    print(
        f"Least effective samples a second: ours {least[0] / warm:.0f} "
        f"({least[0] / cold:.0f} with compiling), JAGS {least[1] / jags:.1f}"
    )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 60_000)
