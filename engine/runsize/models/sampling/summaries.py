"""Boiling draws down to what a result keeps."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Fact, Words
from runsize.facts.worded import worded
from runsize.schema.fit import Band, Curve
from runsize.schema.posterior import Parameter, PastOutlooks

CENTRAL_95 = (0.025, 0.5, 0.975)
CENTRAL_80 = (0.1, 0.5, 0.9)
CURVE_POINTS = 60
TRACE_POINTS = 100


@dataclass(frozen=True)
class Normal:
    """A prior, on the scale on which its parameter is sampled and shown."""

    mean: float
    sd: float

    def density(self, x: Floats) -> Floats:
        return np.exp(-0.5 * ((x - self.mean) / self.sd) ** 2) / (self.sd * np.sqrt(2 * np.pi))

    def curve(self, over: Floats) -> Curve:
        """Across the draws, and as much more of the prior as leaves the posterior legible."""
        low, high = over.min(), over.max()
        reach = 1.5 * (high - low)
        x = np.linspace(
            np.clip(self.mean - 3 * self.sd, low - reach, low),
            np.clip(self.mean + 3 * self.sd, high, high + reach),
            CURVE_POINTS,
        )
        return Curve(x=rounded(x), y=rounded(self.density(x)))


def rounded(numbers: Floats, figures: int = 4) -> tuple[float, ...]:
    """What is only drawn needs few figures, and they keep the result small."""
    return tuple(float(f"{number:.{figures}g}") for number in numbers)


def parameter(name: Words, draws: Floats, covariate: str | None = None) -> Parameter:
    lower, median, upper = np.quantile(draws, CENTRAL_95)
    return Parameter(
        **worded(name=name),
        median=median,
        lower=lower,
        upper=upper,
        density=_density(draws),
        covariate=covariate,
    )


def sampled_parameter(
    name: Words, chains: Floats, prior: Curve, covariate: str | None = None
) -> Parameter:
    """`chains` has a row for each chain."""
    r_hat, effective_size = mixing(chains[:, :, None])
    thinned = chains[:, :: max(chains.shape[1] // TRACE_POINTS, 1)]
    return parameter(name, chains.ravel(), covariate).model_copy(
        update={
            "prior": prior,
            "r_hat": r_hat,
            "effective_size": effective_size,
            "traces": tuple(rounded(chain) for chain in thinned),
        }
    )


def mixing(chains: Floats) -> tuple[float, float]:
    """The worst R-hat and effective size among the quantities on the last axis.

    Both are split and rank-normalised, and R-hat is also folded (Vehtari et al. 2021).
    """
    from numpyro.diagnostics import effective_sample_size, gelman_rubin

    halves = np.concatenate(np.split(chains, 2, axis=1))
    bulk = _normal_scores(halves)
    folded = _normal_scores(np.abs(halves - np.median(halves, axis=(0, 1))))
    r_hat = max(gelman_rubin(bulk).max(), gelman_rubin(folded).max())
    return float(r_hat), float(effective_sample_size(bulk).min())


def _normal_scores(chains: Floats) -> Floats:
    pooled = chains.reshape(-1, chains.shape[-1])
    ranks = pooled.argsort(axis=0, kind="stable").argsort(axis=0)
    return special.ndtri((ranks + 0.625) / (len(pooled) + 0.25)).reshape(chains.shape)


def _density(draws: Floats) -> Curve:
    """A smoothed histogram, which unlike a kernel estimate stays within a parameter's bounds."""
    low, high = np.quantile(draws, [0.001, 0.999])
    heights, edges = np.histogram(draws, CURVE_POINTS, (low, high), density=True)
    kernel = np.exp(-0.5 * np.linspace(-3, 3, 13) ** 2)
    reach = np.convolve(np.ones(CURVE_POINTS), kernel, "same")
    smoothed = np.convolve(heights, kernel, "same") / reach
    return Curve(x=rounded((edges[1:] + edges[:-1]) / 2, 5), y=rounded(smoothed))


def band(x: Floats | Integers, draws: Floats) -> Band:
    """`draws` has a column for each of x."""
    lower, median, upper = (rounded(row) for row in np.quantile(draws, CENTRAL_95, axis=0))
    return Band(x=x.tolist(), y=median, lower=lower, upper=upper)


def past_outlooks(
    label: Fact,
    draws: Mapping[int, Floats],
    runs: Mapping[int, float],
    deviances: Mapping[int, float] | None = None,
) -> tuple[PastOutlooks, ...]:
    """One record of the years that have both draws and a run, or none if there are none."""
    years = [year for year in draws if year in runs]
    if not years:
        return ()
    lower, median, upper = np.array([np.quantile(draws[y], CENTRAL_80) for y in years]).T.tolist()
    errors = [draws[year] - runs[year] for year in years]
    record = PastOutlooks(
        **worded(label=label),
        years=tuple(years),
        actual=tuple(runs[year] for year in years),
        median=median,
        lower=lower,
        upper=upper,
        quantile=tuple(float(0.5 - np.sign(each).mean() / 2) for each in errors),
        rmse=np.sqrt(np.mean([np.mean(each**2) for each in errors])),
        deviance=sum(deviances[year] for year in years) if deviances else None,
    )
    return (record,)
