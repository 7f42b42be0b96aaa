"""Step 4: word the document, preview it, and take the files."""

from functools import partial
from typing import Any

from htmltools import TagChild, tags
from shiny import ui

from reportgen.app import options
from reportgen.app.fields import Fold
from reportgen.app.form import button, field_tag
from reportgen.app.panes import Controls, sheet, show, show_aside, show_controls
from reportgen.app.steps.delivery import Delivery
from reportgen.app.tasks import downloads
from reportgen.app.tasks.sheets import preview_sheet
from reportgen.app.visit import Visit

_BUTTONS = {
    "docx": ("Word", "The document, to edit"),
    "pdf": ("PDF", "The document, to send"),
    "xlsx": ("Workbook", "Its tables, for Excel"),
    "result": ("Result", "Drop this file into the app to come back to this forecast"),
    "config": ("Config", "Put it beside the data file, then: reportgen run --config FILE"),
    "zip": ("Everything", "All of these and the data file, in one zip file"),
}

SIDE = [field_tag(options.DOCUMENT, options.DOCUMENT.default), ui.output_ui("report_controls")]
MAIN = [ui.output_ui("downloads", class_="downloads"), ui.output_ui("preview")]


def connect(visit: Visit, delivery: Delivery) -> None:
    drawing = visit.job("Writing the preview")

    def document() -> str:
        return visit.form.value(options.DOCUMENT)

    def controls() -> Controls:
        choices = visit.choices()
        first, *others = choices.own(options.COMMENTARY)
        return [
            first,
            Fold("Commentary in other places", tuple(others)),
            Fold("Authors and title block", choices.shared(options.TITLE_BLOCK)),
            Fold("Sections", choices.shared(options.CONTENT)),
        ]

    def buttons() -> TagChild:
        visit.stock()
        return [
            tags.span("Download"),
            *(
                button(label, "download", kind, title=what, class_="primary" * (kind == "docx"))
                for kind, (label, what) in _BUTTONS.items()
            ),
        ]

    def preview() -> TagChild:
        result = visit.result()
        draft = tags.p("DRAFT", class_="draft-mark") if result.presentation.draft else None
        return [draft, sheet(drawing.ask(preview_sheet, document(), result))]

    def order(kind: str) -> tuple[Any, ...]:
        result, recipe = visit.result(), visit.recipe(document())
        return {
            "result": (downloads.result_file, result),
            "config": (downloads.config_file, result, recipe),
            "zip": (downloads.every_file, result, recipe, visit.upload()),
        }.get(kind, (downloads.report_file, result, document(), kind))

    delivery.orders |= {kind: partial(order, kind) for kind in _BUTTONS}
    show(visit, "preview", preview, "report")
    show_aside(visit, "downloads", buttons)
    show_controls(visit, "report_controls", controls)
