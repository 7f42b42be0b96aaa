"""Compare: the models side by side, the choice of the final forecast, and overrides."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from htmltools import TagChild, tags

from reportgen.app import options
from reportgen.app.controls import button, fold, form, option, removable, tabs, viewer
from reportgen.app.model_fields import titles
from reportgen.app.project import judgements, typed
from reportgen.app.project.model import Project
from reportgen.app.screen import Screen, cancelled, fish, notice, onward, sheet
from reportgen.app.steps import method
from reportgen.app.tasks import forecasting
from reportgen.app.tasks.sheets import result_sheet
from reportgen.app.visit import Visit
from reportgen.app.work import Pending, Stopped
from reportgen.config.keys import field_name
from reportgen.language.language import ENGLISH
from reportgen.tables.comparison import RULE_NAMES
from runsize.errors import InputError
from runsize.models.registry import DEFAULT_SPECS
from runsize.stock.age import TOTAL
from runsize.stock.stock import Stock

VIEWS = {
    "models": "Forecasts",
    "ranks": "Measures and ranks",
    "weights": "Weights",
    "coverage": "Coverage",
    "final": "Final forecast",
}
_SETS = {"own": "My shortlist", "standard": "The standard set"}


def draw(visit: Visit, id: str) -> Screen:
    forecasts, keys = visit.forecasts, visit.desk.keys(id)
    stock = visit.latest((id, "stock"), lambda: forecasts.stock(id)) or forecasts.stock(id)
    view, tab_bar = tabs(visit, "compare_view", VIEWS)
    shown, sets = (
        viewer(visit, f"{id}-set", "Look at", _SETS, "radios") if keys.models else ("own", None)
    )
    usual = forecasts.settings(id).model_copy(
        update={"models": (), "select": "ensemble", "overrides": ()}
    )

    def drawn() -> TagChild:
        result = forecasts.result(id) if shown == "own" else forecasts.trial(id, usual)
        standard, aside = None, None
        if shown == "standard":
            use = button(
                visit,
                "Use the standard set",
                partial(visit.change, id, "Shortlist", {"model": None}),
                id,
            )
            aside = notice(
                "You are only looking. The forecast still comes from your shortlist.", use
            )
        elif keys.models and view == "models":
            try:
                standard = forecasts.trial(id, usual)
            except Stopped:
                aside = cancelled(visit, "The standard ensemble was cancelled, and is not shown.")
            except (Pending, InputError):
                pass
        return [
            aside,
            sheet(visit.work.ask("Drawing", result_sheet, view, result, {"standard": standard})),
        ]

    models = titles(keys.models or tuple(DEFAULT_SPECS))
    named = {} if keys.select in {*RULE_NAMES, *models} else titles([keys.select])
    hint = "These are the standard models. To compare your own, shortlist them in Explore."
    side = [
        sets or tags.p(hint, class_="hint field"),
        method.shortlist(visit, id),
        option(
            visit, id, options.choice("select", "Final forecast from", RULE_NAMES | models | named)
        ),
        method.first_year(visit, id, stock),
        _overrides(visit, id, stock, models),
        fold("Ranking", *(option(visit, id, each) for each in options.RANKING)),
        method.folds(visit, id),
        _for_every_stock(visit, id),
        onward(visit, "Next: write the report", "report"),
    ]
    return Screen(side, tab_bar, drawn)


def _overrides(visit: Visit, id: str, stock: Stock, models: Mapping[str, str]) -> TagChild:
    desk, keys = visit.desk, visit.desk.keys(id)
    year = keys.year or stock.year
    labels = [age.label for age in stock.ages if age.label not in keys.exclude_ages]
    ages = {label: ENGLISH.age_heading(label) for label in dict.fromkeys([*labels, TOTAL])}

    async def add(sent: Mapping[str, str]) -> None:
        """It is tried first, so that one that cannot be fitted never enters the project."""
        value, model = typed.number(sent["value"]), sent["model"]
        if (value is None) == (not model):
            raise InputError("Give a number or choose a model, and not both.")
        choice = {"model": model} if model else {"value": value}

        def change(project: Project) -> Project:
            return judgements.override(project, id, year, sent["age"], sent["reason"], **choice)

        settings = desk.check(change(desk.editable(id)))[1][id].settings
        order = await visit.when_ready(lambda: visit.forecasts.order(id, settings))
        try:
            await visit.work.run("Trying the override", forecasting.forecast, order)
        except InputError as error:
            why = (problem.text.removesuffix(problem.cure) for problem in error.problems)
            raise InputError(f"{ages.get(sent['age'])} is not overridden.", *why) from None
        visit.commit(f"Override of {stock.name}", change(desk.editable(id)))

    def remove(block: dict[str, Any]) -> None:
        project = judgements.without(desk.editable(id), id, "overrides", block)
        visit.commit(f"Removing an override of {stock.name}", project)

    def described(block: dict[str, Any]) -> str:
        choice = (
            titles([block["model"]])[block["model"]] if "model" in block else fish(block["value"])
        )
        aside = f"Set aside ({block['year']}). " if block.get("year", year) != year else ""
        return f"{aside}{ENGLISH.age_heading(str(block['age']))}: {choice}. {block['reason']}"

    blocks = judgements.blocks(desk.editable(id, write=False), id, "overrides")
    asking = form(
        visit,
        f"{id}-override",
        "Override",
        add,
        lambda part: [
            part("age", "Age to override", "select", choices=ages),
            part("value", "Your own number"),
            part("model", "Or a model", "select", choices={"": "", **models}),
            part("reason", "Reason", "area", rows=2),
        ],
    )
    listed = removable(visit, id, ((described(block), partial(remove, block)) for block in blocks))
    return [tags.h2("Overrides") if blocks else None, listed, fold("Override an age", asking)]


def _for_every_stock(visit: Visit, id: str) -> TagChild:
    def others() -> list[str]:
        stocks = visit.project.of_kind("stock")
        return [e.id for e in stocks if e.id != id and not visit.project.is_saved(e.id)]

    def spread() -> None:
        keys, project = visit.desk.keys(id), visit.project
        given = keys.model_dump(
            mode="json", include=keys.model_fields_set & {*map(field_name, options.METHOD_KEYS)}
        )
        for other in others():
            project = project.change(
                other, {k: given.get(field_name(k)) for k in options.METHOD_KEYS}
            )
        visit.commit("One method for every stock", project)
        visit.news = ("Every stock now has this shortlist, ranking and range.",)

    return (
        tags.p(button(visit, "Use this method for every stock", spread, id, class_="link"))
        if others()
        else None
    )
