"""Why each age's final forecast is what it is: its usual count, times a factor for each input."""

import math
from typing import Literal

import numpy as np

from runsize.arrays import Integers
from runsize.evaluation.selection import Choice
from runsize.facts.fact import Fact, Words
from runsize.facts.kinds.forms import AN_AGE, BASELINE, OTHER_DRIVERS, POOLED_AGES
from runsize.facts.kinds.judgement import ANALYSTS_FACTOR
from runsize.facts.worded import worded
from runsize.models.base import Push
from runsize.record import finite
from runsize.schema.forecast import Driver
from runsize.stock.cycles import line_rows
from runsize.stock.stock import Stock

BASELINE_YEARS = 10
BASELINE_CYCLES = 5


def baseline_years(past: Stock) -> Integers:
    rows = line_rows(past)
    rows = rows[np.isfinite(past.to_fit.counts[rows]).any(axis=1)]
    return past.years[rows[-(BASELINE_CYCLES if (past.cycle or 1) > 1 else BASELINE_YEARS) :]]


def drivers(choice: Choice, column: int) -> tuple[Driver, ...]:
    """An input's factor is a mean of its members' logs, weighted as the members are."""
    contest, point = choice.contest, float(choice.points[-1, column])
    history, years = contest.history, baseline_years(choice.contest.history.past)
    counts = history.fitted[years - history.years[0], column]
    usual = float(np.median(counts[np.isfinite(counts)])) if np.isfinite(counts).any() else 0.0
    if not usual:
        return (Driver(kind="baseline", **worded(name=BASELINE()), usual=0, factor=point),)
    pushes: dict[Words, tuple[Push, float]] = {}
    for model, weight in (
        choice.members(contest.now, column) if point and not history.rare[column] else ()
    ):
        fit = contest.tracks[model].fits.get((contest.now, column))
        for push in fit.drivers(years) if fit else ():
            first, so_far = pushes.get(push.name, (push, 0.0))
            pushes[push.name] = first, so_far + weight * np.nan_to_num(push.log_factor)
    inputs = [
        Driver(
            kind=_kind(push.name, history.past),
            **worded(name=push.name),
            value=finite(push.value),
            usual=finite(push.usual),
            factor=math.exp(log_factor),
        )
        for push, log_factor in sorted(pushes.values(), key=lambda each: -abs(each[1]))
    ]
    modelled = float(choice.modelled[-1, column])
    if column in choice.given and modelled:
        inputs.append(
            Driver(kind="analyst", **worded(name=ANALYSTS_FACTOR()), factor=point / modelled)
        )
    rest = (modelled or point) / usual / math.prod(d.factor for d in inputs if d.kind != "analyst")
    return (
        Driver(kind="baseline", **worded(name=BASELINE()), usual=usual, factor=usual),
        *inputs,
        Driver(kind="other", **worded(name=OTHER_DRIVERS()), factor=rest),
    )


def _kind(name: Words, past: Stock) -> Literal["sibling", "run", "predictor", "covariate"]:
    if isinstance(name, Fact):
        return "sibling" if name.is_a(AN_AGE) or name.is_a(POOLED_AGES) else "run"
    return "predictor" if name in past.predictors else "covariate"
