"""The calibrated range of edition 2, which follows the cycle line and the latest errors."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from runsize.arrays import Floats
from runsize.evaluation.ensemble import FEWEST_EXACT_YEARS
from runsize.uncertainty.calibrated import (
    MEMORY,
    PRIOR_AGE_ERROR,
    PRIOR_TOTAL_ERROR,
    PRIOR_YEARS,
    prior_error,
)
from runsize.uncertainty.distribution import LogT

OWN_ERROR_SHARE = 0.8
"""A stock that has always been hard is taken to be at least this hard, whatever is typical."""
OWN_LINE_WEIGHT = 2.0
SKEW = 0.13
"""Runs fall further below a forecast, on logs, than they rise above it."""
OFFSET_SHARE = 0.05
FEW_FISH = 30
LONGEST_SHIFT = 8
SHIFT_SIZE = 0.8
"""The standard deviation of a lasting shift in the log errors, before any is seen."""
ODDS_OF_FALL, ODDS_OF_RISE = 0.06, 0.006
"""For each year in which such a shift might have begun."""
SHIFT_REACH = 1.8
"""The tail on a shift's side allows for this many times the shift."""
EARLIER_MEMORY = 0.95


@dataclass(frozen=True)
class Shift:
    """A lasting change in the mean of the latest errors."""

    chance: float
    size: float
    """As expected, allowing for the chance that there is none. Below 0, runs fell short."""

    @classmethod
    def of(cls, errors: Floats) -> "Shift":
        """By the odds of a shift in each of the last few years, against the errors before it."""
        lengths = np.arange(1, min(LONGEST_SHIFT + 1, len(errors) - 1))
        if len(lengths) < 2:
            return cls(0, 0)
        ago = np.arange(len(errors))[::-1] - lengths[:, None]
        earlier = np.where(ago >= 0, EARLIER_MEMORY ** np.abs(ago), 0)
        noise = (PRIOR_YEARS * PRIOR_TOTAL_ERROR**2 + earlier @ errors**2) / (
            PRIOR_YEARS + earlier.sum(axis=1)
        )
        precision = lengths / noise + 1 / SHIFT_SIZE**2
        sizes = (ago < 0) @ errors / noise / precision
        odds = np.where(sizes < 0, ODDS_OF_FALL, ODDS_OF_RISE) / np.sqrt(precision) / SHIFT_SIZE
        odds *= np.exp(np.minimum(sizes**2 * precision / 2, 30))
        chances = odds / (1 + odds.sum())
        return cls(float(chances.sum()), float(chances @ sizes))


@dataclass(frozen=True)
class ErrorRecord:
    """The forecasts of one age or of the total, of which the last is the one in question."""

    errors: Floats
    """Logs of run over forecast. Years in which no fish were expected or came are left out."""
    on_line: Floats
    """For each error, 1 if its year is of the same cycle line."""
    offset: float
    is_certain: bool

    @classmethod
    def of(
        cls, forecast: Floats, actual: Floats, column: int, cycles: Sequence[int]
    ) -> "ErrorRecord":
        """Of grids whose last column is the total. `cycles` has each year's, as then known.

        The misses of years before a cycle could be seen say nothing of a forecast that follows it.
        """
        cycle = cycles[-1]
        own, counts, is_total = (
            forecast[:, column],
            actual[:-1, column],
            column in (-1, forecast.shape[1] - 1),
        )
        offsets = _offsets(
            own, counts, np.nansum(forecast[:, :-1], axis=1), actual[:-1, -1], is_total
        )
        errors = np.log((counts + offsets[:-1]) / (own[:-1] + offsets[:-1]))
        on_line = np.arange(len(errors), 0, -1) % cycle == 0
        known, empty = np.isfinite(counts + own[:-1]), (counts == 0) & (own[:-1] == 0)
        exact = np.abs(own[:-1] - counts) <= 1e-9 * counts
        line = (exact if own[-1] else empty)[known & on_line]
        if own[-1] == 0 and cycle > 1:
            line = (counts == 0)[np.isfinite(counts) & on_line]
        is_certain = len(line) >= FEWEST_EXACT_YEARS and bool(line.all())
        kept = known & ~empty & np.isfinite(errors)
        kept[: cycles.index(cycle) + cycle if cycle > 1 else 0] = False
        return cls(errors[kept], on_line[kept].astype(float), float(offsets[-1]), is_certain)


def _offsets(
    forecast: Floats, counts: Floats, totals: Floats, runs: Floats, is_total: bool
) -> Floats:
    """By year: what keeps the log error of a count near zero within bounds.

    It is in proportion to that year's forecast of the run, so that it suits a weak line as well as
    a strong one. A total needs none, unless it is of a handful of fish or can be zero.
    """
    known = np.isfinite(counts + runs)
    recent = counts[known & (counts > 0)][-10:]
    usual = float(np.median(recent)) if len(recent) else 1.0
    is_whole = bool((counts[known] == counts[known].round()).all())
    least = np.where(is_whole & (forecast < FEW_FISH), 1.0, 0.0)
    if is_total:
        offsets = OFFSET_SHARE * forecast * (counts == 0).any()
    else:
        offsets = OFFSET_SHARE * totals * counts[known].sum() / (runs[known].sum() or 1)
    return np.maximum(
        np.where((forecast == 0) & (offsets == 0), OFFSET_SHARE * usual, offsets), least
    )


def following(
    point: float, record: ErrorRecord, is_total: bool, doubt: tuple[float, float] = (0, 0)
) -> LogT:
    """A Student-t about the point, with the recent errors' size and a longer tail on their side.

    `doubt` is any further scale for the lower tail and for the upper, on logs.
    """
    if record.is_certain:
        return LogT(point, 0.0)
    errors = record.errors
    weights = MEMORY ** np.arange(len(errors))[::-1]
    if len(errors):
        favoured = weights * (1 + (OWN_LINE_WEIGHT - 1) * record.on_line)
        weights = favoured * weights.sum() / favoured.sum()
    typical = PRIOR_TOTAL_ERROR if is_total else PRIOR_AGE_ERROR
    own = np.sqrt((PRIOR_YEARS * typical**2 + errors @ errors) / (PRIOR_YEARS + len(errors)))
    prior = max(prior_error(errors, typical), OWN_ERROR_SHARE * float(own))
    years = PRIOR_YEARS + weights.sum()
    scale = np.sqrt((PRIOR_YEARS * prior**2 + weights @ errors**2) / years)
    shift = SHIFT_REACH * Shift.of(errors).size
    lower = math.hypot(scale * (1 + SKEW), min(shift, 0), doubt[0])
    upper = math.hypot(scale * (1 - SKEW), max(shift, 0), doubt[1])
    return LogT(point, (lower + upper) / 2, float(years), record.offset, (lower - upper) / 2)
