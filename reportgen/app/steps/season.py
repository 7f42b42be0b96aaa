"""In season: daily counts, and the update that they give."""

from functools import partial
from typing import Any

from htmltools import TagChild, tags

from reportgen.app import options
from reportgen.app.controls import button, field, fold, option, viewer
from reportgen.app.project.paths import keep
from reportgen.app.screen import Screen, notice, sheet
from reportgen.app.steps import commentary, opening, report
from reportgen.app.tasks import downloads
from reportgen.app.tasks.reading import daily_sample
from reportgen.app.tasks.sheets import preview_sheet
from reportgen.app.visit import Visit
from reportgen.storage.files import UPDATE_STEM


def draw(visit: Visit, _: str) -> Screen:
    add = opening.upload_for(visit, "Choose a file of daily counts", "daily", None)
    if not (runs := visit.project.of_kind("season")):
        path = daily_sample()
        sample = button(
            visit,
            "Try a simulated run",
            lambda: opening.take(visit, {path.name: path.read_bytes()}),
        )
        text = "Daily counts of this season and past ones update the forecast as the run comes in."
        return Screen(top=notice(text, tags.div(add, sample, class_="row")))
    forecasts = visit.forecasts
    id, chooser = viewer(
        visit, "run", "Run", {run.id: forecasts.name(run.id) for run in runs}, "select"
    )

    def remove() -> None:
        visit.commit("Removing the daily counts", visit.project.remove(id))

    def call(task: Any, *more: object) -> tuple[Any, ...]:
        return task, forecasts.update(id), forecasts.look(id), *more

    def drawn() -> TagChild:
        update, look = forecasts.update(id), forecasts.look(id)
        return sheet(
            visit.work.ask("Writing the preview", preview_sheet, UPDATE_STEM, update, look)
        )

    reading = (options.NAME, options.SPECIES, options.SHEET, *options.SEASON)
    side = [
        chooser,
        tags.div(
            add,
            class_="stack",
        ),
        option(visit, id, options.AS_OF),
        _preseason(visit, id),
        commentary.box(visit, id, "update", "Commentary", None, commentary.HINT),
        fold(
            "Goal and harvest",
            *(option(visit, id, each) for each in (options.GOAL, *options.HARVEST[:-1])),
        ),
        fold("How the counts are read", *(option(visit, id, each) for each in reading)),
        *report.look(visit, id),
        tags.p(button(visit, "Remove this run", remove, id, class_="link")),
    ]
    calls = {
        label: partial(call, downloads.report_file, "memo", kind)
        for kind, label in report.FORMATS.items()
    }
    calls |= {"Result": partial(call, downloads.result_file)}
    calls |= {"Project": partial(report.whole_project, visit, downloads.project_file)}
    return Screen(side, report.download_bar(visit, calls, id), drawn)


def _preseason(visit: Visit, id: str) -> TagChild:
    """It is a copy, so that later work on the stock does not move the season's starting point."""
    linked = visit.desk.keys(id).preseason
    choices = {"": "Work it out from past seasons"} | ({"linked": linked.name} if linked else {})
    stocks = {
        e.id: f"{visit.forecasts.name(e.id)}, as it stands" for e in visit.project.of_kind("stock")
    }

    async def link(stock: str) -> None:
        file = None
        if stock in stocks:
            result = await visit.when_ready(lambda: visit.forecasts.result(stock))
            saved = await visit.work.run(
                "Saving", downloads.result_file, result, visit.forecasts.look(stock)
            )
            file = keep(visit.desk.folder, saved.name, saved.content)
        if stock != "linked":
            visit.change(id, "Preseason forecast", {"preseason": file})

    value = "linked" if linked else ""
    return field(
        visit,
        f"{id}-preseason",
        "Preseason forecast",
        value,
        link,
        "select",
        choices=choices | stocks,
    )
