"""The window: the steps along the top, controls on the left, and what they give on the right."""

from htmltools import HTML, HTMLDependency, Tag, TagChild, tags
from shiny import ui

from reportgen.app.fields import Radios
from reportgen.app.form import button, field_tag
from reportgen.app.panes import go
from reportgen.app.steps import STEPS, compare, explore
from reportgen.document import palette
from reportgen.document.library import STYLESHEET, own_templates

_STEP = Radios("step", "Step", "data", choices={name: name.capitalize() for name in STEPS})


def layout() -> Tag:
    """No Bootstrap: its theme fetches fonts from another host."""
    head = ui.head_content(
        tags.title("Salmon run forecasts"),
        tags.meta(name="viewport", content="width=device-width, initial-scale=1"),
        tags.link(rel="icon", href="icon.svg"),
        tags.style(HTML(_report_styles())),
        tags.link(rel="stylesheet", href="app.css"),
        tags.script(src="app.js", defer=True),
    )
    header = tags.header(
        tags.span(tags.img(src="icon.svg", alt=""), "Salmon run forecasts", class_="brand"),
        tags.nav(field_tag(_STEP, _STEP.default), aria_label="Steps"),
        ui.output_ui("subject"),
    )
    main = tags.main(
        tags.div(ui.output_ui("activity"), button("Cancel", "cancel"), id="busy", role="status"),
        ui.output_ui("delivery"),
        *(_during(name, *step.MAIN) for name, step in STEPS.items()),
        tabindex="0",
        aria_label="Results",
    )
    lost = tags.p(
        "This page has lost touch with the app. Check that it is running, then ",
        tags.a("reload", href=""),
        ".",
        id="lost",
        role="alert",
        hidden=True,
    )
    # An empty later version displaces Shiny's spinners, whose inline script the gate forbids.
    no_spinners = HTMLDependency("shiny-busy-indicators", "999")
    return tags.html(head, no_spinners, tags.body(header, _controls(), main, lost), lang="en")


def _controls() -> Tag:
    """Explore and Compare share some controls, so that they cannot disagree."""
    return tags.aside(
        *(_during(name, *step.SIDE) for name, step in STEPS.items()),
        _during("explore compare", ui.output_ui("first_year")),
        _during("explore", *explore.BELOW_YEARS),
        _during("compare", *compare.BELOW_YEARS),
        _during("explore compare", ui.output_ui("method")),
        _during("explore", go("Next: compare the models", "compare"), class_="onward"),
        _during("compare", go("Next: write the report", "report"), class_="onward"),
        aria_label="Settings",
    )


def _during(steps: str, *content: TagChild, class_: str | None = None) -> Tag:
    return tags.div(*content, data_steps=steps, hidden=steps != _STEP.default, class_=class_)


def _report_styles() -> str:
    """The reports' colours for the whole page, and their stylesheet for each sheet."""
    names = [name for name in vars(palette) if name.isupper()]
    colours = "".join(f"--{name.lower()}: {getattr(palette, name)};" for name in names)
    return f":root {{{colours}}}\n.sheet {{\n{own_templates()[STYLESHEET]}}}"
