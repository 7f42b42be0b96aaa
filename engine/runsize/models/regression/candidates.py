"""The forms that a regression may take, and the choice among them by AICc.

Source: Vélez-Espino et al. 2019, section 2.3.4 and Table 2.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.facts.worded import worded
from runsize.models.regression.design import ONE, SPARE_YEARS, Design, columns_of
from runsize.models.regression.family import Family
from runsize.schema.fit import Candidate

MOST_COVARIATES = 3
MOST_SEARCHED = 20
YEARS_PER_COEFFICIENT = 3
MOST_SHOWN = 10


@dataclass(frozen=True)
class Forms:
    terms: Integers
    """Every term that some form has."""
    groups: tuple[Integers, ...]
    """For each size of form, smallest first, a row of term numbers for each form."""

    def __len__(self) -> int:
        return sum(len(group) for group in self.groups)

    def __getitem__(self, number: int) -> Integers:
        for group in self.groups:
            if number < len(group):
                return self.terms[group[number]]
            number -= len(group)
        raise IndexError(number)


@dataclass(frozen=True)
class Search:
    """Each form's score and forecast. A form that could not be fitted scores infinity."""

    forms: Forms
    aicc: Floats
    points: Floats

    @property
    def best(self) -> int:
        return int(self.aicc.argmin())

    @property
    def point(self) -> float:
        return float(self.points[self.best])

    @property
    def tried(self) -> int:
        return int(np.isfinite(self.aicc).sum())

    def table(self, design: Design) -> tuple[Candidate, ...]:
        support = np.exp((self.aicc.min() - self.aicc) / 2)
        return tuple(
            Candidate(
                **worded(form=design.form_name(self.forms[i])),
                parameters=len(self.forms[i]),
                aicc=self.aicc[i],
                weight=support[i] / support.sum(),
                point=self.points[i],
            )
            for i in self.aicc.argsort(kind="stable")[: min(self.tried, MOST_SHOWN)]
        )


def search(design: Design, family: Family, values: Floats, counts: Floats) -> Search:
    """Fits every form to the design's own values and counts, or to a replicate of them."""
    first, covariates = len(design.siblings), len(design.covariates)
    most = min(len(counts) // YEARS_PER_COEFFICIENT, len(counts) - SPARE_YEARS)
    forms = _forms(design.intercept, first, min(covariates, MOST_SEARCHED), most)
    if covariates > MOST_SEARCHED:
        kept = np.concatenate([np.arange(first), _screened(design, family, values, counts), [ONE]])
        forms = Forms(kept[forms.terms], forms.groups)
    return _fitted(forms, family, values, counts)


def simplest_form(design: Design) -> Integers:
    return _forms(design.intercept, min(len(design.siblings), 1), 0, 0)[0]


def _screened(design: Design, family: Family, values: Floats, counts: Floats) -> Integers:
    """The covariates that do best when each alone is added to the simplest form."""
    base = simplest_form(design)
    numbers = np.arange(len(design.siblings), len(design.variables))
    terms = np.vstack([base, np.column_stack([numbers, np.full_like(numbers, ONE)])])
    each = np.array([[*range(len(base)), added] for added in range(len(base), len(terms))])
    aicc = _fitted(Forms(terms, (each,)), family, values, counts).aicc
    return np.sort(numbers[aicc.argsort(kind="stable")[:MOST_SEARCHED]])


def _fitted(forms: Forms, family: Family, values: Floats, counts: Floats) -> Search:
    columns = columns_of(values, forms.terms)
    scores, forecasts = [], []
    for group in forms.groups:
        solution = family.solve_forms(columns[:, :-1], counts, group)
        linear = (solution.coefficients * columns[group, -1]).sum(axis=-1)
        scores.append(family.aicc(solution, len(counts)))
        forecasts.append(family.forecast(linear, solution, len(counts)))
    aicc, points = np.concatenate(scores), np.concatenate(forecasts)
    return Search(forms, np.where(np.isfinite(aicc + points), aicc, np.inf), points)


@lru_cache(maxsize=256)
def _forms(intercept: bool, siblings: int, covariates: int, most: int) -> Forms:
    """The simplest form, and all others of at most `most` coefficients."""
    numbers: dict[tuple[int, int], int] = {}
    by_size: dict[int, list[list[int]]] = {}
    additions = _covariate_terms(range(siblings, siblings + covariates))
    for ages in range(min(siblings, 1), siblings + 1):
        base = [(ONE, ONE)] * intercept + [(age, ONE) for age in range(ages)]
        for added in additions:
            if len(base) + len(added) <= most or not by_size:
                form = [numbers.setdefault(term, len(numbers)) for term in base + added]
                by_size.setdefault(len(form), []).append(form)
    return Forms(np.array(list(numbers)), tuple(np.array(by_size[k]) for k in sorted(by_size)))


def _covariate_terms(covariates: range) -> list[list[tuple[int, int]]]:
    """Each set of covariates, without and then with all of its pairwise interactions."""
    additions = []
    for size in range(MOST_COVARIATES + 1):
        for chosen in combinations(covariates, size):
            additions.append(plain := [(covariate, ONE) for covariate in chosen])
            if size > 1:
                additions.append(plain + list(combinations(chosen, 2)))
    return additions
