"""One model's forecasts of every age, in every year."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import product

import numpy as np

from runsize.arrays import Floats, Mask
from runsize.evaluation.hindcaster import Hindcaster
from runsize.evaluation.history import FEWEST_YEARS, History, with_total
from runsize.evaluation.windows import Windows
from runsize.facts.fact import Fact
from runsize.models.base import Fit, Model, Unsuitable
from runsize.models.broods import RECENT_MEAN
from runsize.models.spec import parse_spec

RARE_AGE_STAND_INS = (RECENT_MEAN, "naive:years=1")
Cell = tuple[int, int]


@dataclass(eq=False)
class Track:
    """Keyed by the row and column of History's grids."""

    spec: str
    model: Model
    ages: Floats
    """The point forecasts, with none below zero. NaN where there is none."""
    fits: dict[Cell, Fit] = field(default_factory=dict)
    stand_ins: dict[Cell, str] = field(default_factory=dict)
    refusals: dict[Cell, Fact] = field(default_factory=dict)

    @cached_property
    def points(self) -> Floats:
        return with_total(self.ages)

    @property
    def now(self) -> int:
        """The row of the real forecast."""
        return len(self.ages) - 1

    @property
    def stands_down(self) -> bool:
        """True where only stand-ins, or nothing, forecast the real year."""
        return all(cell[0] != self.now or cell in self.stand_ins for cell in self.fits)

    def borrow(self, other: "Track", cell: Cell) -> None:
        if cell in other.fits:
            self.ages[cell], self.fits[cell] = other.ages[cell], other.fits[cell]
            self.stand_ins[cell] = other.spec
            self.refusals.pop(cell, None)


@dataclass
class Tracker:
    """Hindcasts begin as early as they can: those before the listed years never count in the
    measures, but they warm up the ensemble's weights and the calibrated intervals.
    """

    hindcaster: Hindcaster
    history: History
    windows: Windows
    _lenders: dict[str, Track] = field(default_factory=dict)

    def track(self, spec: str) -> Track:
        track = self._own(spec)
        if track.stands_down:
            return track
        self._cover_rare_ages(track)
        self._cover_youngest_ages(track)
        return track

    def _own(self, spec: str) -> Track:
        model, history = parse_spec(spec), self.history
        track = Track(spec, model, np.full(history.counts.shape, np.nan))
        self._fill(track, [track.now])
        if not track.stands_down:
            wanted = self.windows.counted if model.costly else history.known_years >= FEWEST_YEARS
            self._fill(track, np.flatnonzero(wanted[:-1].any(axis=1)).tolist())
        return track

    def _lender(self, spec: str) -> Track:
        """A stand-in's track, which many models may borrow from."""
        if spec not in self._lenders:
            self._lenders[spec] = self._own(spec)
        return self._lenders[spec]

    def _fill(self, track: Track, rows: list[int]) -> None:
        by_year = self.hindcaster.fits(track.model, self.history.years[rows].tolist())
        for row, fits in zip(rows, by_year, strict=True):
            for column, age in enumerate(self.history.past.targets):
                fit = fits[age]
                if isinstance(fit, Unsuitable):
                    track.refusals[row, column] = fit.reason
                else:
                    track.ages[row, column], track.fits[row, column] = max(fit.point, 0), fit

    def _needs_stand_in(self, track: Track, column: int) -> tuple[str, ...]:
        past = self.history.past
        return track.model.stand_ins(past, past.targets[column])

    def _cover_rare_ages(self, track: Track) -> None:
        """A rare age never costs a model its total."""
        gaps = [cell for cell in track.refusals if self.history.rare[cell[1]]]
        for spec in reversed(RARE_AGE_STAND_INS if gaps else ()):
            other = self._lender(spec)
            for cell in gaps:
                track.borrow(other, cell)
        for cell in gaps:
            if track.refusals.pop(cell, None):
                track.ages[cell] = 0

    def _cover_youngest_ages(self, track: Track) -> None:
        asked = {column: self._needs_stand_in(track, column) for column in self.history.common}
        columns = [column for column, specs in asked.items() if specs]
        if not columns:
            return
        others = [self._lender(spec) for spec in asked[columns[0]]]
        rows = sorted({row for row, _ in track.refusals})
        if len(others) == 1:
            for cell in product(rows, columns):
                track.borrow(others[0], cell)
            return
        totals = np.repeat(track.ages[None], len(others), axis=0)
        totals[:, :, columns] = [other.ages[:, columns] for other in others]
        errors = totals.sum(axis=2) - self.history.fitted[:, -1]
        for row in rows:
            able = np.array([np.isfinite(other.ages[row, columns]).all() for other in others])
            best = others[_least_rmse(errors[:, :row], able, self.windows.counted[:row, -1])]
            for column in columns:
                track.borrow(best, (row, column))


def _least_rmse(errors: Floats, able: Mask, counted: Mask) -> int:
    """On the earlier years that all the able candidates share. With none, the first."""
    years = evidence_years(np.isfinite(errors[able].sum(axis=0)), counted)
    return int(np.argmin(np.where(able, (errors[:, years] ** 2).sum(axis=1), np.inf)))


def evidence_years(known: Mask, counted: Mask) -> Mask:
    """The years that a past choice may rest on: those that count, or until there are a few of
    them, the latest of any hindcasts. Years are the last axis.
    """
    enough = (known & counted).sum(axis=-1, keepdims=True) >= FEWEST_YEARS
    latest = known[..., ::-1].cumsum(axis=-1)[..., ::-1] <= FEWEST_YEARS
    return known & np.where(enough, counted, latest)
