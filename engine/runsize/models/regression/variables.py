"""Gathering a regression's variables from a stock, on years that all of them share."""

from dataclasses import dataclass, field

import numpy as np

from runsize.arrays import Floats, Integers, Mask
from runsize.facts.wording import short_listing, year_spans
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
    fish = {name: nearest}
    for further, series in zip(ages[pool:], younger_siblings(past, age)[pool:], strict=True):
        if not shared.admit(str(further), shared.cut(series)):
            break
        fish[str(further)] = shared.cut(series)
    return shared.design(counts, intercept, fish, found, log)


def covariate_design(model: SiblingModel, past: Stock, age: Age, asked: bool | str) -> Design:
    """For a stock without ages: an intercept, and the covariates to try."""
    if not past.covariates:
        raise Unsuitable("it needs counts by age, or covariates in Cov_ columns")
    needed = 2 * SPARE_YEARS
    rows = model.usable(np.isfinite(past.series(age)), needed)
    shared = _SharedYears(past, rows, needed)
    design = shared.design(past.series(age)[rows], True, {}, shared.covariates(age, asked), False)
    if not design.covariates:
        raise Unsuitable(f"no covariate can be used: {'; '.join(shared.reasons())}")
    return design


def _pooled_name(ages: list[Age]) -> str:
    return str(ages[0]) if len(ages) == 1 else f"ages {'+'.join(a.label for a in ages[::-1])}"


@dataclass
class _SharedYears:
    """AICc can compare forms only on the same years, so one variable's gap is a gap for all."""

    past: Stock
    rows: Integers
    needed: int
    left_out: dict[str, list[str]] = field(default_factory=dict)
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

    def admit(self, name: str, series: Floats) -> bool:
        known = np.isfinite(series)
        shared = self.known & known
        if not known[-1]:
            reason = f"no value for the forecast of {self.past.year}"
        elif len(known) - known.sum() > MOST_MISSING * len(self.rows):
            reason = "missing in over a quarter of the years"
        elif shared.sum() - 1 < max(self.needed, (1 - MOST_LOST) * len(self.rows)):
            reason = "too few years in common with the other variables"
        elif self._varies(name, series[shared]):
            self.known = shared
            return True
        else:
            return False
        self.left_out.setdefault(reason, []).append(name)
        return False

    def _varies(self, name: str, series: Floats) -> bool:
        if (series[:-1] == series[0]).all():
            self.left_out.setdefault("the same in every year", []).append(name)
            return False
        return True

    def design(
        self,
        counts: Floats,
        intercept: bool,
        fish: dict[str, Floats],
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

    def reasons(self) -> list[str]:
        return [f"{short_listing(names)} ({reason})" for reason, names in self.left_out.items()]

    def _notes(self, lost_years: list[int]) -> tuple[Note, ...]:
        notes = []
        if self.left_out:
            text = f"The search for the best form left out {'; '.join(self.reasons())}."
            notes.append(Note(kind="variable-left-out", text=text))
        if lost_years:
            text = (
                f"The fit leaves out {year_spans(lost_years)}, for which a variable is missing, "
                "so that all forms are compared on the same years."
            )
            notes.append(Note(kind="years-left-out", text=text))
        return tuple(notes)
