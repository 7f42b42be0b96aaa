"""What follows from a project: each stock's counts and forecast, and the region's totals.

Each raises Pending until the work is done. They follow the recipes of the command line.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.app.project.desk import Desk
from reportgen.app.project.paths import stamps
from reportgen.app.tasks import forecasting, reading
from reportgen.app.work import Pending, Stopped, Work
from reportgen.config import Recipe
from reportgen.storage.files import BRIEFING_STEM
from reportgen.storage.folders import Folders
from runsize.assembly.study import specs_to_run
from runsize.errors import InputError
from runsize.models.spec import parse_spec
from runsize.result.region import RegionResult
from runsize.result.result import Result
from runsize.result.update import Update
from runsize.schema.region import Failure
from runsize.settings import Settings
from runsize.stock.stock import Stock

NO_ANSWER = (Pending, Stopped, InputError)


@dataclass(frozen=True)
class Forecasts:
    desk: Desk
    work: Work

    def source(self, id: str) -> reading.Source:
        recipe = self.desk.recipe(id)
        files = (recipe.data, *(join.file for join in recipe.reading.with_files))
        return reading.Source(recipe.data_file, recipe.reading, stamps(*files))

    def stock(self, id: str) -> Stock:
        if saved := self._saved(id):
            return self.work.ask("Opening the result", reading.stock_of, saved)
        first, *others = stocks = self.work.ask("Reading the file", reading.stocks, self.source(id))
        if others:
            self.desk.settle(self.desk.project.split(id, [stock.name for stock in stocks]))
            raise Pending
        return first

    def name(self, id: str) -> str:
        """It never waits."""
        project = self.desk.project
        if project[id].kind == "stock":
            with suppress(*NO_ANSWER):
                return self.stock(id).name
        return project[id].keys.stock or Path(project.data(id)).stem

    def settings(self, id: str) -> Settings:
        saved = self._saved(id)
        return saved.settings if saved else self.desk.recipe(id).settings

    def year(self, id: str) -> int:
        return self.settings(id).year or self.stock(id).year

    def result(self, id: str) -> Result:
        """Without the project's look and commentary, which change no number."""
        return self._saved(id) or self.trial(id, self.settings(id))

    def trial(self, id: str, settings: Settings) -> Result:
        """The forecast that the stock would have with these settings."""
        specs = specs_to_run(settings)
        costs = (id, *specs, settings.interval, settings.draws, settings.reselect)
        is_long = len(specs) > 1 or settings.reselect or parse_spec(specs[0]).costly
        try:
            label, order = f"Forecasting {self.name(id)}", self.order(id, settings)
        except Pending:
            self.work.hold(costs)
            raise
        return self.work.ask(label, forecasting.forecast, order, long=is_long, topic=costs)

    def order(self, id: str, settings: Settings) -> forecasting.Order:
        project, stock, recipe = self.desk.project, self.stock(id), self.desk.recipe(id)
        notes = stock.notes
        if self.desk.archive or recipe.official_files or recipe.presentation.paragraphs:
            own, archive = replace(recipe, settings=settings), self.desk.archive
            settings, notes = self.work.ask("Reading", forecasting.resolved, own, stock, archive)
        group, neighbours = project.group(id), []
        if group and any(parse_spec(spec).joint for spec in specs_to_run(settings)):
            for other in (e.id for e in project.of_kind("stock") if e.id != id):
                with suppress(InputError):
                    if not project.is_saved(other):
                        neighbours.append((self.stock(other), project.group(other)))
        return forecasting.Order(
            stock, settings, notes, group if neighbours else (), (*neighbours,)
        )

    def folder(self, id: str | None) -> Path:
        """Where the command line writes a stock's reports or, with no `id`, the region's."""
        folders, ids = Folders(), [entry.id for entry in self.desk.project.of_kind("stock")]
        if id is None:
            output, year = self.desk.config.shared.output.output, max(map(self.year, ids))
            return folders.choose(output, BRIEFING_STEM, year, alone=True)
        outputs = [self.desk.recipe(each).output.output for each in ids]
        for each, output in zip(ids[: ids.index(id) + 1], outputs, strict=False):
            if each == id or self.name(each) == self.name(id):
                alone = outputs.count(output) == 1
                folder = folders.choose(output, self.name(each), self.year(each), alone=alone)
        return folder

    def look(self, id: str) -> Recipe:
        """The part of its recipe that turns a result into documents."""
        recipe = self.desk.recipe(id)
        return Recipe(presentation=recipe.presentation, date=recipe.date, output=recipe.output)

    def members(self) -> dict[str, Result | Failure]:
        """Every stock's work is started before any is waited for."""
        found: dict[str, Result | Failure] = {}
        waiting: Exception | None = None
        for id in (entry.id for entry in self.desk.project.of_kind("stock")):
            try:
                found[id] = self.result(id)
            except InputError as error:
                group, reasons = self.desk.recipe(id).group, (str(error.problems[0]),)
                found[id] = Failure(name=self.name(id), reasons=reasons, group=group)
            except (Pending, Stopped) as reason:
                waiting = reason
        if waiting:
            raise waiting
        return found

    def gathering(self) -> forecasting.Gathering:
        members = [
            (one, replace(self.look(id), group=self.desk.recipe(id).group))
            for id, one in self.members().items()
        ]
        return forecasting.Gathering(tuple(members), replace(self.desk.config, stocks=()))

    def region(self) -> RegionResult:
        return self.work.ask("Adding up", forecasting.region, self.gathering())

    def update(self, id: str) -> Update:
        recipe = self.desk.recipe(id)
        bare = Recipe(recipe.data, recipe.reading, recipe.settings, in_season=recipe.in_season)
        changes = stamps(recipe.data, recipe.in_season.preseason)
        return self.work.ask("Updating", forecasting.update, bare, changes, long=True, topic=id)

    def _saved(self, id: str) -> Result | None:
        project = self.desk.project
        return self.desk.saved(project.data(id)) if project.is_saved(id) else None
