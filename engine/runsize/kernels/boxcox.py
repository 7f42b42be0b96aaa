"""The Box-Cox transformation, and Guerrero's choice of its power, λ."""

import numpy as np

from runsize.arrays import Floats, Mask

GOLDEN = (np.sqrt(5) - 1) / 2
SECTIONS = 28
"""Enough to find λ to five decimals."""
FEWEST_PAIRS = 3


def transform(values: Floats, power: Floats | float) -> Floats:
    """(x^λ - 1) / λ, or log x where λ is 0. The arguments broadcast."""
    with np.errstate(all="ignore"):
        logs = np.log(values)
        return np.where(power == 0, logs, np.expm1(power * logs) / power)


def invert(values: Floats, power: Floats | float) -> Floats:
    """Undoes `transform`. Beyond its range the result is negative if λ > 0, infinite if λ < 0."""
    with np.errstate(all="ignore"):
        base = 1 + power * values
        inside = np.exp(np.where(power == 0, values, np.log1p(power * values) / power))
        beyond = np.where(power > 0, -(np.abs(base) ** np.divide(1, power)), np.inf)
        return np.where(base <= 0, beyond, inside)


def guerrero(rows: Floats, lower: float = -1.0, upper: float = 2.0) -> Floats:
    """For each row of positive values, the λ that best evens out the spread of pairs of years.

    It is the λ nearest to 1 where the pairs say nothing. Source: Guerrero 1993.
    """
    first, second = _pairs(np.atleast_2d(rows))
    whole = first + second > 0
    pairs = np.maximum(whole.sum(axis=1), 1)
    spread = np.where(whole, np.abs(first - second), 0)
    log_level = np.log(np.where(whole, first + second, 1))

    def unevenness(power: Floats) -> Floats:
        """Rises and falls with the coefficient of variation of sd / mean^(1 - λ)."""
        ratios = spread * np.exp((power[..., np.newaxis] - 1) * log_level)
        return pairs * (ratios**2).sum(axis=-1) / ratios.sum(axis=-1) ** 2

    low, width = np.full(len(first), float(lower)), float(upper - lower)
    cuts = np.array([[1 - GOLDEN], [GOLDEN]])
    with np.errstate(all="ignore"):
        for _ in range(SECTIONS):
            left, right = unevenness(powers := low + cuts * width)
            low = np.where(right < left, powers[0], low)
            width *= GOLDEN
    varied = spread > 0
    highest = np.where(varied, log_level, -np.inf).max(axis=1, initial=-np.inf)
    lowest = np.where(varied, log_level, np.inf).min(axis=1, initial=np.inf)
    return np.where(highest - lowest > 1e-9, low + width / 2, np.clip(1.0, lower, upper))


def _pairs(rows: Floats) -> tuple[Floats, Floats]:
    """Neighbouring years, counted back from the last that is known."""
    newest_first = rows[:, ::-1]
    missing = np.isnan(newest_first)
    first, second = _paired(newest_first, np.logical_and.accumulate(missing, axis=1))
    # A run that returns every other year has no neighbours until its gaps are closed.
    sparse = np.isfinite(first + second).sum(axis=1) < FEWEST_PAIRS
    first[sparse], second[sparse] = _paired(newest_first[sparse], missing[sparse])
    return first, second


def _paired(rows: Floats, skipped: Mask) -> tuple[Floats, Floats]:
    packed = np.take_along_axis(rows, np.argsort(skipped, axis=1, kind="stable"), axis=1)
    return packed[:, :-1:2], packed[:, 1::2]
