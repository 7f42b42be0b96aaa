"""A project's totals, for the commands that print them or warn of them."""

from collections.abc import Mapping, Sequence

from reportgen.cli.batch import Task
from reportgen.cli.csv_output import print_csv
from reportgen.cli.terminal import tell
from reportgen.config import Config, Recipe
from reportgen.config.region import group_settings
from reportgen.facts.briefing.identity import identity_of
from runsize.assembly.backtesting import Backtest, BacktestRow
from runsize.assembly.region.backtesting import TestedStock, backtest_totals
from runsize.assembly.region.joining import region_result
from runsize.assembly.region.members import Modelled, refuse_namesakes
from runsize.errors import InputError
from runsize.facts.wording import short_listing
from runsize.result.abridging import abridged
from runsize.result.identity import labels
from runsize.result.region import RegionResult
from runsize.result.region_tidy import region_table
from runsize.result.result import Result
from runsize.schema.region import Failure, Obstacle, OutsideForecast, path_of
from runsize.settings import BOOTSTRAPS

_NO_TOTAL = {
    "missing": "it would lack {}",
    "unlike": "{} differ in what they count, or in the year",
    "twice": "{} seem to be one stock",
    "whole": "{} seems to be the sum of the others",
    "units": "the counts of {} seem to be in other units",
}


class RegionOfTasks:
    """Gathers the stocks' results as they come. `is_whole` if they are all the project's."""

    def __init__(self, config: Config, tasks: Sequence[Task], *, is_whole: bool) -> None:
        self._config, self._tasks = config, tasks
        self._names = labels([identity_of(task.stock) for task in tasks])
        self._outside = config.outside if is_whole or not config.stocks else ()
        self._results: dict[int, Result] = {}
        refuse_namesakes([*self._names, *(one.stock for one in self._outside)])
        if not is_whole:
            warn_of_part(config, [task.recipe for task in tasks])

    def keep(self, position: int, result: Result) -> None:
        self._results[position] = abridged(result)

    def print_table(self, name: str) -> None:
        stocks: list[Modelled | OutsideForecast] = []
        failures = []
        for position, (label, task) in enumerate(zip(self._names, self._tasks, strict=True)):
            if result := self._results.get(position):
                stocks.append(Modelled(label, path_of(task.recipe.group), result))
            else:
                failures.append(Failure(name=label, reasons=(), group=task.recipe.group))
        if stocks:
            stocks += self._outside
            settings = group_settings(self._config.groups, self._config.shared, stocks, failures)
            region = region_result(stocks, settings, failures)
            tell_of_obstacles(region)
            table = region_table(region, name)
            print_csv([table.columns, *table.rows])


def check_backtest_of_totals(config: Config, tasks: Sequence[Task], *, is_whole: bool) -> None:
    require_groups(tasks)
    if any(task.recipe.group and task.recipe.settings.interval in BOOTSTRAPS for task in tasks):
        raise InputError(
            "A bootstrap does not say where a run will fall, so it gives a total no range to test. "
            "Choose another interval."
        )
    if not is_whole:
        warn_of_part(config, [task.recipe for task in tasks])
    elif names := [one.stock for one in config.outside if one.group]:
        tell(f"The totals leave out {short_listing(names)}, with no past runs to test on.", "Note")


def backtests_of_totals(
    tasks: Sequence[Task], tests: Mapping[int, Backtest]
) -> list[list[BacktestRow]]:
    """The rows of each group that has any. `tests` are those of the tasks that succeeded."""
    identities = [identity_of(task.stock) for task in tasks]
    stocks = [
        TestedStock(name, path_of(task.recipe.group), identities[place], tests.get(place))
        for place, (name, task) in enumerate(zip(labels(identities), tasks, strict=True))
    ]
    groups = backtest_totals(stocks)
    for group in groups:
        if group.obstacle:
            tell_of_obstacle(group.name, group.obstacle)
        elif not group.rows:
            tell(f"{group.name} has no total: its stocks share none of these years.", "Note")
    return [group.rows for group in groups if group.rows]


def require_groups(tasks: Sequence[Task]) -> None:
    if not any(path_of(task.recipe.group) for task in tasks):
        raise InputError(
            'Only groups are added up, and no stock is in one. Give group = "NAME" in a config.'
        )


def warn_of_part(config: Config, recipes: Sequence[Recipe]) -> None:
    """Where files were typed in place of a project's own, its groups may have lost stocks."""
    taken = {id(recipe.settings) for recipe in recipes}
    left = [recipe for recipe in config.stocks if recipe.group and id(recipe.settings) not in taken]
    names = [recipe.reading.stock or recipe.data_file.name for recipe in left]
    names += [one.stock for one in config.outside if one.group and config.stocks]
    if names:
        text = f"The totals are of the files that were named, and lack {short_listing(names)}."
        tell(text, "Warning", "yellow")


def tell_of_obstacles(region: RegionResult) -> None:
    for group in region.groups:
        if group.obstacle:
            tell_of_obstacle(group.name, group.obstacle)


def tell_of_obstacle(group: str, obstacle: Obstacle) -> None:
    why = _NO_TOTAL[obstacle.kind].format(short_listing(obstacle.names))
    tell(f"{group} has no total: {why}.", "Warning", "yellow")
