"""Step 3: the models side by side, and the choice of the final forecast."""

from contextlib import suppress

from htmltools import TagChild, tags
from shiny import reactive, ui

from reportgen.app import options
from reportgen.app.choices import Choices, titles
from reportgen.app.fields import Choice, Field, Paragraphs, Radios
from reportgen.app.form import button, field_tag
from reportgen.app.panes import (
    Controls,
    on_press,
    removable,
    sheet,
    show,
    show_aside,
    show_controls,
)
from reportgen.app.tasks.sheets import result_sheet
from reportgen.app.visit import Visit
from reportgen.language.language import ENGLISH
from runsize.assembly.forecasting import forecast_with
from runsize.errors import InputError
from runsize.settings import Override

VIEW = Radios(
    "compare_view",
    "Show",
    "models",
    choices={
        "models": "Forecasts",
        "ranks": "Measures and ranks",
        "weights": "Weights",
        "coverage": "Coverage",
        "final": "Final forecast",
    },
)

SIDE = [*map(ui.output_ui, ("no_shortlist", "entrants", "shortlist_again", "selection"))]
BELOW_YEARS = [
    ui.output_ui("ranking"),
    ui.output_ui("overrides"),
    tags.details(
        tags.summary("Override an age"),
        ui.output_ui("override_controls"),
        tags.div(ui.output_ui("override_refusal"), role="alert"),
        button("Override", "override_add"),
    ),
]
MAIN = [tags.div(field_tag(VIEW, VIEW.default), class_="tabs"), ui.output_ui("comparison")]


def connect(visit: Visit) -> None:
    benchmarking = visit.job("Running the standard models", long=True)
    drawing = visit.job("Drawing")
    refusal = reactive.Value[str | None](None)

    def comparison() -> TagChild:
        result, view, standard = visit.forecast(), visit.form.value(VIEW), None
        if result.settings.models and view == "models":
            usual = {"models": (), "select": "ensemble", "overrides": ()}
            with suppress(InputError):
                settings = result.settings.model_copy(update=usual)
                standard = benchmarking.ask(forecast_with, visit.stock(), settings)
        return sheet(drawing.ask(result_sheet, view, result, {"standard": standard}))

    def entrants() -> Controls:
        choices = visit.choices()
        return [choices.models_field()] if choices.shortlist() else []

    def no_shortlist() -> TagChild:
        text = "These are the standard models. To compare your own, shortlist them in Explore."
        return None if visit.choices().shortlist() else tags.p(text, class_="hint field")

    def overrides() -> TagChild:
        texts = [
            (each.age, f"{ENGLISH.age_heading(each.age)}: {_chosen(each)}")
            for each in visit.choices().overrides()
        ]
        return [tags.h2("Overrides"), removable(texts, "override_remove")] if texts else None

    def add(_: str) -> None:
        choices = visit.choices()
        chosen = visit.form.values(_override_fields(choices))
        refusal.set(None if chosen["reason"] else "Give a reason: the reports will print it.")
        if chosen["age"] and chosen["reason"]:
            remove(chosen["age"])
            choices.set_overrides((*choices.overrides(), Override(**chosen)))

    def remove(age: str) -> None:
        choices = visit.choices()
        choices.set_overrides(tuple(each for each in choices.overrides() if each.age != age))

    show(visit, "comparison", comparison, "compare")
    show_controls(visit, "entrants", entrants)
    show_controls(visit, "selection", lambda: [visit.choices().select_field()])
    show_controls(visit, "ranking", lambda: visit.choices().shared(options.RANKING))
    show_controls(visit, "override_controls", lambda: _override_fields(visit.choices()))
    show_aside(visit, "no_shortlist", no_shortlist)
    show_aside(visit, "overrides", overrides)
    show_aside(visit, "override_refusal", refusal.get)
    on_press(visit, "override_add", add)
    on_press(visit, "override_remove", remove)


def _override_fields(choices: Choices) -> tuple[Field, ...]:
    ages = {label: ENGLISH.age_heading(label) for label in choices.forecast_ages()}
    models = choices.model_titles() | titles(choices.shortlist())
    return choices.own(
        (
            Choice("age", "Age to override", next(iter(ages), None), choices=ages),
            Choice("model", "Model for that age", next(iter(models)), choices=models),
            Paragraphs("reason", "Reason", rows=2),
        )
    )


def _chosen(override: Override) -> str:
    return titles((override.model,))[override.model] if override.model else f"{override.value:,g}"
