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
    # From here the first axis runs over the shares.
    shares = (np.arange(DRIFT_SHARES)[:, None] + 0.5) / DRIFT_SHARES
    drift, noise = shares**2 * spectrum, (1 - shares) ** 2
    total = drift + noise
    weighted = terms.T / total[:, None]
    covariance = np.linalg.inv(weighted @ terms)
    estimates = (covariance @ weighted) @ turned
    residuals = turned - estimates @ terms.T
    size = np.maximum((residuals**2 / total).sum(axis=1) / freedom, np.finfo(float).tiny)
    unexplained = wanted - basis @ (drift[:, None] * weighted).transpose(0, 2, 1)
    estimation = (unexplained @ covariance * unexplained).sum(axis=2)
    variance = size[:, None] * ((drift * noise / total) @ basis.T**2 + estimation)
    smoothed = estimates[:, :1] + (drift / total * residuals) @ basis.T
    scores = freedom * np.log(size) + np.log(total).sum(axis=1) - np.linalg.slogdet(covariance)[1]
    return np.sqrt(scipy.special.softmax(-scores / 2) @ (variance + (smoothed - levels) ** 2))
