"""Beta regressions of past survival, which pick the covariates worth a full fit."""

import warnings
from dataclasses import dataclass
from itertools import combinations
from math import comb

import numpy as np
from scipy import special

from runsize.arrays import Floats
from runsize.facts.kinds.forms import TERMS_ADDED, WITHOUT_COVARIATES
from runsize.facts.worded import worded
from runsize.schema.fit import Candidate

MOST_FORMS = 130
COHORTS_PER_TERM = 4
MOST_SHOWN = 10


@dataclass(frozen=True)
class Screening:
    """Lowest AICc first."""

    forms: tuple[tuple[str, ...], ...] = ()
    aicc: tuple[float, ...] = ()

    @property
    def best(self) -> tuple[str, ...]:
        return self.forms[0] if self.forms else ()

    def table(self) -> tuple[Candidate, ...]:
        support = np.exp((min(self.aicc, default=0) - np.array(self.aicc)) / 2)
        return tuple(
            Candidate(
                **worded(form=TERMS_ADDED(terms=form) if form else WITHOUT_COVARIATES()),
                parameters=len(form) + 2,
                aicc=self.aicc[i],
                weight=support[i] / support.sum(),
                point=None,
            )
            for i, form in enumerate(self.forms[:MOST_SHOWN])
        )


def screen(survival: Floats, covariates: Floats, names: list[str]) -> Screening:
    """Every set of covariates, up to the size that the cohorts and our patience allow."""
    most = min(len(names), len(survival) // COHORTS_PER_TERM - 1)
    while most > 1 and sum(comb(len(names), size) for size in range(most + 1)) > MOST_FORMS:
        most -= 1
    if most < 1:
        return Screening()
    forms = [form for size in range(most + 1) for form in combinations(range(len(names)), size)]
    scores = np.array([_aicc(survival, covariates[:, form]) for form in forms])
    order = np.argsort(scores, kind="stable")[: np.isfinite(scores).sum()]
    return Screening(
        tuple(tuple(names[column] for column in forms[i]) for i in order),
        tuple(scores[order].tolist()),
    )


def _aicc(survival: Floats, covariates: Floats) -> float:
    from statsmodels.othermod.betareg import BetaModel

    n, k = len(survival), covariates.shape[1] + 2
    design = np.column_stack([np.ones(n), covariates])
    if np.linalg.matrix_rank(design, tol=1e-6) < k - 1:
        return np.nan
    mean = survival.mean()
    start = np.zeros(k)
    start[0] = special.logit(mean)
    start[-1] = np.log(mean * (1 - mean) / max(survival.var(), 1e-8 * mean**2))
    with warnings.catch_warnings(action="ignore"):
        fit = BetaModel(survival, design).fit(start_params=start, disp=False, skip_hessian=True)
    return -2 * fit.llf + 2 * k * n / (n - k - 1)
