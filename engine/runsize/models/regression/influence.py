"""Which years pull a regression, and which terms repeat each other.

The measures are those of R's rstudent, hatvalues and cooks.distance. The limits are from
Vélez-Espino et al. 2019, sections 2.4.4 to 2.4.6.
"""

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.models.regression.equations import COLLINEAR, gram_of, inverse
from runsize.models.regression.family import EXACT, Errors
from runsize.record import values
from runsize.schema.fit import Influence

STUDENTISED_LIMIT = 3.0


def influence(
    years: Integers, linear: Floats, leverage: Floats, errors: Errors, rescale: bool
) -> Influence:
    """`rescale` is false for a family with no parameter of scatter to estimate afresh."""
    terms = len(years) - errors.freedom
    # A year of leverage 1 is fitted exactly whatever its count, so it has no measure.
    slack = np.where(leverage < 1 - COLLINEAR, 1 - leverage, np.nan)
    squares = errors.residuals**2
    studentised = np.sign(errors.residuals) * np.sqrt(
        squares + leverage * errors.pearson**2 / slack
    )
    if rescale:
        others = np.maximum(squares.sum() - squares / slack, EXACT * squares.sum())
        studentised /= np.sqrt(np.where(others > 0, others, np.nan) / (errors.freedom - 1))
    cooks = (errors.pearson / slack) ** 2 * leverage / (terms * errors.dispersion or np.nan)
    leverage_limit, cooks_limit = 2 * terms / len(years), 4 / len(years)
    return Influence(
        linear_fit=linear.tolist(),
        studentised=values(studentised),
        leverage=leverage.tolist(),
        cooks_distance=values(cooks),
        studentised_limit=STUDENTISED_LIMIT,
        leverage_limit=leverage_limit,
        cooks_limit=cooks_limit,
        outlier_years=years[np.abs(studentised) > STUDENTISED_LIMIT].tolist(),
        leverage_years=years[leverage > leverage_limit].tolist(),
        influential_years=years[cooks > cooks_limit].tolist(),
    )


def variance_inflation(columns: Floats, weights: Floats) -> Floats:
    """For columns without the intercept: 1 / (1 - R²) of each on the others."""
    centred = columns - np.average(columns, axis=1, weights=weights, keepdims=True)
    gram = gram_of(centred, weights)
    return gram.diagonal() * inverse(gram).diagonal()
