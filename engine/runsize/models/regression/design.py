"""The counts that a regression explains, and the variables that it may use."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Fact, Words
from runsize.facts.kinds.forms import (
    A_CONSTANT,
    INTERCEPT_TERM,
    LOG_AROUND,
    TERMS_ADDED,
    TERMS_MULTIPLIED,
)
from runsize.models.extrapolation import extrapolation_notes
from runsize.models.scale import Scale, offset_notes
from runsize.stock.notes import Note

ONE = -1
"""A term is the product of two variables, by number. This number stands for the constant 1."""
SPARE_YEARS = 3
"""Years needed beyond the number of coefficients: the fewest for which AICc exists."""


@dataclass(frozen=True)
class Siblings:
    """Younger fish of each brood. The last value is that of the brood to forecast."""

    name: Words
    fish: Floats
    scale: Scale

    @property
    def label(self) -> Words:
        return LOG_AROUND(term=self.name) if self.scale.log else self.name

    @property
    def series(self) -> Floats:
        """What a bootstrap resamples."""
        return self.fish

    @property
    def shown(self) -> Floats:
        """What an effect display has on its axis."""
        return self.scaled(self.fish)

    def scaled(self, series: Floats) -> Floats:
        return self.scale.apply(series)

    def notes(self) -> list[Note]:
        offset = offset_notes(self.scale.offset, self.name)
        return offset + extrapolation_notes(self.name, self.fish)


@dataclass(frozen=True)
class Covariate:
    """Enters standardised on the fitting years. The last value is the forecast year's."""

    label: str
    shown: Floats

    @property
    def series(self) -> Floats:
        """Centred, so that a bootstrap does not take zero for the lowest possible value."""
        return self.scaled(self.shown)

    def scaled(self, series: Floats) -> Floats:
        centred = series - series[..., :-1].mean(axis=-1, keepdims=True)
        squares = (centred[..., :-1] ** 2).sum(axis=-1, keepdims=True)
        return centred / np.sqrt(squares / (series.shape[-1] - 2))

    def notes(self) -> list[Note]:
        return extrapolation_notes(self.label, self.shown, signed=True)


@dataclass(frozen=True)
class Design:
    years: Integers
    counts: Floats
    intercept: bool
    siblings: tuple[Siblings, ...]
    """Nearest age first. Every form has the first."""
    covariates: tuple[Covariate, ...] = ()
    notes: tuple[Note, ...] = ()

    @property
    def variables(self) -> tuple[Siblings | Covariate, ...]:
        return self.siblings + self.covariates

    @cached_property
    def values(self) -> Floats:
        """A row for each variable as it enters the regression, then a row of ones."""
        rows = [s.shown for s in self.siblings] + [c.series for c in self.covariates]
        return np.array([*rows, np.ones(len(self.counts) + 1)])

    def term_name(self, term: Integers) -> Words:
        names = [self.variables[i].label for i in term if i != ONE]
        return TERMS_MULTIPLIED(terms=names) if names[1:] else next(iter(names), INTERCEPT_TERM())

    def form_name(self, terms: Integers) -> Fact:
        names = [self.term_name(term) for term in terms if term[0] != ONE]
        return TERMS_ADDED(terms=names) if names else A_CONSTANT()


def columns_of(values: Floats, terms: Integers) -> Floats:
    """The terms' values, with terms on the last axis but one and years on the last."""
    return values[..., terms[:, 0], :] * values[..., terms[:, 1], :]
