"""One past's fit of the life-cycle model, and the runs that it predicts for every stock."""

from functools import cached_property

import numpy as np
from scipy import special

from runsize.arrays import Floats
from runsize.facts.fact import Fact
from runsize.facts.kinds.forms import LIFE_CYCLE_ON, THE_RECRUITS
from runsize.facts.kinds.posteriors import (
    BROOD_ERROR_SPREAD,
    FRESHWATER_EFFECT,
    LOG_FECUNDITY,
    LOGIT_FRESHWATER,
    LOGIT_FRESHWATER_OF,
    LOGIT_MARINE,
    MARINE_EFFECT,
    YEAR_EFFECT_SPREAD,
)
from runsize.facts.kinds.reasons import NO_VALUE_FOR, SEVERAL_COVARIATES
from runsize.facts.worded import worded
from runsize.models.base import Sampling, Unsuitable
from runsize.models.extrapolation import extrapolation_notes
from runsize.models.life_cycle import priors
from runsize.models.life_cycle.basin import Basin, Pair, read_basin
from runsize.models.life_cycle.model import LifeCycle
from runsize.models.predictors import covariate_names
from runsize.models.sampling.inference import SampledInference
from runsize.models.sampling.preparation import require_sampler
from runsize.models.sampling.summaries import band, sampled_parameter
from runsize.models.scale import offset_notes
from runsize.schema.posterior import Parameter, PriorTrial
from runsize.stock.notes import Note
from runsize.stock.stock import Stock

FUTURES_PER_DRAW = 4


def infer(model: LifeCycle, past: Stock, sampling: Sampling) -> "LifeCycleInference":
    basin = read_basin(model, past)
    if all(basin.own.refusal(column) for column in basin.own.broods.targets):
        raise Unsuitable(NO_VALUE_FOR(name=basin.own.spawner_name, year=past.year))
    freshwater, marine = basin.candidates()
    pair = Pair(_chosen(past, model.freshwater, freshwater), _chosen(past, model.marine, marine))
    require_sampler()
    assumed = priors.Priors(model.fecundity, model.freshwater_survival, model.marine_survival)
    return LifeCycleInference(basin, pair, assumed, sampling)


def _chosen(past: Stock, asked: bool | str, candidates: list[str]) -> str | None:
    names = candidates[:1] if asked is True else covariate_names(past, asked)
    if len(names) > 1:
        raise Unsuitable(SEVERAL_COVARIATES(asked=asked))
    return names[0] if names else None


class LifeCycleInference(SampledInference):
    def __init__(
        self,
        basin: Basin,
        pair: Pair,
        assumed: priors.Priors,
        sampling: Sampling,
        brief: bool = False,
    ) -> None:
        from runsize.models.life_cycle.density import sample_posterior

        super().__init__(basin.own.broods, sampling)
        self.basin, self.pair, self.assumed = basin, pair, assumed
        chains = sample_posterior(basin, pair, assumed, self.rng, brief)
        self.chains, self.convergence = chains.parameters, chains.convergence
        years = basin.entry_years
        self.marine_survival = band(years, chains.derived.marine_survival[:, : len(years)])
        self.number = basin.populations.index(basin.own)

        parameters, draw = chains.repeated(FUTURES_PER_DRAW)
        ends = np.cumsum([len(population.evidence) for population in basin.populations])
        self.runs_by_stock = [
            self._predict(number, parameters, draw.marine_survival, residuals)
            for number, residuals in enumerate(np.split(draw.residuals, ends, axis=1)[:-1])
        ]
        self.runs = self.runs_by_stock[self.number]

    def _predict(self, number: int, p: Floats, marine: Floats, residuals: Floats) -> Floats:
        population, rng = self.basin.populations[number], self.rng
        broods, entries = population.broods, self.basin.entry_columns(population)
        evidence = {each.row: (i, each.variance) for i, each in enumerate(population.evidence)}
        variance = np.exp(2 * p[:, priors.BROOD_SPREAD])
        # A new brood's shares stray from the recent mean as a past brood's did from the whole.
        strays = broods.compositions / np.maximum(broods.compositions.mean(axis=0), 1e-12)
        runs = np.empty((len(p), len(broods.due)))
        for row in np.unique(broods.due).tolist():
            error = np.sqrt(variance) * rng.standard_normal(len(p))
            if row in evidence:
                place, share_variance = evidence[row]
                learned = variance / (variance + share_variance)
                error = learned * residuals[:, place] + np.sqrt(1 - learned) * error
            shares = np.minimum(population.shares * rng.choice(strays, len(p)), 1)
            ages = broods.due == row
            smolts = self._smolts(number, p, row) * np.exp(error)
            recruits = population.without_offset(smolts[:, None] * marine[:, entries[row, ages]])
            runs[:, ages] = recruits * shares[:, ages]
        return runs

    def _smolts(self, number: int, p: Floats, row: int) -> Floats:
        covariate = self._freshwater[number][row]
        logit = p[:, priors.FRESHWATER + number] + p[:, priors.FRESHWATER_SLOPE] * covariate
        eggs = self.basin.populations[number].spawners[row] * np.exp(p[:, priors.FECUNDITY])
        return eggs * special.expit(logit)

    @cached_property
    def _freshwater(self) -> list[Floats]:
        return self.basin.freshwater(self.pair.freshwater)

    @cached_property
    def _pooled(self) -> Floats:
        return self.chains.reshape(-1, self.chains.shape[-1])

    @property
    def form(self) -> Fact:
        names = [name for name in (self.pair.freshwater, self.pair.marine) if name]
        return LIFE_CYCLE_ON(terms=[self.basin.own.spawner_name, *names])

    def refusal(self, column: int) -> Unsuitable | None:
        return self.basin.own.refusal(column)

    @cached_property
    def totals(self) -> dict[str, Floats]:
        """Of each stock that has the spawners of every brood that matters."""
        return {
            population.stock.name: np.nansum(runs[:, population.broods.targets], axis=1)
            for population, runs in zip(self.basin.populations, self.runs_by_stock, strict=True)
            if not population.total_refusal()
        }

    def fitted(self) -> Floats:
        own, fitted = self.basin.own, np.full(self.cohorts.counts.shape, np.nan)
        marine = np.array(self.marine_survival.y)[self.basin.entry_columns(own)]
        shares = own.broods.compositions.mean(axis=0)
        for row in own.complete.tolist():
            smolts = np.median(self._smolts(self.number, self._pooled, row))
            fitted[row] = own.without_offset(smolts * marine[row]) * shares
        return fitted

    def notes(self, column: int) -> list[Note]:
        own = self.basin.own
        spawners = own.spawners[np.append(own.complete, own.broods.due[column])]
        notes = extrapolation_notes(own.spawner_name, spawners)
        if column != self.cohorts.leading:
            return notes
        return [
            *notes,
            *offset_notes(own.scale.offset, THE_RECRUITS()),
            *self.basin.notes(self.pair),
        ]

    def parameters(self) -> tuple[Parameter, ...]:
        stocks, pair = self.basin.populations, self.pair
        names = {priors.FECUNDITY: LOG_FECUNDITY()}
        for place, population in enumerate(stocks, priors.FRESHWATER):
            own = LOGIT_FRESHWATER_OF(stock=population.stock.name)
            names[place] = own if len(stocks) > 1 else LOGIT_FRESHWATER()
        if pair.freshwater:
            names[priors.FRESHWATER_SLOPE] = FRESHWATER_EFFECT(covariate=pair.freshwater)
        names[priors.MARINE] = LOGIT_MARINE()
        if pair.marine:
            names[priors.MARINE_SLOPE] = MARINE_EFFECT(covariate=pair.marine)
        names[priors.YEAR_SPREAD] = YEAR_EFFECT_SPREAD()
        names[priors.BROOD_SPREAD] = BROOD_ERROR_SPREAD()
        normals = self.assumed.normals(len(stocks))
        effects = {priors.FRESHWATER_SLOPE: pair.freshwater, priors.MARINE_SLOPE: pair.marine}
        return tuple(
            sampled_parameter(
                name, self.chains[..., i], normals[i].curve(self.chains[..., i]), effects.get(i)
            )
            for i, name in names.items()
        )

    def trial(self, label: Fact) -> PriorTrial:
        medians = np.median(self._pooled, axis=0)
        return PriorTrial(
            **worded(label=label),
            fecundity=np.exp(medians[priors.FECUNDITY]),
            freshwater_survival=special.expit(medians[priors.FRESHWATER + self.number]),
            marine_survival=special.expit(medians[priors.MARINE]),
            run=self.median,
            converged=self.convergence.roughly_reached,
        )
