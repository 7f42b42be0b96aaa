"""Explore: one model at a time. It is only a trial, until the model is shortlisted."""

from collections.abc import Callable
from functools import partial
from typing import Any

from htmltools import TagChild, tags

from reportgen.app.controls import button, field, tabs, viewer
from reportgen.app.model_fields import Field, families, in_play, option_fields, spec_of
from reportgen.app.screen import Screen, onward, sheet
from reportgen.app.steps import method
from reportgen.app.tasks.sheets import bootstrap_sheet, result_sheet
from reportgen.app.visit import Visit
from runsize.errors import InputError
from runsize.evaluation.history import FEWEST_YEARS
from runsize.facts.wording import plural
from runsize.models.registry import FAMILIES
from runsize.models.spec import parse_spec

VIEWS = {
    "forecast": "Forecast",
    "chances": "Ranges",
    "fit": "Fit",
    "diagnostics": "Diagnostics",
    "hindcasts": "Past errors",
    "bootstrap": "Bootstrap",
}


def draw(visit: Visit, id: str) -> Screen:
    forecasts = visit.forecasts
    stock = visit.latest((id, "stock"), lambda: forecasts.stock(id)) or forecasts.stock(id)
    # Each stock has its own trial, so that a slow model does not follow her to the next.
    name, chooser = viewer(visit, f"{id}-family", "Model", families(), "select")
    family, (view, tab_bar) = FAMILIES[name], tabs(visit, "explore_view", VIEWS)
    fields, trial = option_fields(family, stock), visit.view.setdefault(f"{id}-{name}-trial", {})
    values = {each.name: each.default for each in fields} | trial
    settings = forecasts.settings(id)
    high = (settings.year or stock.year) - 1
    last = min(visit.view.get(f"{id}-last-year", high), high)

    def try_out(option: Field, sent: Any) -> None:
        change = {option.name: option.parse(sent)}
        parse_spec(spec_of(family, trial | change))
        trial.update(change)

    def control(option: Field) -> TagChild:
        value = "" if values[option.name] is None else values[option.name]
        key, action = f"{id}-{name}-{option.name}", partial(try_out, option)
        return field(
            visit,
            key,
            option.label,
            value,
            action,
            option.widget,
            hint=option.hint,
            choices=option.choices,
        )

    def drawn() -> TagChild:
        if last < high and last + 1 - (settings.first_year or 0) < FEWEST_YEARS:
            raise InputError(
                f"Slide the first and last years apart, to leave {FEWEST_YEARS} at least."
            )
        spec = spec_of(family, values)
        changes = {"models": (spec,), "select": spec, "overrides": (), "year": last + 1}
        if view == "bootstrap" and settings.interval != "stlboot":
            changes["interval"] = "meboot"
        result = forecasts.trial(id, settings.model_copy(update=changes))
        if view == "bootstrap":
            return sheet(visit.work.ask("Drawing", bootstrap_sheet, result))
        return sheet(visit.work.ask("Drawing", result_sheet, view, result, {}))

    side = [
        chooser,
        tags.p(str(family.summary), class_="hint summary"),
        _shortlisting(visit, id, lambda: spec_of(family, trial)),
        method.first_year(visit, id, stock),
        field(
            visit,
            f"{id}-last-year",
            "Last year of data",
            last,
            lambda sent: visit.show(**{f"{id}-last-year": int(sent)}),
            "slider",
            hint="Move it back to try a past year, in this step only.",
            min=min(stock.first_year + FEWEST_YEARS - 1, high),
            max=high,
        ),
        *map(control, in_play(fields, lambda each: values[each.name])),
        method.shortlist(visit, id),
        method.folds(visit, id),
        onward(visit, "Next: compare the models", "compare"),
    ]
    return Screen(side, tab_bar, drawn)


def _shortlisting(visit: Visit, id: str, spec: Callable[[], str]) -> TagChild:
    def is_listed() -> bool:
        return parse_spec(spec()) in map(parse_spec, visit.desk.keys(id).models)

    def add() -> None:
        if not is_listed():
            visit.change(id, "Shortlist", {"model": [*visit.desk.keys(id).models, spec()]})

    if is_listed():
        label = f"✓ On the shortlist ({plural(len(visit.desk.keys(id).models), 'model')})"
        return button(visit, label, add, id=f"{id}-add", class_="wide", aria_disabled="true")
    return button(visit, "Add to the shortlist", add, id=f"{id}-add", class_="wide primary")
