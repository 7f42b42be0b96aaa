"""Many small sets of normal equations, solved at once."""

import numpy as np

from runsize.arrays import Floats

COLLINEAR = 1e-10
"""A term is redundant if the terms before it leave less than this share of its sum of squares."""


def solve_normal(gram: Floats, moments: Floats) -> Floats:
    """Solves gram × b = moments along any leading axes, by Gaussian elimination.

    A set that is not positive definite gives NaN. LAPACK would refuse the whole batch for it.
    """
    k = moments.shape[-1]
    # With the batch on the last axis, each step works on long contiguous rows.
    rows = np.concatenate([gram, moments[..., None]], axis=-1).reshape(-1, k, k + 1)
    rows = rows.transpose(1, 2, 0).copy()
    least = COLLINEAR * np.abs(rows.diagonal().T)
    for i in range(k):
        rows[i, i:] /= np.where(rows[i, i] > least[i], rows[i, i], np.nan)
        rows[i + 1 :, i + 1 :] -= rows[i + 1 :, i, None] * rows[i, i + 1 :]
    for i in range(k - 1, 0, -1):
        rows[:i, k] -= rows[:i, i] * rows[i, k]
    return rows[:, k].T.reshape(moments.shape)


def gram_of(columns: Floats, weights: Floats | None = None) -> Floats:
    weighted = columns if weights is None else columns * weights[..., None, :]
    return weighted @ columns.swapaxes(-1, -2)


def moments_of(columns: Floats, response: Floats) -> Floats:
    return (columns @ response[..., None])[..., 0]


def inverse(gram: Floats) -> Floats:
    k = len(gram)
    return solve_normal(np.broadcast_to(gram, (k, k, k)), np.eye(k))


def variance_at(columns: Floats, covariance: Floats) -> Floats:
    """The variance of the linear predictor at each point that the columns hold."""
    return np.maximum((columns * (covariance @ columns)).sum(axis=0), 0)
