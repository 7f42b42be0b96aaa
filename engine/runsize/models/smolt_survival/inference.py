"""One past's fit of the smolt-survival model."""

import numpy as np
from scipy import special

from runsize.arrays import Floats
from runsize.facts.fact import Fact
from runsize.facts.kinds.fit_notes import MISSING_SMOLTS, TAKEN_AS_NEIGHBOURS
from runsize.facts.kinds.forms import SURVIVAL_OF, SURVIVAL_OF_ON, WITH_AR
from runsize.facts.kinds.posteriors import (
    AGE_LOG_RATIO,
    AGES_CORRELATION,
    AGES_LOG_PRECISION,
    EFFECT_OF,
    LOGIT_SURVIVAL,
    SURVIVAL_CORRELATION,
    SURVIVAL_LOG_PRECISION,
)
from runsize.facts.kinds.reasons import FLAT_BY_COHORT
from runsize.facts.kinds.titles import IN_AGES, IN_SURVIVAL
from runsize.models.base import Sampling, Unsuitable
from runsize.models.cohorts import standardised, varies
from runsize.models.predictors import covariate_names
from runsize.models.sampling.inference import SampledInference
from runsize.models.sampling.preparation import require_sampler
from runsize.models.sampling.summaries import Normal, band, sampled_parameter
from runsize.models.smolt_survival import process
from runsize.models.smolt_survival.fates import Fates, read_fates
from runsize.models.smolt_survival.model import SmoltSurvival
from runsize.models.smolt_survival.projection import Projector
from runsize.models.smolt_survival.screening import Screening, screen
from runsize.schema.fit import Curve
from runsize.schema.posterior import Parameter
from runsize.stock.notes import Note
from runsize.stock.stock import Stock

FUTURES_PER_DRAW = 3
UNIFORM = Curve(x=(-1, 1), y=(0.5, 0.5))


def infer(model: SmoltSurvival, past: Stock, sampling: Sampling) -> "SurvivalInference":
    fates = read_fates(model, past)
    require_sampler()
    names, screening, notes = _covariates(fates, model.covariates)
    switches = process.Switches(
        survival_ar=float(model.ar in ("both", "survival")),
        ages_ar=float(model.ar in ("both", "ages") and len(past.ages) > 1),
        ages=(np.arange(len(past.ages)) != fates.cohorts.shares.argmax()).astype(float),
    )
    return SurvivalInference(fates, names, switches, screening, notes, sampling)


def _covariates(fates: Fates, choice: bool | str) -> tuple[tuple[str, ...], Screening, list[Note]]:
    cohorts, past = fates.cohorts, fates.cohorts.past
    asked = covariate_names(past, choice)
    if choice is not True:
        for name in asked:
            if not varies(cohorts.value(past.covariates[name])[fates.counted]):
                raise Unsuitable(FLAT_BY_COHORT(name=name))
        return tuple(asked), Screening(), []
    pool, notes = cohorts.serviceable(asked, fates.counted, [cohorts.leading])
    values = cohorts.values([past.covariates[name] for name in pool])[fates.counted]
    whole = np.flatnonzero(np.isfinite(values).all(axis=1))
    screening = screen(fates.survival[whole], standardised(values, whole)[whole], pool)
    return screening.best, screening, notes


class SurvivalInference(SampledInference):
    def __init__(
        self,
        fates: Fates,
        names: tuple[str, ...],
        switches: process.Switches,
        screening: Screening,
        left_out: list[Note],
        sampling: Sampling,
    ) -> None:
        from runsize.models.smolt_survival.density import sample_posterior

        super().__init__(fates.cohorts, sampling)
        self.fates, self.names, self.switches = fates, names, switches
        self.screening, self.left_out = screening, left_out
        values = self.cohorts.values([self.past.covariates[name] for name in names])
        self.covariates = standardised(values, fates.counted)
        chains = sample_posterior(fates, self.covariates, switches, self.rng)
        self.chains, self.convergence = chains.parameters, chains.convergence

        parameters, draw = chains.repeated(FUTURES_PER_DRAW)
        projector = Projector(
            fates, self.covariates, process.process_at(parameters, switches), draw, self.rng
        )
        self.projection = projector.project()
        self.runs = self.projection.runs[0]

        draw, size = chains.derived, len(fates.rows)
        self.mean_survival = band(self.cohorts.years[fates.rows], draw.mean_survival[:, :size])
        self.mean_shares = draw.mean_shares[:, :size].mean(axis=0)
        self.dic = self._dic(draw.log_likelihood)

    @property
    def form(self) -> Fact:
        form = SURVIVAL_OF(smolts=self.fates.smolt_name)
        if self.names:
            form = SURVIVAL_OF_ON(smolts=self.fates.smolt_name, terms=self.names)
        parts = zip((IN_SURVIVAL(), IN_AGES()), self.switches[:2], strict=True)
        ar = [part for part, switch in parts if switch]
        return WITH_AR(form=form, parts=ar) if ar else form

    def total_ahead(self, ahead: int) -> Floats:
        return self.projection.runs[ahead][:, self.cohorts.targets].sum(axis=1)

    def fitted(self) -> Floats:
        rows, fitted = self.fates.rows, np.full(self.cohorts.counts.shape, np.nan)
        fitted[rows] = (self.fates.smolts[rows] * self.mean_survival.y)[:, None] * self.mean_shares
        return fitted

    def notes(self, column: int) -> list[Note]:
        if column != self.cohorts.leading:
            return []
        fates, cohorts = self.fates, self.cohorts
        rows = np.arange(fates.rows[0], len(cohorts.years))

        missing = rows[np.isnan(fates.smolts[rows])]
        return [
            *self.left_out,
            *cohorts.gap_notes(MISSING_SMOLTS, fates.smolt_name, missing, TAKEN_AS_NEIGHBOURS()),
            *(note for name in self.names for note in cohorts.covariate_gap_notes(name, rows)),
        ]

    def _dic(self, log_likelihood: Floats) -> float:
        """Of the counted cohorts, with half the deviance's variance as the penalty."""
        fates, rows = self.fates, self.fates.counted
        outcomes = np.column_stack([fates.counts[rows], (fates.smolts - fates.returns)[rows]])
        ways = special.gammaln(fates.smolts[rows] + 1).sum() - special.gammaln(outcomes + 1).sum()
        deviance = -2 * (log_likelihood + ways)
        return float(deviance.mean() + deviance.var() / 2)

    def parameters(self) -> tuple[Parameter, ...]:
        ages, switches = self.past.ages, self.switches
        reference = ages[int(np.argmin(switches.ages))].label
        first_slope = process.AGE_LOGITS + len(ages)

        def normal(
            name: Fact, place: int, prior: Normal, covariate: str | None = None
        ) -> Parameter:
            chains = self.chains[:, :, place]
            return sampled_parameter(name, chains, prior.curve(chains), covariate)

        def correlation(name: Fact, place: int) -> Parameter:
            return sampled_parameter(name, np.tanh(self.chains[:, :, place]), UNIFORM)

        shown = [normal(LOGIT_SURVIVAL(), process.INTERCEPT, process.INTERCEPT_PRIOR)]
        for place, name in enumerate(self.names, first_slope):
            shown.append(normal(EFFECT_OF(covariate=name), place, process.SLOPE_PRIOR, name))
        prior = process.SURVIVAL_PRECISION_PRIOR
        shown.append(normal(SURVIVAL_LOG_PRECISION(), process.SURVIVAL_PRECISION, prior))
        if switches.survival_ar:
            shown.append(correlation(SURVIVAL_CORRELATION(), process.SURVIVAL_AR))
        for column in np.flatnonzero(switches.ages).tolist():
            ratio = AGE_LOG_RATIO(age=ages[column].label, reference=reference)
            shown.append(normal(ratio, process.AGE_LOGITS + column, process.AGE_LOGIT_PRIOR))
        if len(ages) > 1:
            prior = process.AGE_PRECISION_PRIOR
            shown.append(normal(AGES_LOG_PRECISION(), process.AGE_PRECISION, prior))
        if switches.ages_ar:
            shown.append(correlation(AGES_CORRELATION(), process.AGE_AR))
        return tuple(shown)
