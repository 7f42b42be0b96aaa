"""The life-cycle model's options, and its trials of other covariates and priors."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from typing import ClassVar

import numpy as np
from pydantic import Field

from runsize.data.stock import Stock
from runsize.models.base import Fits, Sampling, Unsuitable
from runsize.models.life_cycle.basin import Basin, Pair, Population
from runsize.models.life_cycle.inference import LifeCycleInference
from runsize.models.life_cycle.priors import Priors
from runsize.models.predictors import CovariateChoice, covariate_names
from runsize.models.sampling.inference import (
    BayesianModel,
    inference_behind,
    inferences_behind,
)
from runsize.models.sampling.preparation import require_sampler
from runsize.models.sampling.summaries import past_outlooks
from runsize.models.spawned_broods import spawned_broods
from runsize.notes import Note
from runsize.result.posterior import CovariatePair, LifeCycleFindings, Posterior

FEWEST_BROODS = 4
MOST_FRESHWATER, MOST_MARINE = 2, 3


class LifeCycle(BayesianModel):
    """Recruits = spawners × fecundity × freshwater survival × marine survival × life-history
    share, with lognormal error. Each survival is logit-linear in a covariate, and marine survival
    has a year effect that the file's stocks share.

    Needs European ages, a `Pred_` column of spawners, and NumPyro.

    Source: Columbia Basin Research's abstract for its 2026 Columbia River sockeye forecast.
    """

    name: ClassVar[str] = "life-cycle"
    summary: ClassVar[str] = (
        "Takes each brood from spawners to eggs, smolts and adults, with the ocean's good and "
        "bad years shared among the file's stocks."
    )
    costly: ClassVar[bool] = True
    joint: ClassVar[bool] = True

    predictor: str | None = None
    """The Pred_ column of spawners, if its name has neither "spawn" nor "escape" in it."""
    freshwater: CovariateChoice = True
    """The covariate of freshwater survival, or `none`. By default, the first that goes by brood."""
    marine: CovariateChoice = True
    """The covariate of marine survival, or `none`. By default, the first by year of ocean entry."""
    fecundity: float = Field(default=1500, gt=0, le=1e5)
    """The prior's centre for eggs per spawner, counting both sexes."""
    freshwater_survival: float = Field(default=0.03, gt=0, lt=1)
    """The prior's centre for survival from egg to smolt."""
    marine_survival: float = Field(default=0.06, gt=0, lt=1)
    """The prior's centre for survival from smolt to adult."""
    compare: int = Field(default=5, ge=0, le=30)
    """Compare the pairs of covariates on the last N hindcasts. 0 saves the time."""

    def label(self) -> str:
        chosen = (("freshwater", self.freshwater), ("marine", self.marine))
        named = [name or f"no {kind} covariate" for kind, name in chosen if name is not True]
        return ", ".join(["Life cycle", *map(str, named)])

    def infer(self, past: Stock, sampling: Sampling) -> LifeCycleInference:
        basin = self._basin(past)
        if all(basin.own.refusal(column) for column in basin.own.broods.targets):
            raise Unsuitable(f"it has no value of {basin.own.spawner_name} for {past.year}")
        freshwater, marine = basin.candidates()
        pair = Pair(_chosen(past, self.freshwater, freshwater), _chosen(past, self.marine, marine))
        require_sampler()
        priors = Priors(self.fecundity, self.freshwater_survival, self.marine_survival)
        return LifeCycleInference(basin, pair, priors, sampling)

    def _basin(self, past: Stock) -> Basin:
        populations, notes = [own := self._population(past)], []
        for other in past.companions:
            excluded = tuple(age for age in other.ages if age in past.excluded)
            try:
                if (other.species, other.measure) != (past.species, past.measure):
                    raise Unsuitable("its species or measure is different")
                populations.append(self._population(replace(other, excluded=excluded)))
            except Unsuitable as reason:
                text = f"The model leaves out {other.name}, because {reason}."
                notes.append(Note(kind="stock-left-out", text=text))
        return Basin(tuple(sorted(populations, key=lambda p: p.stock.name)), own, tuple(notes))

    def _population(self, past: Stock) -> Population:
        if not all(age.winters for age in past.ages) or not past.targets:
            raise Unsuitable("it needs European ages, such as 1.2, to tell when fish went to sea")
        broods, name, spawners, _, rows = spawned_broods(self, past, self.predictor, FEWEST_BROODS)
        return Population(broods, name, spawners, rows)

    def posterior(
        self, past: Stock, fits: Fits, sampling: Sampling, earlier: Mapping[int, Fits]
    ) -> Posterior | None:
        now = inference_behind(fits, LifeCycleInference)
        if not now:
            return None
        hindcasts = inferences_behind(earlier, LifeCycleInference)
        names = sorted(now.totals, key=lambda name: name != past.name)
        outlooks = [
            now.outlook(name, now.totals[name], past.year, int(name == past.name)) for name in names
        ]
        if len(outlooks) > 1:
            outlooks.append(now.outlook("Together", now.joint_total, past.year, runs=0))
        years = [year for year in hindcasts if now.cohorts.runs.get(year)]
        compared = {year: hindcasts[year] for year in years[max(len(years) - self.compare, 0) :]}
        pairs = _compare_pairs(now, compared)
        trials = [
            _refit(now, now.pair, priors).trial(label)
            for label, priors in now.assumed.alternatives().items()
        ]
        draws = {year: each.total for year, each in hindcasts.items()}
        return Posterior(
            parameters=now.parameters(),
            outlooks=tuple(outlooks),
            past=past_outlooks("One year ahead", draws, now.cohorts.runs),
            convergence=now.convergence_with(hindcasts),
            life_cycle=LifeCycleFindings(
                stocks=tuple(population.stock.name for population in now.basin.populations),
                freshwater=now.pair.freshwater,
                marine=now.pair.marine,
                marine_survival=now.marine_survival,
                pairs=pairs,
                compared_years=tuple(compared) if pairs else (),
                priors=(now.trial("As used"), *trials),
            ),
        )


def _chosen(past: Stock, asked: bool | str, candidates: list[str]) -> str | None:
    names = candidates[:1] if asked is True else covariate_names(past, asked)
    if len(names) > 1:
        raise Unsuitable(f"each survival takes one covariate, and '{asked}' names several")
    return names[0] if names else None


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
