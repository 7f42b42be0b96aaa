"""Data: how the stock's file was read, and what she knows that the file does not say."""

from dataclasses import replace
from pathlib import Path

from htmltools import TagChild, tags

from reportgen.app import options
from reportgen.app.controls import button, fold, go, option
from reportgen.app.screen import Screen, sheet
from reportgen.app.steps import cells, counts, joins, opening
from reportgen.app.tasks import reading
from reportgen.app.tasks.sheets import inputs_sheet
from reportgen.app.visit import Visit
from runsize.facts.wording import ages_named
from runsize.stock.stock import Stock


def draw(visit: Visit, id: str) -> Screen:
    forecasts, is_saved = visit.forecasts, visit.project.is_saved(id)
    stock = visit.latest((id, "stock"), lambda: forecasts.stock(id))
    account = (
        None
        if is_saved
        else visit.latest(
            (id, "account"),
            lambda: visit.work.ask("Reading the file", reading.account, forecasts.source(id)),
        )
    )
    file = Path(visit.project.data(id)).name
    is_refused = bool(account and account.problems)
    top = [
        cells.problems(visit, id, file, account) if account and is_refused else None,
        _heading(visit, file, stock, is_saved) if stock and not is_refused else None,
        joins.tables(visit, id, account),
        cells.layout(visit, id, account) if account else None,
    ]

    def drawn() -> TagChild:
        if is_refused:
            return None
        stock = forecasts.stock(id)
        shown = counts.counts(visit, id, stock)
        if not stock.covariates and not stock.predictors:
            return shown
        year = forecasts.year(id)
        inputs = visit.latest(
            (id, "inputs"), lambda: visit.work.ask("Drawing", inputs_sheet, stock, year)
        )
        return [shown, sheet(inputs or "")]

    return Screen(_side(visit, id, stock, account), tags.div(*top, class_="account"), drawn)


def _heading(visit: Visit, file: str, stock: Stock, is_saved: bool) -> TagChild:
    ages = ages_named(age.label for age in stock.ages) if stock.has_ages else "totals only"
    return [
        tags.div(
            tags.h1(tags.b(file), " is a saved forecast." if is_saved else " was read."),
            go(visit, "Explore the models", "explore"),
            go(visit, "Write the report", "report", "primary"),
            class_="row spread",
        ),
        tags.p(" · ".join(filter(None, (stock.name, stock.species, stock.measure, ages)))),
    ]


def _side(visit: Visit, id: str, stock: Stock | None, account: reading.Account | None) -> TagChild:
    ages = {age.label: f"Age {age.label}" for age in stock.ages} if stock else {}
    excluded = options.several("exclude-age", "Ages to leave out of the total", ages)
    is_picked = account and account.has_several_stocks
    name = replace(
        options.NAME, hint="In a file of several stocks, this picks one." if is_picked else ""
    )
    measures = dict.fromkeys(account.measures if account else (), "")
    title = visit.forecasts.name(id)

    def remove() -> None:
        visit.commit(f"Removing {title}", visit.project.remove(id))
        visit.news = (f"{title} is removed from the project. Undo brings it back.",)

    def copy() -> None:
        project = visit.project.add("stock", {**visit.project[id].table, "group": None})
        visit.commit(f"Copying {title}", project)
        visit.show(stock=project.entries[-1].id)

    return [
        opening.drop_zone(visit),
        option(visit, id, options.GOAL),
        option(visit, id, options.YEAR),
        fold(
            "Name, species and ages",
            option(visit, id, name, placeholder=stock and stock.name),
            option(visit, id, options.SPECIES, placeholder=stock and stock.species),
            option(
                visit, id, options.MEASURE, placeholder=stock and stock.measure, choices=measures
            ),
            option(visit, id, excluded) if len(ages) > 1 else None,
        ),
        fold("Harvest", *(option(visit, id, each) for each in options.HARVEST)),
        fold(
            "This stock’s files",
            tags.div(
                opening.upload_for(visit, "Correct the counts", "correction", id),
                opening.upload_for(visit, "Join a table", "join", id),
                button(visit, "Make a copy of the stock", copy, id),
                button(visit, "Remove the stock", remove, id),
                class_="stack",
            ),
        ),
        fold("Add a sample", opening.sample_list(visit)),
    ]
