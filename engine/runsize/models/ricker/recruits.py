"""Spawners and their recruits, as the spawner-recruit models read them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.facts.kinds.forms import THE_COVARIATES, THE_RECRUITS
from runsize.facts.kinds.reasons import (
    BROODS_ON_LINE,
    BROODS_WITH_VALUES,
    NO_SOLUTION,
    NO_VALUE_FOR_FISH_DUE,
    REPEATED_COVARIATE,
    SAME_IN_EVERY_BROOD,
    TOO_FEW,
    TOO_MANY_COVARIATES,
)
from runsize.models.base import Unsuitable
from runsize.models.cohorts import Cohorts, left_out, standardised, varies
from runsize.models.extrapolation import extrapolation_notes
from runsize.models.predictors import SPAWNERS, covariate_names
from runsize.models.ricker.model import SHARE_BROODS, RecruitsPerSpawner, SpawnerRecruitModel
from runsize.models.ricker.shapes import PROPORTION, RICKER, Shape
from runsize.models.scale import Scale, offset_notes
from runsize.models.spawned_broods import spawned_broods
from runsize.stock.notes import Note
from runsize.stock.stock import Stock

FEWEST_BROODS = 6
BROODS_PER_COVARIATE = 2


@dataclass(frozen=True, eq=False)
class Recruits:
    """Its arrays have a row for each of `broods`."""

    broods: Cohorts
    rows: Integers
    """The broods to fit on."""
    spawner_name: str
    spawners: Floats
    names: tuple[str, ...]
    covariates: Floats
    """Standardised on `rows`."""
    recent_shares: Floats
    """The ages' shares in the latest complete broods."""
    left_out: tuple[Note, ...] = ()
    shape: Shape = RICKER

    @cached_property
    def totals(self) -> Floats:
        return np.nansum(self.broods.counts[self.rows], axis=1)

    @cached_property
    def scale(self) -> Scale:
        return Scale.of(self.totals)

    @cached_property
    def productivity(self) -> Floats:
        """ln(R/S) of the broods to fit on, or ln R for a power curve."""
        return self.scale.apply(self.totals) - np.log(self.shape.per(self.spawners[self.rows]))

    @cached_property
    def unit(self) -> float:
        """Spawners enter the design in multiples of their mean, which keeps it well scaled."""
        return float(self.spawners[self.rows].mean())

    @property
    def units(self) -> Floats:
        """What to divide each coefficient by, to have it for one spawner."""
        return np.array(
            [
                1,
                *[1 if self.shape.is_power else self.unit] * self.shape.slopes,
                *np.ones(len(self.names)),
            ]
        )

    @cached_property
    def design(self) -> Floats:
        """The columns of ln a, b and the covariates' coefficients."""
        ones = np.ones(len(self.spawners))
        return np.column_stack(
            [ones, *self.shape.columns(self.spawners, self.unit), self.covariates]
        )

    @cached_property
    def shares(self) -> Floats:
        return self.recent_shares.mean(axis=0)

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.spawner_name, *self.names

    def on_line_of(self, column: int, cycle: int) -> "Recruits":
        """With only the broods that are of the same cycle line as this age's."""
        rows = self.rows[(self.broods.due[column] - self.rows) % cycle == 0]
        if len(rows) < (needed := _broods_needed(len(self.names))):
            raise Unsuitable(TOO_FEW(needed=needed, what=BROODS_ON_LINE(), held=len(rows)))
        return _solvable(replace(self, rows=rows))

    def with_only(self, names: Sequence[str]) -> "Recruits":
        """The same broods with fewer covariates."""
        columns = [self.names.index(name) for name in names]
        return replace(self, names=tuple(names), covariates=self.covariates[:, columns])

    def recruits(self, productivity: Floats, rows: Integers) -> Floats:
        """The fish that those broods' spawners give at that ln(R/S)."""
        return np.maximum(
            self.shape.per(self.spawners[rows]) * np.exp(productivity) - self.scale.offset, 0
        )

    def refusal(self, column: int) -> Unsuitable | None:
        """Why an age cannot be forecast, if its brood lacks a value."""
        row, year = self.broods.due[column], self.broods.past.year
        spawners = self.spawners[row] + self.design[row, 1 : 1 + self.shape.slopes].sum()
        inputs = zip(self.inputs, (spawners, *self.covariates[row]), strict=True)
        lacking = [name for name, value in inputs if np.isnan(value)]
        if not lacking:
            return None
        return Unsuitable(NO_VALUE_FOR_FISH_DUE(names=lacking, year=year))

    def notes(self, column: int) -> list[Note]:
        """Each age's brood may be extrapolated. The commonest age carries the shared notes."""
        spawners = self.spawners[np.append(self.rows, self.broods.due[column])]
        own = extrapolation_notes(self.spawner_name, spawners)
        if column != self.broods.leading:
            return own
        return [*own, *self.left_out, *offset_notes(self.scale.offset, THE_RECRUITS())]


def read_recruits(
    model: SpawnerRecruitModel,
    past: Stock,
    shape: Shape = RICKER,
    hints: tuple[str, ...] = SPAWNERS,
) -> Recruits:
    broods, name, spawners, known, rows = spawned_broods(
        model, past, model.predictor, FEWEST_BROODS, hints
    )
    names, notes = _usable_covariates(broods, rows, model.covariates)
    covariates = broods.values([past.covariates[name] for name in names])
    rows = model.usable(
        known & np.isfinite(np.column_stack([covariates, *shape.columns(spawners, 1)])).all(axis=1),
        _broods_needed(len(names)) + max(shape.slopes - 2, 0),
        BROODS_WITH_VALUES(names=[name, *names]),
    )
    if not all(varies(column) for column in (spawners[rows], *covariates[rows].T)):
        raise Unsuitable(SAME_IN_EVERY_BROOD(names=[name, *names]))
    shares, covariates = broods.compositions[-model.years :], standardised(covariates, rows)
    return _solvable(
        Recruits(
            broods, rows, name, spawners, tuple(names), covariates, shares, tuple(notes), shape
        )
    )


def read_recent_recruits(model: RecruitsPerSpawner, past: Stock) -> Recruits:
    broods, name, spawners, _, rows = spawned_broods(model, past, model.predictor, model.years)
    none, shares = np.empty((len(spawners), 0)), broods.compositions[-SHARE_BROODS:]
    return Recruits(broods, rows[-model.years :], name, spawners, (), none, shares, (), PROPORTION)


def _solvable(data: Recruits) -> Recruits:
    if np.linalg.matrix_rank(data.design[data.rows], tol=1e-6) < data.design.shape[1]:
        raise Unsuitable(REPEATED_COVARIATE() if data.names else NO_SOLUTION())
    return data


def _usable_covariates(
    broods: Cohorts, rows: Integers, choice: bool | str
) -> tuple[list[str], list[Note]]:
    """Those that were named must serve. Otherwise any that cannot is left out, with a note."""
    past = broods.past
    names = covariate_names(past, choice)
    if choice is not True:
        return names, []
    kept, notes = broods.serviceable(names, rows, broods.targets)
    values = broods.values([past.covariates[name] for name in kept])[rows]
    whole = int(np.isfinite(values).all(axis=1).sum())
    if kept and whole < _broods_needed(len(kept)):
        return [], [left_out(THE_COVARIATES(), TOO_MANY_COVARIATES(n=whole))]
    return kept, notes


def _broods_needed(covariates: int) -> int:
    return FEWEST_BROODS + BROODS_PER_COVARIATE * covariates
