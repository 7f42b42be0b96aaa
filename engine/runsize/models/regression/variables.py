"""Gathering a regression's variables from a stock, on years that all of them share."""

from dataclasses import dataclass, field

import numpy as np

from runsize.arrays import Floats, Integers, Mask
from runsize.facts.fact import Fact, Words
from runsize.facts.kinds.fit_notes import VARIABLE_LEFT_OUT, YEARS_LEFT_OUT
from runsize.facts.kinds.forms import AN_AGE, POOLED_AGES
from runsize.facts.kinds.reasons import (
    FEW_SHARED_YEARS,
    NAMES_AND_REASON,
    NEEDS_AGES_OR_COVARIATES,
    NEVER_VARIES,
    NO_USABLE_COVARIATE,
    NO_VALUE_TO_FORECAST,
    OFTEN_MISSING,
)
from runsize.models.base import Unsuitable
from runsize.models.broods import SiblingModel, younger_ages, younger_siblings
from runsize.models.predictors import covariate_names
from runsize.models.regression.design import SPARE_YEARS, Covariate, Design, Siblings
from runsize.models.scale import Scale
from runsize.stock.age import Age
from runsize.stock.notes import Note
from runsize.stock.stock import Stock

MOST_MISSING = 0.25
MOST_LOST = 0.5
"""The share of years that the gaps of all the variables together may cost."""


def sibling_design(
    model: SiblingModel,
    past: Stock,
    age: Age,
    *,
    intercept: bool,
    log: bool,
    pool: int = 1,
    covariates: bool | str = False,
) -> Design:
    """The younger sibling and, with `covariates`, the further ages and covariates to try."""
    needed = intercept + 1 + SPARE_YEARS
    rows, counts, nearest = model.pairs(past, age, needed, pool)
    ages = younger_ages(past, age)
    name = _pooled_name(ages[:pool])
    if not covariates:
        siblings = Siblings(name, nearest, Scale.of(nearest, log))
        return Design(past.years[rows], counts, intercept, (siblings,))
    shared = _SharedYears(past, rows, needed)
    found = shared.covariates(age, covariates)
    fish: dict[Words, Floats] = {name: nearest}
    for further, series in zip(ages[pool:], younger_siblings(past, age)[pool:], strict=True):
        if not shared.admit(AN_AGE(age=further.label), shared.cut(series)):
            break
        fish[AN_AGE(age=further.label)] = shared.cut(series)
    return shared.design(counts, intercept, fish, found, log)


def covariate_design(model: SiblingModel, past: Stock, age: Age, asked: bool | str) -> Design:
    """For a stock without ages: an intercept, and the covariates to try."""
    if not past.covariates:
        raise Unsuitable(NEEDS_AGES_OR_COVARIATES())
    needed = 2 * SPARE_YEARS
    rows = model.usable(np.isfinite(past.series(age)), needed)
    shared = _SharedYears(past, rows, needed)
    design = shared.design(past.series(age)[rows], True, {}, shared.covariates(age, asked), False)
    if not design.covariates:
        raise Unsuitable(NO_USABLE_COVARIATE(reasons=shared.reasons()))
    return design


def _pooled_name(ages: list[Age]) -> Fact:
    labels = "+".join(age.label for age in ages[::-1])
    return AN_AGE(age=labels) if len(ages) == 1 else POOLED_AGES(ages=labels)


@dataclass
class _SharedYears:
    """AICc can compare forms only on the same years, so one variable's gap is a gap for all."""

    past: Stock
    rows: Integers
    needed: int
    left_out: dict[Fact, list[Words]] = field(default_factory=dict)
    """Names of variables, by the reason."""

    def __post_init__(self) -> None:
        self.known: Mask = np.ones(len(self.rows) + 1, dtype=bool)

    def cut(self, series: Floats) -> Floats:
        return np.append(series[self.rows], series[-1])

    def covariates(self, age: Age, asked: bool | str) -> dict[str, Floats]:
        """Those that can be used. The most complete have first claim on the years."""
        found = {
            name: self.cut(self.past.covariates[name][:, self.past.column(age)])
            for name in covariate_names(self.past, asked)
        }
        for name in sorted(found, key=lambda name: np.isnan(found[name]).sum()):
            if not self.admit(name, found[name]):
                del found[name]
        return found

    def admit(self, name: Words, series: Floats) -> bool:
        known = np.isfinite(series)
        shared = self.known & known
        if not known[-1]:
            reason = NO_VALUE_TO_FORECAST(year=self.past.year)
        elif len(known) - known.sum() > MOST_MISSING * len(self.rows):
            reason = OFTEN_MISSING()
        elif shared.sum() - 1 < max(self.needed, (1 - MOST_LOST) * len(self.rows)):
            reason = FEW_SHARED_YEARS()
        elif self._varies(name, series[shared]):
            self.known = shared
            return True
        else:
            return False
        self.left_out.setdefault(reason, []).append(name)
        return False

    def _varies(self, name: Words, series: Floats) -> bool:
        if (series[:-1] == series[0]).all():
            self.left_out.setdefault(NEVER_VARIES(), []).append(name)
            return False
        return True

    def design(
        self,
        counts: Floats,
        intercept: bool,
        fish: dict[Words, Floats],
        covariates: dict[str, Floats],
        log: bool,
    ) -> Design:
        known = self.known
        siblings = [Siblings(n, s[known], Scale.of(s[known], log)) for n, s in fish.items()]
        kept = [Covariate(n, s[known]) for n, s in covariates.items() if self._varies(n, s[known])]
        years = self.past.years[self.rows]
        notes = self._notes(years[~known[:-1]].tolist())
        return Design(
            years[known[:-1]], counts[known[:-1]], intercept, tuple(siblings), tuple(kept), notes
        )

    def reasons(self) -> list[Fact]:
        return [NAMES_AND_REASON(names=names, reason=why) for why, names in self.left_out.items()]

    def _notes(self, lost_years: list[int]) -> tuple[Note, ...]:
        notes = []
        if self.left_out:
            notes.append(Note.of(VARIABLE_LEFT_OUT(reasons=self.reasons())))
        if lost_years:
            notes.append(Note.of(YEARS_LEFT_OUT(years=lost_years)))
        return tuple(notes)
