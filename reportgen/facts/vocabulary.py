"""The facts and filters that templates write from. The sentences themselves are in templates."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from reportgen.facts.ages import AgeGroups
from reportgen.facts.choice import Choice, Standings
from reportgen.facts.findings import findings
from reportgen.facts.history import History, Inputs
from reportgen.facts.live import About, numbers_of
from reportgen.facts.options import options
from reportgen.facts.reasons import reasons
from reportgen.facts.record import Coverage, LastYear, TrackRecord
from reportgen.facts.remarks import Remarks
from reportgen.facts.rewording import reworded
from reportgen.language.language import ENGLISH, Language
from reportgen.language.number_formats import WHOLE_FROM, Format
from reportgen.language.rounding import Rounding
from runsize.result.result import Result
from runsize.schema.forecast import Forecast
from runsize.settings import BOOTSTRAPS

Filters = dict[str, Callable[..., Any]]

_LANGUAGE_FILTERS = (
    *("fish", "percent", "chance", "decimal", "significant", "p_value", "p_equals", "signed"),
    *("plural", "year_spans", "short_listing", "ages_named", "upper_first", "lower_first"),
    *("with_article", "odds", "against", "term"),
)
"""Methods of a Language, which a template uses under the same names."""


def vocabulary(result: Result, language: Language = ENGLISH) -> tuple[dict[str, Any], Filters]:
    """The names and the filters with which a template writes about one result."""
    own: Filters = {"fish": Rounding.of(result, language).prose, "widest": _widest}
    own["against"] = partial(_against_as_shown, language, own["fish"])
    names = _names(reworded(result, language), language)
    return names | {"about": _about(result, own["fish"], language)}, filters_in(language) | own


def _about(result: Result, fish: Format, language: Language) -> About:
    runs = History.of(result.stock).runs
    last_run = runs[-1].size if runs else None
    numbers = numbers_of("", fish, language, last_run=last_run, goal=result.settings.goal)
    numbers["level", ""] = language.level(result.settings.level)
    for part, one in [("", result.final.total), *((f.age, f) for f in result.final.forecasts)]:
        ends = one.interval
        numbers |= numbers_of(
            part, fish, language, forecast=one.point, lower=ends.lower, upper=ends.upper
        )
    return About.of(result.name, result.year, numbers)


def filters_in(language: Language) -> Filters:
    """Those that every template has."""
    filters = {name: getattr(language, name) for name in (*_LANGUAGE_FILTERS, *language.filters)}
    return filters | {"listing": language.name_listing, "date": language.date}


def _names(result: Result, language: Language) -> dict[str, Any]:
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
        "subject": language.subject(stock.name, species),
        "measure": language.measure(stock.measure),
        "level": language.level(settings.level),
        "tail": (100 - settings.level) / 200,
        "interval": "posterior"
        if settings.interval == "calibrated" and bayesian
        else settings.interval,
        "bootstrap": settings.interval in BOOTSTRAPS,
        "ages": ages,
        "history": History.of(stock),
        "line": History.of_line(result),
        "reasons": reasons(result),
        "covariates": Inputs.covariates(result),
        "predictors": Inputs.predictors(result),
        "record": TrackRecord.of(final.total),
        "age_records": tuple(record for record in records if record),
        "coverage": Coverage.of(final.calibration, settings.level),
        "last_year": LastYear.of(result),
        "choice": choice,
        "standings": partial(Standings.of, result),
        "findings": partial(findings, result),
        "remarks": Remarks.of(result, language),
        "options": options(result, language),
        "publication": result.publication,
        "in_millions": Rounding.of(result, language).in_millions,
    }


def _against_as_shown(language: Language, fish: Format, value: float, reference: float) -> str:
    """A quarter of a fish is shown as 0, which the reader must not be told is 88% below 2."""
    if fish(1) == "1" and max(value, reference) < WHOLE_FROM:
        value, reference = round(value), round(reference)
    return language.against(value, reference)


def _widest(forecasts: Iterable[Forecast]) -> Forecast:
    return max(forecasts, key=lambda forecast: forecast.interval.upper - forecast.interval.lower)
