"""The algebra of a regression with a random-walk level and normal priors on its slopes.

y = a(t) + Xb + e is jointly normal, so one Cholesky factor of its covariance gives every
one-step prediction that a Kalman filter would. The noise variance has a conjugate prior, and
the answer is averaged over a few speeds of drift by their marginal likelihoods.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from runsize.arrays import Floats, Integers

DRIFTS = np.array([0.005, 0.02, 0.07, 0.2, 0.6])
"""The variance of the level's yearly step, as a share of the noise variance."""
PRIOR_NOISE = 0.6
PRIOR_YEARS = 3
UNKNOWN_LEVEL = 1e4


@dataclass(eq=False)
class DriftingRegression:
    """`years` and the rows of `terms` have one more entry than `response`: the one to forecast."""

    years: Integers
    response: Floats
    terms: Floats
    means: Floats
    spreads: Floats
    wanderings: Floats | None = None
    """The covariances of the level to average over, if not those of `DRIFTS`."""
    log_odds: Floats | float = 0.0
    """Of each of them, before the data are seen."""

    def __post_init__(self) -> None:
        n = len(self.response)
        self._expected = self.response.mean() + self.terms @ self.means
        self._surprise = self.response - self._expected[:n]
        covariance = (
            self._covariance
        )  # Bordering the covariance with the data makes the factor's last row the innovations.
        bordered = np.zeros((len(covariance), n + 2, n + 2))
        bordered[:, :-1, :-1] = covariance
        bordered[:, -1, :n] = bordered[:, :n, -1] = self._surprise
        bordered[:, -1, -1] = 1e12
        factor = np.linalg.cholesky(bordered)
        widths = np.diagonal(factor, axis1=1, axis2=2)[:, :-1]
        innovations = factor[:, -1, :-1]
        self.freedom = PRIOR_YEARS + n - 1
        squares = PRIOR_YEARS * PRIOR_NOISE**2 + (innovations[:, :n] ** 2).sum(axis=1)
        evidence = -np.log(widths[:, :n]).sum(axis=1) - self.freedom / 2 * np.log(squares)
        evidence += self.log_odds
        self.weights = np.exp(evidence - evidence.max())
        self.weights /= self.weights.sum()
        self._noise = squares / self.freedom
        errors = self.weights @ (innovations * widths)
        self.one_step = np.append(self.response, self._expected[n]) - errors
        """Each year's prediction from the years before it. The last is the forecast."""
        self.forecast_scale = float(np.sqrt(self.weights @ (self._noise * widths[:, n] ** 2)))

    @property
    def _slope_variances(self) -> Floats:
        return (self.spreads / PRIOR_NOISE) ** 2

    @property
    def _level_covariance(self) -> Floats:
        if self.wanderings is not None:
            return UNKNOWN_LEVEL + self.wanderings
        elapsed = self.years - self.years[0]
        shared = np.minimum.outer(elapsed, elapsed)
        return np.asarray(UNKNOWN_LEVEL + DRIFTS[:, None, None] * shared, dtype=float)

    @property
    def _covariance(self) -> Floats:
        slopes = (self.terms * self._slope_variances) @ self.terms.T
        return self._level_covariance + slopes + np.eye(len(self.years))

    @cached_property
    def _precision(self) -> Floats:
        return np.asarray(np.linalg.inv(self._covariance[:, :-1, :-1]), dtype=float)

    def _posterior(self, cross: Floats, prior_variance: Floats) -> tuple[Floats, Floats]:
        """The shift and standard deviation of things whose covariance with the data is `cross`."""
        gain = cross @ self._precision
        shifts = gain @ self._surprise
        variances = self._noise[:, None] * (prior_variance - (gain * cross).sum(axis=-1))
        shift = self.weights @ shifts
        return shift, np.sqrt(self.weights @ (variances + (shifts - shift) ** 2))

    def slopes(self) -> tuple[Floats, Floats]:
        cross = (self.terms[:-1] * self._slope_variances).T
        shift, deviation = self._posterior(cross, self._slope_variances)
        return self.means + shift, deviation

    def levels(self) -> tuple[Floats, Floats]:
        """In each fitted year, from all the years."""
        cross = self._level_covariance[:, :-1, :-1]
        shift, deviation = self._posterior(cross, np.diagonal(cross, axis1=1, axis2=2))
        return self.response.mean() + shift, deviation

    def forecasts_from(self, responses: Floats) -> Floats:
        """For other responses, one in each row, with the terms and the speed of drift held."""
        gain = self.weights @ (self._covariance[:, -1:, :-1] @ self._precision)[:, 0]
        return self.one_step[-1] + (responses - self.response) @ gain
