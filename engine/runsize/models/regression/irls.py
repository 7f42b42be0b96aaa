"""Maximum likelihood with a log link, for many regressions at once."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from runsize.arrays import Floats
from runsize.models.regression.equations import gram_of, moments_of, solve_normal
from runsize.models.regression.family import linear_predictor
from runsize.models.scatter import LARGEST_LOG

MOST_STEPS = 60
MOST_HALVINGS = 20
SETTLED = 1e-5
"""Newton's method squares the error, so a step this small leaves next to none."""
LONGEST_STEP = 5.0

Reshape = Callable[[Floats, Floats, Floats], Floats]


class Likelihood(Protocol):
    """Each method gives a value for each year. `shape` is the negative binomial's θ."""

    def deviances(self, counts: Floats, means: Floats, shape: Floats) -> Floats: ...

    def weights(self, means: Floats, shape: Floats) -> Floats:
        """The expected information on the log of the mean."""

    def curvatures(self, counts: Floats, means: Floats, shape: Floats) -> Floats:
        """The observed information."""


def reweighted_least_squares(
    likelihood: Likelihood, columns: Floats, counts: Floats, reshape: Reshape | None = None
) -> tuple[Floats, Floats]:
    """The coefficients and shape of each regression on the first axis; NaN if it never settles.

    `reshape` takes the counts, the means and the shape, and gives a better shape.
    """
    start = np.log(counts + 0.05 * counts.mean(axis=-1, keepdims=True))
    coefficients = solve_normal(gram_of(columns), moments_of(columns, start))
    shapes = np.ones((len(columns), 1))
    moving = np.arange(len(columns))
    for _ in range(MOST_STEPS):
        x, y, shape = columns[moving], counts[moving], shapes[moving]
        linear = linear_predictor(coefficients[moving], x)
        step, change = _step(likelihood, x, y, linear, shape)
        coefficients[moving] += step
        moved = np.abs(change).max(axis=-1)
        if reshape:
            shapes[moving] = reshape(y, means_of(linear + change), shape)
            moved = np.maximum(moved, np.abs(np.log(shapes[moving] / shape))[:, 0])
        if not len(moving := moving[moved > SETTLED]):
            break
    coefficients[moving] = np.nan
    return coefficients, shapes


def means_of(linear: Floats) -> Floats:
    return np.exp(np.minimum(np.maximum(linear, -LARGEST_LOG), LARGEST_LOG))


def _step(
    likelihood: Likelihood, columns: Floats, counts: Floats, linear: Floats, shape: Floats
) -> tuple[Floats, Floats]:
    """Newton's step in the coefficients and in the linear predictor, cut back until it helps.

    Fisher scoring, the usual step, can circle for ever where one brood is far off the line. It
    serves only where the likelihood does not curve the right way for Newton's.
    """
    means = means_of(linear)
    weights = likelihood.weights(means, shape)
    score = moments_of(columns, weights * (counts / means - 1))
    step = solve_normal(gram_of(columns, likelihood.curvatures(counts, means, shape)), score)
    if (flat := np.isnan(step[:, 0])).any():
        step[flat] = solve_normal(gram_of(columns[flat], weights[flat]), score[flat])
    change = linear_predictor(step, columns)
    reach = np.abs(change).max(axis=-1, keepdims=True)
    share = LONGEST_STEP / np.maximum(reach, LONGEST_STEP)
    # Near the optimum a step always helps, and the deviance could not show it for rounding.
    doubtful = np.flatnonzero(reach > 0.01)
    before = likelihood.deviances(counts, means, shape).sum(axis=-1) if len(doubtful) else reach
    for _ in range(MOST_HALVINGS):
        if not len(doubtful):
            break
        trial = means_of(linear[doubtful] + (share * change)[doubtful])
        after = likelihood.deviances(counts[doubtful], trial, shape[doubtful]).sum(axis=-1)
        doubtful = doubtful[after > before[doubtful]]
        share[doubtful] /= 2
    return share * step, share * change
