"""How well a drifting intercept is known in each year."""

import numpy as np
import scipy

from runsize.arrays import Floats, Integers

DRIFT_SHARES = 25


def level_errors(y: Floats, centred: Floats, steps: Integers, levels: Floats) -> Floats:
    """The root mean square error of each year's level, when the rate of drift is not known.

    Taking the fitted rate as known gives a 95% band that holds only 89% of simulated levels. So
    this averages over the drift's share of the scatter, by the restricted likelihood of each.
    """
    ones = np.ones(len(y))
    design = np.column_stack([ones, centred / centred.std()] if np.ptp(centred) else [ones])
    wanted = design * np.eye(design.shape[1])[0]
    freedom = len(y) - design.shape[1]
    # The walk's eigenvectors make the covariance diagonal, whatever the share.
    walk = np.minimum.outer(steps, steps).astype(float)
    spectrum, basis = np.linalg.eigh(walk)
    turned, terms = basis.T @ y, basis.T @ design
    scores, squares = [], []
    for share in (np.arange(DRIFT_SHARES) + 0.5) / DRIFT_SHARES:
        drift, noise = share**2 * spectrum, (1 - share) ** 2
        total = drift + noise
        precision = terms.T / total @ terms
        estimates = np.linalg.solve(precision, terms.T / total @ turned)
        residuals = turned - terms @ estimates
        size = max(residuals / total @ residuals / freedom, np.finfo(float).tiny)
        smoother = basis * (drift / total)
        unexplained = wanted - smoother @ terms
        estimation = (unexplained @ np.linalg.inv(precision) * unexplained).sum(axis=1)
        variance = size * (basis**2 @ (drift * noise / total) + estimation)
        squares.append(variance + (estimates[0] + smoother @ residuals - levels) ** 2)
        scores.append(
            freedom * np.log(size) + np.log(total).sum() + np.linalg.slogdet(precision)[1]
        )
    return np.sqrt(scipy.special.softmax(-np.array(scores) / 2) @ np.array(squares))
