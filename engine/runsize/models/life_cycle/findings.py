"""What a result keeps of the life-cycle model, with its trials of other covariates and priors."""

from collections.abc import Mapping
from itertools import product

import numpy as np

from runsize.facts.kinds.posteriors import ONE_YEAR_AHEAD, PRIORS_AS_USED, STOCKS_TOGETHER
from runsize.models.base import Fits, Unsuitable
from runsize.models.life_cycle.basin import Pair
from runsize.models.life_cycle.inference import LifeCycleInference
from runsize.models.life_cycle.priors import Priors
from runsize.models.sampling.inference import inference_behind, inferences_behind
from runsize.models.sampling.summaries import past_outlooks
from runsize.schema.posterior import CovariatePair, LifeCycleFindings, Outlook, Posterior

MOST_FRESHWATER, MOST_MARINE = 2, 3


def posterior(fits: Fits, earlier: Mapping[int, Fits], compare: int) -> Posterior | None:
    """The pairs of covariates are compared on the last `compare` hindcasts."""
    now = inference_behind(fits, LifeCycleInference)
    if not now:
        return None
    hindcasts = inferences_behind(earlier, LifeCycleInference)
    years = [year for year in hindcasts if now.cohorts.runs.get(year)]
    compared = {year: hindcasts[year] for year in years[max(len(years) - compare, 0) :]}
    draws = {year: each.total for year, each in hindcasts.items()}
    return Posterior(
        parameters=now.parameters(),
        outlooks=_outlooks(now),
        past=past_outlooks(ONE_YEAR_AHEAD(), draws, now.cohorts.runs),
        convergence=now.convergence_with(hindcasts),
        life_cycle=_findings(now, compared),
    )


def _outlooks(now: LifeCycleInference) -> tuple[Outlook, ...]:
    own, year = now.past.name, now.past.year
    names = sorted(now.totals, key=lambda name: name != own)
    outlooks = [now.outlook(name, now.totals[name], year, int(name == own)) for name in names]
    if len(outlooks) > 1:
        together = np.sum(list(now.totals.values()), axis=0)
        outlooks.append(now.outlook(STOCKS_TOGETHER(), together, year, runs=0))
    return tuple(outlooks)


def _findings(
    now: LifeCycleInference, compared: Mapping[int, LifeCycleInference]
) -> LifeCycleFindings:
    pairs = _compare_pairs(now, compared)
    trials = {PRIORS_AS_USED(): now.assumed, **now.assumed.alternatives()}
    return LifeCycleFindings(
        stocks=tuple(population.stock.name for population in now.basin.populations),
        freshwater=now.pair.freshwater,
        marine=now.pair.marine,
        marine_survival=now.marine_survival,
        pairs=pairs,
        compared_years=tuple(compared) if pairs else (),
        priors=tuple(_refit(now, now.pair, each).trial(label) for label, each in trials.items()),
    )


def _refit(like: LifeCycleInference, pair: Pair, priors: Priors) -> LifeCycleInference:
    if (pair, priors) == (like.pair, like.assumed):
        return like
    return LifeCycleInference(like.basin, pair, priors, like.sampling, brief=True)


def _compare_pairs(
    now: LifeCycleInference, hindcasts: Mapping[int, LifeCycleInference]
) -> tuple[CovariatePair, ...]:
    freshwater, marine = now.basin.candidates()
    pairs = product([*freshwater[:MOST_FRESHWATER], None], [*marine[:MOST_MARINE], None])
    tried = list(dict.fromkeys([now.pair, *(Pair(*names) for names in pairs)]))
    if not hindcasts or len(tried) == 1:
        return ()
    runs = np.array([now.cohorts.runs[year] for year in hindcasts])
    scored = []
    for pair in tried:
        try:
            fits = [_refit(each, pair, now.assumed) for each in (*hindcasts.values(), now)]
        except Unsuitable:  # The covariate's record is too short for the earliest of the years.
            continue
        *past, run = (each.median for each in fits)
        scored.append(
            CovariatePair(
                freshwater=pair.freshwater,
                marine=pair.marine,
                mape=np.mean(np.abs(past / runs - 1)),
                run=run,
                converged=all(each.convergence.roughly_reached for each in fits),
            )
        )
    return tuple(sorted(scored, key=lambda pair: pair.mape))
