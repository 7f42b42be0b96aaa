"""Forecasts, totals and updates, by the functions that the command line calls."""

from dataclasses import dataclass, replace

from reportgen.config import Config, Recipe
from reportgen.config.in_season import updated
from reportgen.config.presentation import laid_over
from reportgen.config.region import group_settings
from reportgen.facts.briefing.identity import identity_of
from reportgen.facts.briefing.overview import common_look
from runsize.assembly.forecasting import forecast_with
from runsize.assembly.region.joining import region_result
from runsize.assembly.region.members import Modelled, refuse_namesakes
from runsize.assembly.region.neighbours import with_neighbours
from runsize.errors import InputError, Problem
from runsize.facts.wording import short_listing
from runsize.in_season.reading.read import read_daily
from runsize.progress import Progress
from runsize.result.abridging import abridged
from runsize.result.identity import labels
from runsize.result.region import RegionResult
from runsize.result.result import Result
from runsize.result.update import Update
from runsize.schema.region import Failure, GroupPath, OutsideForecast, path_of
from runsize.settings import Settings
from runsize.stock.notes import Note
from runsize.stock.stock import Stock


@dataclass(frozen=True)
class Order:
    stock: Stock
    settings: Settings
    notes: tuple[Note, ...]
    group: GroupPath = ()
    neighbours: tuple[tuple[Stock, GroupPath], ...] = ()
    """The project's other stocks, if a model fits several together."""


@dataclass(frozen=True)
class Gathering:
    members: tuple[tuple[Result | Failure, Recipe], ...]
    config: Config

    def presented(self) -> list[Modelled]:
        done = [(r.present(one), r.group) for one, r in self.members if isinstance(one, Result)]
        names = labels([identity_of(result.stock) for result, _ in done])
        return [Modelled(n, path_of(group), r) for n, (r, group) in zip(names, done, strict=True)]


def resolved(
    recipe: Recipe, stock: Stock, _archive: object, progress: Progress
) -> tuple[Settings, tuple[Note, ...]]:
    """With what earlier years' results add. It is apart so that commentary refits nothing."""
    recipe, stock = recipe.resolved(stock)
    return recipe.settings, stock.notes


def forecast(order: Order, progress: Progress) -> Result:
    own = (replace(order.stock, notes=order.notes), order.group, order.settings)
    others = ((stock, group, Settings()) for stock, group in order.neighbours)
    return forecast_with(with_neighbours([own, *others])[0], order.settings, progress)


def region(gathering: Gathering, progress: Progress) -> RegionResult:
    config, whole = gathering.config, gathering.presented()
    if not whole:
        raise InputError("No stock has a forecast from its counts, so there is nothing to add up.")
    look = whole[0].result.presentation
    for one in whole:
        look = common_look(look, one.result.presentation)
    stocks: list[Modelled | OutsideForecast]
    stocks = [*(Modelled(m.name, m.group, abridged(m.result)) for m in whole), *config.outside]
    refuse_namesakes([*(one.name for one in whole), *(one.stock for one in config.outside)])
    failures = [one for one, _ in gathering.members if isinstance(one, Failure)]
    return region_result(
        stocks,
        group_settings(config.groups, config.shared, stocks, failures),
        failures,
        title=config.project.title,
        date=config.shared.date,
        presentation=laid_over(look, config.shared.presentation),
    )


def update(recipe: Recipe, _stamps: object, progress: Progress) -> Update:
    first, *others = runs = read_daily(recipe.data_file, recipe.reading, recipe.in_season)
    if others:
        names = short_listing(dict.fromkeys(run.name for run in runs))
        text = f"The file has several runs ({names}). Choose one with --stock or --species."
        raise InputError(Problem(text, option="stock"))
    return updated(first, recipe.in_season, recipe.settings)
