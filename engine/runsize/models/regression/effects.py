"""Effect displays: each variable's part in a regression, with the others at their means.

Source: Fox 2003, as used by Vélez-Espino et al. 2019, section 2.4.8.
"""

import numpy as np
import scipy

from runsize.arrays import Floats, Integers
from runsize.facts.worded import worded
from runsize.models.regression.design import ONE, Design, columns_of
from runsize.models.regression.equations import variance_at
from runsize.models.regression.family import Errors
from runsize.schema.fit import Band, Curve, Effect

POINTS = 25


def effects(
    design: Design, terms: Integers, coefficients: Floats, covariance: Floats, errors: Errors
) -> tuple[Effect, ...]:
    """The line runs on to the forecast year's value, so that an extrapolation shows."""
    means = design.values[:, :-1].mean(axis=1, keepdims=True)
    reach = scipy.special.stdtrit(errors.t_freedom, 0.975)

    def columns_along(number: int, focal: Floats) -> Floats:
        values = np.repeat(means, len(focal), axis=1)
        values[number] = focal
        return columns_of(values, terms)

    def effect(number: int) -> Effect:
        variable, focal = design.variables[number], design.values[number]
        columns = columns_along(number, _across(focal))
        line = coefficients @ columns
        margin = reach * np.sqrt(variance_at(columns, covariance))
        partial = coefficients @ columns_along(number, focal[:-1]) + errors.working
        return Effect(
            **worded(term=variable.label),
            line=Band(
                x=_across(variable.shown).tolist(),
                y=line.tolist(),
                lower=(line - margin).tolist(),
                upper=(line + margin).tolist(),
            ),
            partial_residuals=Curve(x=variable.shown[:-1].tolist(), y=partial.tolist()),
            forecast_value=variable.shown[-1],
        )

    return tuple(effect(first) for first, second in terms if first != ONE and second == ONE)


def _across(series: Floats) -> Floats:
    return np.linspace(series.min(), series.max(), POINTS)
