"""Step 2: one model at a time."""

from htmltools import TagChild, tags
from shiny import ui

from reportgen.app import options
from reportgen.app.choices import Choices, titles
from reportgen.app.fields import Field, Fold, Radios, Slider
from reportgen.app.form import button, field_tag
from reportgen.app.model_fields import family_field, in_play, option_fields, spec_of
from reportgen.app.panes import (
    Controls,
    on_press,
    removable,
    sheet,
    show,
    show_aside,
    show_controls,
)
from reportgen.app.tasks.sheets import bootstrap_sheet, result_sheet
from reportgen.app.visit import Visit
from runsize.assembly.forecasting import forecast_with
from runsize.errors import InputError
from runsize.evaluation.history import FEWEST_YEARS
from runsize.facts.wording import plural
from runsize.models.registry import FAMILIES
from runsize.models.spec import parse_spec
from runsize.settings import Settings

_FAMILY = family_field()
VIEW = Radios(
    "explore_view",
    "Show",
    "forecast",
    choices={
        "forecast": "Forecast",
        "chances": "Ranges",
        "fit": "Fit",
        "diagnostics": "Diagnostics",
        "hindcasts": "Past errors",
        "bootstrap": "Bootstrap",
    },
)

SIDE = [
    field_tag(_FAMILY, _FAMILY.default),
    ui.output_ui("model_summary"),
    ui.output_ui("shortlisting"),
]
BELOW_YEARS = [ui.output_ui("last_year"), ui.output_ui("model_options"), ui.output_ui("shortlist")]
MAIN = [tags.div(field_tag(VIEW, VIEW.default), class_="tabs"), ui.output_ui("exploration")]


def connect(visit: Visit) -> None:
    form = visit.form
    fitting, drawing = visit.job("Fitting the model"), visit.job("Drawing")

    def model_options() -> tuple[Field, ...]:
        return option_fields(FAMILIES[form.value(_FAMILY)], visit.stock())

    def spec() -> str:
        return spec_of(FAMILIES[form.value(_FAMILY)], form.values(model_options()))

    def exploration() -> TagChild:
        choices, view = visit.choices(), form.value(VIEW)
        trial = _trial(choices, spec(), view)
        fitting.long = trial.reselect or parse_spec(spec()).costly
        result = fitting.ask(forecast_with, choices.stock, trial)
        if view == "bootstrap":
            return sheet(drawing.ask(bootstrap_sheet, result))
        return sheet(drawing.ask(result_sheet, view, result, {}))

    def shortlisting() -> TagChild:
        shortlist = visit.choices().shortlist()
        if parse_spec(spec()) in map(parse_spec, shortlist):
            label = f"✓ On the shortlist ({plural(len(shortlist), 'model')})"
            return button(label, "shortlist_add", id="add", aria_disabled="true")
        return button("Add to the shortlist", "shortlist_add", id="add", class_="primary")

    def shortlist() -> TagChild:
        if not (specs := visit.choices().shortlist()):
            return None
        return [tags.h2("Shortlist"), removable(titles(specs).items(), "shortlist_remove")]

    def add(_: str) -> None:
        choices = visit.choices()
        if parse_spec(spec()) not in map(parse_spec, choices.shortlist()):
            choices.set_shortlist((*choices.shortlist(), spec()))

    def remove(gone: str) -> None:
        choices = visit.choices()
        choices.set_shortlist(tuple(each for each in choices.shortlist() if each != gone))

    def summary() -> TagChild:
        return tags.p(str(FAMILIES[form.value(_FAMILY)].summary), class_="hint")

    show(visit, "exploration", exploration, "explore")
    show_aside(visit, "model_summary", summary)
    show_aside(visit, "shortlisting", shortlisting)
    show_aside(visit, "shortlist", shortlist)
    show_aside(visit, "shortlist_again", shortlist)
    show_controls(visit, "model_options", lambda: in_play(model_options(), form.value))
    show_controls(visit, "first_year", lambda: [visit.choices().first_year_field()])
    show_controls(visit, "last_year", lambda: [_last_year_field(visit.choices())])
    show_controls(visit, "method", lambda: _method(visit.choices()))
    on_press(visit, "shortlist_add", add)
    on_press(visit, "shortlist_remove", remove)


def _method(choices: Choices) -> Controls:
    return [
        Fold("Hindcast years", choices.shared(options.HINDCASTS)),
        Fold("Range", choices.shared(options.RANGE)),
    ]


def _last_year_field(choices: Choices) -> Slider:
    high = choices.forecast_year - 1
    low = min(choices.stock.first_year + FEWEST_YEARS - 1, high)
    scope = options.scope_of((choices.first_year_field().scope, high))
    hint = "Move it back to try a past year, in this step only."
    return Slider("last_year", "Last year of data", high, hint, low, high, scope=scope)


def _trial(choices: Choices, spec: str, view: str) -> Settings:
    """The stock's settings, for this model alone."""
    settings = choices.settings()
    year = choices.form.value(_last_year_field(choices)) + 1
    if year < choices.forecast_year and year - (settings.first_year or 0) < FEWEST_YEARS:
        raise InputError(f"Slide the first and last years apart, to leave {FEWEST_YEARS} at least.")
    changes = {"models": (spec,), "select": spec, "overrides": (), "year": year}
    if view == "bootstrap" and settings.interval != "stlboot":
        changes["interval"] = "meboot"
    return settings.model_copy(update=changes)
