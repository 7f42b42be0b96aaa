"""Turning many models into one forecast, in the real year and in each past year."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from runsize.arrays import Floats, Mask
from runsize.evaluation.contest import Contest
from runsize.evaluation.ensemble import blend, ensemble_weights, median_factors
from runsize.evaluation.history import with_total
from runsize.evaluation.plausibility import implausible
from runsize.evaluation.ranking import SAME
from runsize.facts.kinds.forecast_notes import NO_MODEL_FOR_EVERY_AGE, TIE
from runsize.settings import Rule
from runsize.stock.notes import Note

Width = Callable[[int, int, int], float]
"""The width of the interval of a model, in a row and a column."""


@dataclass(eq=False)
class Choice:
    contest: Contest
    weights: Floats
    """By model, year and age. They add to 1, or to 0 where no model has a forecast."""
    notes: list[Note] = field(default_factory=list)
    factors: Floats | None = None
    """By year and age: what the blend is multiplied by, to make its total a median."""

    given: dict[int, float] = field(default_factory=dict)
    """By column: the analyst's own figures for the real forecast. They leave the past as it was."""

    @cached_property
    def modelled(self) -> Floats:
        """By year and age, before any figures that are given."""
        contest = self.contest
        blended = blend(contest.points[:, :, :-1], self.weights, contest.log_floors)
        return blended if self.factors is None else blended * self.factors

    @cached_property
    def points(self) -> Floats:
        ages = self.modelled.copy()
        ages[-1, list(self.given)] = list(self.given.values())
        return with_total(ages)

    @cached_property
    def implausible(self) -> Mask:
        return implausible(self.points, self.contest.history)

    @cached_property
    def tested(self) -> Mask:
        """The years in which the total has both a hindcast and a run."""
        return np.isfinite(self.points[:, -1] - self.contest.history.actual[:, -1])

    def members(self, row: int, column: int) -> list[tuple[int, float]]:
        """Models and their weights, heaviest first."""
        weights = self.weights[:, row, column]
        order = np.argsort(-weights, kind="stable")
        return [(int(model), float(weights[model])) for model in order if weights[model]]

    def overridden(self, column: int, model: int) -> "Choice":
        weights = self.weights.copy()
        rows = np.isfinite(self.contest.points[model, :, column])
        weights[:, rows, column] = 0
        weights[model, rows, column] = 1
        factors = None if self.factors is None else self.factors.copy()
        if factors is not None:
            factors[rows, column] = 1
        return replace(self, weights=weights, factors=factors)


def no_model(contest: Contest) -> Choice:
    return Choice(contest, np.zeros(contest.points[:, :, :-1].shape))


def one_model(contest: Contest, model: int) -> Choice:
    choice = no_model(contest)
    choice.weights[model] = np.isfinite(contest.points[model, :, :-1])
    return choice


def choose(contest: Contest, rule: Rule, width: Width, first_row: int = 0) -> Choice:
    """Each year's choice rests on the hindcasts before that year. Ranking is slow, so the years
    before `first_row` may be left without a choice.
    """
    if rule == "ensemble":
        choice = Choice(contest, ensemble_weights(contest))
        if contest.method.edition == 1:
            return choice
        return replace(choice, factors=median_factors(choice.points, contest.history.fitted))
    choice = no_model(contest)
    ages = range(choice.weights.shape[2])
    for row in range(first_row, contest.now + 1):
        if rule != "best-by-age" and contest.eligible[:, row, -1].any():
            total = len(ages)
            if rule == "best-total":
                ranks = contest.standings(row, total).average
            else:
                ranks = contest.cumulative_ranks(row)
            choice.weights[_best(choice, ranks, row, total, width), row] = 1
            continue
        if rule != "best-by-age" and row == contest.now:
            choice.notes.append(Note.of(NO_MODEL_FOR_EVERY_AGE(rule=rule)))
        for column in ages:
            if contest.eligible[:, row, column].any():
                ranks = contest.standings(row, column).average
                choice.weights[_best(choice, ranks, row, column, width), row, column] = 1
    return choice


def _best(choice: Choice, ranks: Floats, row: int, column: int, width: Width) -> int:
    """The eligible model of the lowest rank. A tie goes to the shorter interval."""
    contest = choice.contest
    eligible = contest.eligible[:, row, column]
    ranks = np.where(eligible, ranks, np.nan)
    if np.isnan(ranks).all():
        return int(np.argmax(eligible))
    tied = np.flatnonzero(ranks <= np.fmin.reduce(ranks) + SAME)
    if len(tied) == 1:
        return int(tied[0])
    # Models that borrow one stand-in are the same forecast, and no real tie.
    _, distinct = np.unique(contest.points[tied, row, column], return_index=True)
    rivals = sorted(tied[distinct].tolist())
    if len(rivals) == 1:
        return rivals[0]
    best = min(rivals, key=lambda model: width(model, row, column))
    if row == contest.now:
        label = contest.history.labels[column]
        titles = [contest.tracks[model].model.title for model in rivals]
        tie = TIE(models=titles, age=label, chosen=contest.tracks[best].model.title)
        choice.notes.append(Note.of(tie, age=label))
    return best
