"""Every figure, by the name that templates use.

To add one, write a function that takes a language, its subject and any options, and returns a
`Sheet` with marks on its panels, or None if there is nothing to show. Then give it a line here.
`data.returns` is a short one to copy.
"""

import inspect
from collections.abc import Callable

from reportgen.figures import (
    briefing,
    calibration,
    comparison,
    data,
    diagnostics,
    drivers,
    ensemble,
    errors,
    fits,
    goal,
    harvest,
    hindcasts,
    history,
    in_season,
    posterior_outlooks,
    posterior_parameters,
    probability,
    replicates,
    totals,
)
from reportgen.figures.drawing.sheet import Sheet
from reportgen.language.language import ENGLISH, Language
from runsize.errors import InputError
from runsize.settings import suggestion

FIGURES: dict[str, Callable[..., Sheet | None]] = {
    "history": history.history,
    "history_by_age": history.history_by_age,
    "drivers": drivers.drivers,
    "returns": data.returns,
    "composition": data.composition,
    "covariates": data.covariates,
    "predictors": data.predictors,
    "profile": probability.profile,
    "distributions": probability.distributions,
    "intervals": comparison.intervals,
    "model_errors": comparison.model_errors,
    "model_spread": ensemble.model_spread,
    "fitted": fits.fitted,
    "effects": fits.effects,
    "intercept": fits.intercept,
    "residual_series": diagnostics.residual_series,
    "residual_shape": diagnostics.residual_shape,
    "influence": diagnostics.influence,
    "hindcast_panels": hindcasts.hindcast_panels,
    "hindcast_series": hindcasts.hindcast_series,
    "hindcast_scatter": hindcasts.hindcast_scatter,
    "error_densities": errors.error_densities,
    "bias": errors.bias,
    "errors_and_interval": errors.errors_and_interval,
    "coverage": calibration.coverage,
    "calibration": calibration.calibration,
    "goal_regions": goal.goal_regions,
    "replicates": replicates.replicates,
    "posterior_densities": posterior_parameters.posterior_densities,
    "traces": posterior_parameters.traces,
    "ricker_curve": posterior_parameters.ricker_curve,
    "marine_survival": posterior_parameters.marine_survival,
    "outlooks": posterior_outlooks.outlooks,
    "past_outlooks": posterior_outlooks.past_outlooks,
    "posterior_calibration": posterior_outlooks.posterior_calibration,
    "decision": harvest.decision,
    "total_history": totals.total_history,
    "season_counts": in_season.season_counts,
    "season_estimates": in_season.season_estimates,
    "stocks_against_means": briefing.stocks_against_means,
}


def lay_out(
    name: str, subject: object, language: Language = ENGLISH, /, **options: object
) -> Sheet | None:
    if name not in FIGURES:
        raise InputError(f"There is no figure '{name}'. {suggestion(name, list(FIGURES))}")
    parameters = inspect.signature(FIGURES[name]).parameters
    _, _, *accepted = parameters
    for option in options:
        if option not in accepted:
            cure = suggestion(option, accepted) if accepted else "It takes none."
            raise InputError(f"The figure '{name}' has no option '{option}'. {cure}")
    for option in accepted:
        if parameters[option].default is inspect.Parameter.empty and option not in options:
            raise InputError(f"The figure '{name}' needs the option '{option}'.")
    return FIGURES[name](language, subject, **options)
