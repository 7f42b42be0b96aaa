"""Tables. Each function takes a Language and a Result, and gives one Table."""

from collections.abc import Callable
from functools import partial
from types import SimpleNamespace

from reportgen.document.blocks import Table
from reportgen.language.language import Language
from reportgen.tables import (
    briefing,
    comparison,
    data,
    fit,
    forecast,
    harvest,
    in_season,
    management,
    performance,
    posterior,
    region,
)

TABLES: dict[str, Callable[..., Table]] = {
    make.__name__: make
    for make in (
        forecast.summary,
        forecast.forecasts,
        forecast.percentiles,
        forecast.profile,
        data.returns,
        comparison.models,
        comparison.model_measures,
        comparison.model_ranks,
        comparison.ranks_by_age,
        comparison.weights,
        comparison.selections,
        fit.model_forecasts,
        fit.coefficients,
        fit.candidates,
        fit.residual_checks,
        performance.measures,
        performance.hindcasts,
        performance.coverage,
        performance.official,
        management.regions,
        management.zones,
        posterior.parameters,
        posterior.outlooks,
        posterior.predictive_scores,
        posterior.single_fits,
        posterior.screening,
        posterior.covariate_pairs,
        posterior.prior_trials,
        in_season.season_estimate,
        briefing.overview,
        briefing.totals,
        briefing.sources,
        harvest.harvest,
        harvest.decisions,
        region.stocks_by_age,
        region.stock_percentiles,
        region.goals,
        region.harvest_ranges,
        region.past_forecasts,
    )
}


def tables_in(language: Language) -> SimpleNamespace:
    """What a template calls `tables`."""
    return SimpleNamespace(**{name: partial(make, language) for name, make in TABLES.items()})
