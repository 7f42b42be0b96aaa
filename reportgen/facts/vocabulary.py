"""The facts and phrases that templates write from. The sentences themselves are in templates."""

from collections.abc import Callable
from functools import partial
from typing import Any

from reportgen.facts.ages import AgeGroups
from reportgen.facts.choice import Choice, Standings
from reportgen.facts.findings import findings
from reportgen.facts.history import History, Inputs
from reportgen.facts.options import BOOTSTRAPS, options
from reportgen.facts.record import Coverage, LastYear, TrackRecord
from reportgen.facts.remarks import Remarks
from reportgen.language import numbers, phrases
from runsize.facts import wording
from runsize.result.result import Result


def vocabulary(result: Result) -> tuple[dict[str, Any], dict[str, Callable[..., Any]]]:
    """The names and the filters with which a template writes about one result."""
    return _names(result), _filters(result)


def _names(result: Result) -> dict[str, Any]:
    stock, final, settings = result.stock, result.final, result.settings
    ages = AgeGroups.of(stock)
    records = (TrackRecord.of(final.at(age)) for age in ages.main if ages.several)
    choice = Choice.of(result)
    bayesian = len(choice.members) == 1 and choice.members[0].posterior
    species = "" if stock.species.lower() in stock.name.lower() else stock.species
    return {
        "result": result,
        "stock": stock,
        "settings": settings,
        "final": final,
        "total": final.total,
        "year": stock.year,
        "subject": f"{stock.name} {species}".strip(),
        "measure": phrases.lower_words(stock.measure) or "return",
        "level": f"{settings.level:g}%",
        "tail": (100 - settings.level) / 200,
        "interval": "posterior"
        if settings.interval == "calibrated" and bayesian
        else settings.interval,
        "bootstrap": settings.interval in BOOTSTRAPS,
        "ages": ages,
        "history": History.of(stock),
        "covariates": Inputs.covariates(result),
        "predictors": Inputs.predictors(result),
        "record": TrackRecord.of(final.total),
        "age_records": tuple(record for record in records if record),
        "coverage": Coverage.of(final.calibration, settings.level),
        "last_year": LastYear.of(result),
        "choice": choice,
        "standings": partial(Standings.of, result),
        "findings": partial(findings, result),
        "remarks": Remarks.of(result),
        "options": options(result),
        "in_millions": phrases.in_millions,
    }


def _filters(result: Result) -> dict[str, Callable[..., Any]]:
    return {
        "fish": numbers.fish_format(result.stock),
        "percent": numbers.percent,
        "chance": numbers.chance,
        "decimal": numbers.decimal,
        "significant": numbers.significant,
        "p_value": numbers.p_value,
        "p_equals": phrases.p_equals,
        "widest": phrases.widest,
        "signed": numbers.signed,
        "plural": wording.plural,
        "year_spans": wording.year_spans,
        "listing": phrases.listing,
        "ages_named": phrases.ages_named,
        "upper_first": phrases.upper_first,
        "lower_first": phrases.lower_first,
        "with_article": phrases.with_article,
        "odds": phrases.odds,
        "against": phrases.against,
    }
