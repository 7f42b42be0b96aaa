"""The smolt-survival model's options, and its record of past forecasts."""

from collections.abc import Mapping
from typing import ClassVar, Literal

import numpy as np

from runsize.data.stock import Stock
from runsize.models.base import Fits, Sampling, Unsuitable
from runsize.models.cohorts import standardised, varies
from runsize.models.predictors import JUVENILES, CovariateChoice, covariate_names, predictor_name
from runsize.models.sampling.inference import (
    BayesianModel,
    Inference,
    inference_behind,
    inferences_behind,
)
from runsize.models.sampling.preparation import require_sampler
from runsize.models.sampling.summaries import past_outlooks
from runsize.models.smolt_survival.fates import Fates, smolt_cohorts
from runsize.models.smolt_survival.inference import SurvivalInference
from runsize.models.smolt_survival.process import Switches
from runsize.models.smolt_survival.screening import Screening, screen
from runsize.notes import Note
from runsize.result.posterior import PastOutlooks, Posterior

FEWEST_COHORTS = 4


class SmoltSurvival(BayesianModel):
    """A cohort's returns at each age and its deaths are a multinomial draw of its smolts.
    Survival is beta, with a mean that is logit-linear in covariates, and the ages' shares are
    Dirichlet. Either may follow the cohort before. Ages yet to return are pooled with deaths.

    Needs a `Pred_` column of smolts, and NumPyro.

    Source: Buhle, Zabel and Scheuerell, equations 1 to 5.
    """

    name: ClassVar[str] = "smolt-survival"
    summary: ClassVar[str] = (
        "Follows each cohort of smolts through its survival at sea and its ages of return."
    )
    costly: ClassVar[bool] = True

    predictor: str | None = None
    """The Pred_ column of smolts, if its name does not say that it is smolts or releases."""
    covariates: CovariateChoice = True
    """The set with the lowest AICc in a beta regression, `none`, or a list such as `PDO+SST`."""
    ar: Literal["both", "survival", "ages", "none"] = "both"
    """Which of survival and the ages' shares follow the cohort before, by an AR(1) term."""

    def label(self) -> str:
        covariates = "" if self.covariates is True else self.covariates or "no covariates"
        ar = {"both": "", "none": "no AR"}.get(self.ar, f"AR in {self.ar}")
        return ", ".join(filter(None, ["Smolt survival", self.predictor, covariates, ar]))

    def infer(self, past: Stock, sampling: Sampling) -> Inference:
        name = predictor_name(past, self.predictor, JUVENILES)
        cohorts = smolt_cohorts(past, name)
        smolts = cohorts.value(past.predictors[name])
        known = cohorts.complete & (smolts > 0)
        counted = self.usable(known, FEWEST_COHORTS, f"complete cohorts with a value of {name}")
        fates = Fates(cohorts, name, smolts, counted)
        fates.check()
        require_sampler()
        names, screening, notes = self._covariates(fates)
        switches = Switches(
            survival_ar=float(self.ar in ("both", "survival")),
            ages_ar=float(self.ar in ("both", "ages") and len(past.ages) > 1),
            ages=(np.arange(len(past.ages)) != cohorts.shares.argmax()).astype(float),
        )
        return SurvivalInference(fates, names, switches, screening, notes, sampling)

    def _covariates(self, fates: Fates) -> tuple[tuple[str, ...], Screening, list[Note]]:
        cohorts, past = fates.cohorts, fates.cohorts.past
        asked = covariate_names(past, self.covariates)
        if self.covariates is not True:
            for name in asked:
                if not varies(cohorts.value(past.covariates[name])[fates.counted]):
                    raise Unsuitable(f"{name} is unknown or the same in nearly every cohort")
            return tuple(asked), Screening(), []
        pool, notes = cohorts.serviceable(asked, fates.counted, [cohorts.leading])
        values = cohorts.values([past.covariates[name] for name in pool])[fates.counted]
        whole = np.flatnonzero(np.isfinite(values).all(axis=1))
        screening = screen(fates.survival[whole], standardised(values, whole)[whole], pool)
        return screening.best, screening, notes

    def posterior(
        self, past: Stock, fits: Fits, sampling: Sampling, earlier: Mapping[int, Fits]
    ) -> Posterior | None:
        now = inference_behind(fits, SurvivalInference)
        if not now:
            return None
        year, hindcasts = past.year, inferences_behind(earlier, SurvivalInference)
        first, second = now.total_ahead(0), now.total_ahead(1)
        return Posterior(
            parameters=now.parameters(),
            outlooks=(
                now.outlook(f"Run in {year}", first, year),
                now.outlook(f"Run in {year + 1}", second, year + 1),
                now.outlook(f"{year} and {year + 1} together", first + second, year + 1, runs=2),
            ),
            past=(
                *_record("One year ahead", 0, now, hindcasts),
                *_record("Two years ahead", 1, now, hindcasts),
                *_running_sums(now.cohorts.runs, hindcasts),
            ),
            convergence=now.convergence_with(hindcasts),
            survival=now.findings(),
        )


def _record(
    label: str, ahead: int, now: SurvivalInference, hindcasts: Mapping[int, SurvivalInference]
) -> tuple[PastOutlooks, ...]:
    past, runs = now.past, now.cohorts.runs
    counts = np.where([age in past.targets for age in past.ages], past.counts, np.nan)
    judged = {year + ahead: each for year, each in hindcasts.items() if year + ahead in runs}
    deviances = {
        year: each.projection.deviance(ahead, counts[year - past.first_year])
        for year, each in judged.items()
    }
    draws = {year: each.total_ahead(ahead) for year, each in judged.items()}
    return past_outlooks(label, draws, runs, deviances)


def _running_sums(
    runs: Mapping[int, float], hindcasts: Mapping[int, SurvivalInference]
) -> tuple[PastOutlooks, ...]:
    draws = {year + 1: each.total + each.total_ahead(1) for year, each in hindcasts.items()}
    sums = {year: run + runs[year - 1] for year, run in runs.items() if year - 1 in runs}
    return past_outlooks("Two-year sum", draws, sums)
