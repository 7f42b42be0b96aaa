"""A drifting level that may have cycle lines, and may lately have stepped or begun to slide.

Each such break adds one column to the regression, so bordering the covariance with those columns
gives the evidence for every one of them from the same Cholesky factor.
"""

from dataclasses import dataclass

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.models.dynamic.drift import (
    DRIFTS,
    PRIOR_YEARS,
    UNKNOWN_LEVEL,
    DriftingRegression,
)

NOISE = 0.5
"""The prior's standard deviation of a year's error, on logs."""
CYCLIC_DRIFTS = (0.005, 0.05, 0.3)
LINES = ((0.3, 0.05), (50.0, 0.03), (50.0, 0.4))
"""The variance between lines and of a line's own step, as shares of the noise variance."""
STEP_YEARS = np.arange(1, 7)
SLIDE_YEARS = np.array([2, 3, 4, 5, 6, 8, 10, 13])
ODD_YEARS = np.arange(1, 4)
"""How long ago the level may have stepped, may have begun to slide, or had one odd year."""
_KINDS = [len(STEP_YEARS), len(SLIDE_YEARS), len(ODD_YEARS)]
_VARIANCES = np.repeat([2.5, 0.5, 2.5], _KINDS) ** 2 / NOISE**2
"""Of the size of a step, of a slide's yearly change and of an odd year, on logs."""
_LOG_ODDS = np.log(np.repeat([0.0006, 0.003, 0.03], _KINDS))
"""Against no break. One odd year is far likelier than a lasting change."""
_LASTING = slice(1, 1 + len(STEP_YEARS) + len(SLIDE_YEARS))
_KEPT = 12


@dataclass(eq=False)
class BreakingRegression:
    """Its arguments are those of a DriftingRegression, and the length of the cycle."""

    years: Integers
    response: Floats
    terms: Floats
    means: Floats
    spreads: Floats
    cycle: int

    def __post_init__(self) -> None:
        n, breaks = len(self.response), self._breaks()
        expected = self.response.mean() + self.terms @ self.means
        slopes = (self.terms * (self.spreads / NOISE) ** 2) @ self.terms.T
        wanderings, size = self._wanderings(), n + 2 + len(breaks)
        bordered = np.zeros((len(wanderings), size, size))
        bordered[:, : n + 1, : n + 1] = wanderings + (UNKNOWN_LEVEL + slopes + np.eye(n + 1))
        bordered[:, n + 1, :n] = self.response - expected[:n]
        bordered[:, n + 2 :, : n + 1] = breaks
        bordered[:, n + 1 :, n + 1 :] = 1e12 * np.eye(len(breaks) + 1)
        factor = np.linalg.cholesky(bordered)  # It reads only the lower triangle.
        widths = np.diagonal(factor, axis1=1, axis2=2)[:, : n + 1]
        innovations, columns = factor[:, n + 1, : n + 1], factor[:, n + 2 :, : n + 1]

        squares = (columns[..., :n] ** 2).sum(axis=2)
        products = (columns[..., :n] * innovations[:, None, :n]).sum(axis=2)
        sizes = products / (squares + 1 / _VARIANCES)
        left = PRIOR_YEARS * NOISE**2 + (innovations[:, :n] ** 2).sum(axis=1, keepdims=True)
        evidence = -np.log(widths[:, :n]).sum(axis=1, keepdims=True) - (
            max(PRIOR_YEARS + n - self.cycle, 1) / 2 * np.log(left - _with_none(products * sizes))
        )
        evidence += _with_none(_LOG_ODDS - np.log1p(_VARIANCES * squares) / 2)
        weights = np.exp(evidence - evidence.max())
        self._weights = weights / weights.sum()
        ahead = _with_none(sizes * columns[..., n]) - innovations[:, n:]
        self.forecast = float(expected[n] + (self._weights * ahead * widths[:, n:]).sum())
        self.chance_of_change = float(self._weights[:, _LASTING].sum())

    def in_full(self) -> DriftingRegression:
        """The likeliest few accounts of the level, for the slopes and the fitted values."""
        kept = np.argsort(-self._weights, axis=None, kind="stable")[:_KEPT]
        levels, kinds = np.unravel_index(kept, self._weights.shape)
        breaks = np.pad(self._breaks() * np.sqrt(_VARIANCES)[:, None], ((1, 0), (0, 0)))[kinds]
        wanderings = self._wanderings()[levels] + breaks[:, :, None] * breaks[:, None]
        odds = np.append(0, _LOG_ODDS)[kinds]
        given = (self.years, self.response, self.terms, self.means, self.spreads)
        return DriftingRegression(*given, wanderings, odds)

    def _breaks(self) -> Floats:
        ago = self.years[-1] - self.years
        slides = np.maximum(SLIDE_YEARS[:, None] + 1 - ago, 0)
        return np.vstack([ago <= STEP_YEARS[:, None], slides, ago == ODD_YEARS[:, None]]).astype(
            float
        )

    def _wanderings(self) -> Floats:
        elapsed = self.years - self.years[0]
        shared = np.minimum.outer(elapsed, elapsed)
        if self.cycle == 1:
            return np.asarray(DRIFTS[:, None, None] * shared, dtype=float)
        same = (elapsed[:, None] - elapsed) % self.cycle == 0
        lines = [same * (apart + step * shared / self.cycle) for apart, step in LINES]
        return np.array([drift * shared + line for drift in CYCLIC_DRIFTS for line in lines])


def _with_none(of_breaks: Floats) -> Floats:
    """With a first column of zeros, for no break."""
    return np.column_stack([np.zeros(len(of_breaks)), of_breaks])
