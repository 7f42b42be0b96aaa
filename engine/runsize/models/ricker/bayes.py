"""The Ricker curve averaged over all the values that its parameters might have."""

from collections.abc import Mapping

import numpy as np
from scipy import special

from runsize.arrays import Floats
from runsize.facts.fact import Fact
from runsize.facts.kinds.forms import BAYESIAN_RICKER_ON
from runsize.facts.kinds.posteriors import B_TIMES, EFFECT_OF, HARVEST_IN, ONE_YEAR_AHEAD, RUN_IN
from runsize.facts.kinds.reasons import TOO_FEW_RECRUITS
from runsize.models.base import Fits, Sampling, Unsuitable
from runsize.models.ricker.likelihood import RickerCurve
from runsize.models.ricker.recruits import Recruits
from runsize.models.sampling.inference import (
    Inference,
    inference_behind,
    inferences_behind,
    spread_evenly,
)
from runsize.models.sampling.summaries import band, parameter, past_outlooks
from runsize.schema.fit import Curve
from runsize.schema.posterior import Parameter, Posterior, RickerFindings, SingleFit
from runsize.stock.notes import Note

LEAST_A = 0.01
LEAST_SIGMA = 0.0001
POOL = 60_000
KEPT = 4_000
LEAST_ACCEPTED = 0.1


def posterior(
    fits: Fits, earlier: Mapping[int, Fits], harvest_rate: float | None
) -> Posterior | None:
    now = inference_behind(fits, RickerInference)
    if not now:
        return None
    year = now.past.year
    outlooks = [now.outlook(RUN_IN(year=year), now.total, year)]
    if harvest_rate:
        outlooks.append(now.outlook(HARVEST_IN(year=year), harvest_rate * now.total, year, runs=0))
    hindcasts = {y: each.total for y, each in inferences_behind(earlier, RickerInference).items()}
    return Posterior(
        parameters=now.parameters(),
        outlooks=tuple(outlooks),
        past=past_outlooks(ONE_YEAR_AHEAD(), hindcasts, now.cohorts.runs),
        ricker=now.findings(harvest_rate),
    )


class RickerInference(Inference):
    def __init__(self, data: Recruits, sampling: Sampling) -> None:
        super().__init__(data.broods, sampling)
        self.data, rng, draws = data, self.rng, sampling.draws
        coefficients, sigma = draw_parameters(RickerCurve(data), rng, max(POOL, draws))
        broods, brood_of = np.unique(data.broods.due, return_inverse=True)
        shape = (len(sigma), len(broods))
        noise = sigma[:, None] * rng.standard_normal(shape)
        recruits = data.recruits(coefficients @ data.design[broods].T + noise, broods)
        # Each brood divides among the ages as one of the recent broods did.
        like = rng.integers(len(data.recent_shares), size=shape)[:, brood_of]
        runs = recruits[:, brood_of] * data.recent_shares[like, np.arange(len(brood_of))]
        kept = spread_evenly(runs[:, self.forecast_columns].sum(axis=1), max(KEPT, draws))
        self.runs = runs[kept]
        self.coefficients, self.sigma = coefficients[kept], sigma[kept]

    @property
    def form(self) -> Fact:
        return BAYESIAN_RICKER_ON(terms=self.data.inputs)

    def refusal(self, column: int) -> Unsuitable | None:
        return self.data.refusal(column)

    def fitted(self) -> Floats:
        data, fitted = self.data, np.full(self.cohorts.counts.shape, np.nan)
        productivity = data.design[data.rows] @ self.coefficients.mean(axis=0)
        fitted[data.rows] = np.outer(data.recruits(productivity, data.rows), data.shares)
        return fitted

    def notes(self, column: int) -> list[Note]:
        return self.data.notes(column)

    def parameters(self) -> tuple[Parameter, ...]:
        """b is given for a round number of spawners, since for one it is vanishingly small."""
        log_a, b, *effects = self.coefficients.T
        spawners = 10.0 ** round(float(np.log10(self.data.unit)))
        return (
            parameter("ln a", log_a),
            parameter(B_TIMES(spawners=spawners), b * spawners / self.data.unit),
            *map(
                parameter,
                (EFFECT_OF(covariate=n) for n in self.data.names),
                effects,
                self.data.names,
            ),
            parameter("σ", self.sigma),
        )

    def findings(self, harvest_rate: float | None) -> RickerFindings:
        data = self.data
        spawners = data.spawners[data.rows]
        x = np.linspace(0, spawners.max(), 40)
        log_a, b = self.coefficients[:, :1], self.coefficients[:, 1:2]
        recruits = np.maximum(x * np.exp(log_a - b * x / data.unit) - data.scale.offset, 0)
        return RickerFindings(
            spawner_name=data.spawner_name,
            covariates=data.names,
            broods=Curve(x=spawners.tolist(), y=data.totals.tolist()),
            curve=band(x, recruits),
            single_fits=tuple(self._single_fit(name) for name in (None, *data.names)),
            harvest_rate=harvest_rate,
        )

    def _single_fit(self, covariate: str | None) -> SingleFit:
        curve = RickerCurve(self.data.with_only([covariate] if covariate else []))
        columns = self.forecast_columns
        run = curve.expected[self.cohorts.due[columns], columns].sum()
        return SingleFit(covariate=covariate, mse=curve.mse, run=run)


def draw_parameters(
    curve: RickerCurve, rng: np.random.Generator, draws: int
) -> tuple[Floats, Floats]:
    """Exact draws of the coefficients and σ from the truncated normal-inverse-gamma.

    b comes from its own truncated Student-t, σ given b, and the rest given both. Draws with
    a below its bound are then dropped.
    """
    freedom, inverse = curve.freedom, curve.inverse
    variance = max(curve.variance, LEAST_SIGMA**2)
    error = np.sqrt(variance * inverse[1, 1])
    positive = special.stdtr(freedom, curve.estimates[1] / error)
    t = rng.standard_t(freedom, draws)
    # Inverting the distribution is slow, so it is kept for the draws that fell below the bound.
    below = curve.estimates[1] + error * t < 0
    t[below] = -special.stdtrit(freedom, positive * (1 - rng.random(below.sum())))
    sigma = np.sqrt(variance * (freedom + t**2) / rng.chisquare(freedom + 1, draws))
    free = rng.standard_normal((draws, len(inverse))) @ np.linalg.cholesky(inverse).T
    free *= sigma[:, None]
    coefficients = (
        curve.estimates + free + np.outer(error * t - free[:, 1], inverse[1] / inverse[1, 1])
    )
    allowed = coefficients[:, 0] >= np.log(LEAST_A)
    if allowed.mean() < LEAST_ACCEPTED:
        raise Unsuitable(TOO_FEW_RECRUITS(least=LEAST_A))
    return coefficients[allowed], sigma[allowed]
