"""A forecast in a few lines, for the terminal."""

from collections.abc import Iterator

from reportgen.cli.terminal import show, show_table
from reportgen.language.language import ENGLISH
from reportgen.language.number_formats import Format
from runsize.facts.kinds.judgement import ANALYSTS_FIGURE
from runsize.facts.wording import plural
from runsize.result.result import Result
from runsize.schema.forecast import FinalForecast
from runsize.schema.management import Advice

_RULES = {
    "best-by-age": "the best model for each age",
    "best-total": "the best model for the total",
    "best-cumulative": "the best model over all ages",
}


def show_headline(result: Result) -> None:
    stock, fish = result.stock, ENGLISH.fish_format(result.stock)
    species = "" if stock.species.lower() in stock.name.lower() else f" {stock.species}"
    show()
    show(f"{stock.name}{species}: {stock.year} {stock.measure.lower() or 'return'}", bold=True)
    show()
    rare = {age.label for age in stock.ages if age.rare}
    rows = [
        (
            one.age,
            fish(one.point),
            f"{fish(one.interval.lower)} to {fish(one.interval.upper)}",
            _source(result, one),
        )
        for one in result.final.forecasts
        if one.age not in rare
    ]
    header = ("Age", "Forecast", f"{result.settings.level:g}% range", "From")
    show_table(header, rows, "lrrl", total=True)
    show()
    for sentence in _remarks(result):
        show(f"  {sentence}")
    show()


def _source(result: Result, forecast: FinalForecast) -> str:
    members = forecast.members
    if (fact := forecast.facts.get("description")) and fact.is_a(ANALYSTS_FIGURE):
        return forecast.description
    if len(members) == 1:
        return result.model(members[0].model).title + (
            " (override)" * bool(forecast.override_reason)
        )
    return plural(len(members), "model") if members else ""


def _remarks(result: Result) -> Iterator[str]:
    final, fish = result.final, ENGLISH.fish_format(result.stock)
    if final.rule == "ensemble":
        yield f"The forecast is a weighted ensemble; {len(result.models)} models were compared."
    elif final.rule in _RULES:
        yield f"The forecast uses {_RULES[final.rule]}, of {len(result.models)} compared."
    if any(age.rare for age in result.stock.ages):
        yield "The total includes rare ages that are not listed."
    if (measures := final.total.measures) and measures.mape is not None:
        years = plural(measures.n, "past year")
        missed = ENGLISH.percent(measures.mape)
        yield f"In {years}, this method missed the total by {missed} on average."
    if goal := result.goal:
        chance = ENGLISH.chance(goal.p_below)
        yield f"The chance of missing the goal of {fish(goal.goal)} is {chance} ({goal.zone} zone)."
    if advice := result.advice:
        yield from _advice(advice, fish)


def _advice(advice: Advice, fish: Format) -> Iterator[str]:
    if advice.plan.goal_upper and (run := advice.run_chances):
        within, above = ENGLISH.chance(run.within), ENGLISH.chance(run.above)
        top = fish(advice.plan.goal_upper)
        yield f"The chance of being within the goal range is {within}, and above {top}, {above}."
    if advice.harvest and advice.escapement:
        harvest, left = fish(advice.harvest.point), fish(advice.escapement.point)
        yield f"If the run is as forecast, the rule harvests {harvest} and leaves {left}."
