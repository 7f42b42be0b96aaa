"""What a result keeps of the smolt-survival model, with its record of past forecasts."""

from collections.abc import Mapping

import numpy as np

from runsize.facts.fact import Fact
from runsize.facts.kinds.posteriors import (
    ONE_YEAR_AHEAD,
    RUN_IN,
    TWO_YEAR_SUM,
    TWO_YEARS_AHEAD,
    YEARS_TOGETHER,
)
from runsize.models.base import Fits
from runsize.models.sampling.inference import inference_behind, inferences_behind
from runsize.models.sampling.summaries import past_outlooks
from runsize.models.smolt_survival.inference import SurvivalInference
from runsize.schema.fit import Curve
from runsize.schema.posterior import PastOutlooks, Posterior, SurvivalFindings


def posterior(fits: Fits, earlier: Mapping[int, Fits]) -> Posterior | None:
    now = inference_behind(fits, SurvivalInference)
    if not now:
        return None
    year, hindcasts = now.past.year, inferences_behind(earlier, SurvivalInference)
    first, second = now.total_ahead(0), now.total_ahead(1)
    return Posterior(
        parameters=now.parameters(),
        outlooks=(
            now.outlook(RUN_IN(year=year), first, year),
            now.outlook(RUN_IN(year=year + 1), second, year + 1),
            now.outlook(
                YEARS_TOGETHER(first=year, second=year + 1), first + second, year + 1, runs=2
            ),
        ),
        past=(
            *_record(ONE_YEAR_AHEAD(), 0, now, hindcasts),
            *_record(TWO_YEARS_AHEAD(), 1, now, hindcasts),
            *_running_sums(now.cohorts.runs, hindcasts),
        ),
        convergence=now.convergence_with(hindcasts),
        survival=_findings(now),
    )


def _findings(now: SurvivalInference) -> SurvivalFindings:
    fates, cohorts = now.fates, now.cohorts
    next_smolts = np.append(fates.smolts, np.nan)[cohorts.due + 1]
    return SurvivalFindings(
        smolt_name=fates.smolt_name,
        covariates=now.names,
        survival_ar=bool(now.switches.survival_ar),
        ages_ar=bool(now.switches.ages_ar),
        cohort_year=cohorts.dated_by,
        observed=Curve(x=cohorts.years[fates.counted].tolist(), y=fates.survival.tolist()),
        expected=now.mean_survival,
        screening=now.screening.table(),
        screened=len(now.screening.forms),
        dic=now.dic,
        unknown_smolt_ages=tuple(
            now.past.ages[c].label for c in cohorts.targets if np.isnan(next_smolts[c])
        ),
    )


def _record(
    label: Fact, ahead: int, now: SurvivalInference, hindcasts: Mapping[int, SurvivalInference]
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
    return past_outlooks(TWO_YEAR_SUM(), draws, sums)
