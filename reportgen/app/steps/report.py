"""Step 4: word the document, preview it, and take the files."""

from functools import partial

from htmltools import TagChild, tags
from shiny import ui

from reportgen.app import options
from reportgen.app.fields import Fold
from reportgen.app.form import button, field_tag
from reportgen.app.panes import Controls, notice, sheet, show, show_aside, show_controls
from reportgen.app.steps.briefing import Gathering
from reportgen.app.steps.delivery import Delivery, Work
from reportgen.app.tasks import downloads
from reportgen.app.tasks.briefings import briefing_file, briefing_sheet, briefing_zip
from reportgen.app.tasks.sheets import preview_sheet
from reportgen.app.visit import Visit
from runsize.errors import InputError

_FILES = {
    "docx": ("Word", "The document, to edit."),
    "pdf": ("PDF", "The document, to send."),
    "xlsx": ("Workbook", "Its tables, for Excel."),
    "result": ("Result", "Drop it into the app to come back to this forecast."),
    "config": ("Config", "Beside the data file, it repeats this: reportgen run --config FILE"),
    "zip": ("Everything", "All of these and the data, in one zip file."),
}
_BRIEFING_FILES = ("docx", "pdf", "xlsx", "zip")

SIDE = [
    field_tag(options.DOCUMENT, options.DOCUMENT.default),
    ui.output_ui("gathering"),
    ui.output_ui("report_controls"),
    tags.details(
        tags.summary("Which file is which"),
        *(tags.p(tags.b(f"{label}. "), what, class_="hint") for label, what in _FILES.values()),
    ),
]
MAIN = [ui.output_ui("downloads"), ui.output_ui("preview")]


def connect(visit: Visit, delivery: Delivery) -> None:
    drawing, gathering = visit.job("Writing the preview", long=True), Gathering(visit)

    def document() -> str:
        return visit.form.value(options.DOCUMENT)

    def is_briefing() -> bool:
        return document() == "briefing"

    def controls() -> Controls:
        choices = visit.choices()
        first, *others = choices.commentary_fields()
        title_block = Fold("Authors and title block", choices.shared(options.TITLE_BLOCK))
        if is_briefing():
            return [*choices.own((options.GROUP,)), options.TITLE, title_block]
        return [
            first,
            Fold("Commentary in other places", tuple(others)),
            title_block,
            Fold("Sections", choices.shared(options.CONTENT)),
        ]

    def buttons() -> TagChild:
        visit.stock()
        return [
            tags.span("Download"),
            *(
                button(label, "download", kind, title=what, class_="primary" * (kind == "docx"))
                for kind, (label, what) in _FILES.items()
                if kind in _BRIEFING_FILES or not is_briefing()
            ),
        ]

    def preview() -> TagChild:
        if not is_briefing():
            html = drawing.ask(preview_sheet, document(), visit.result())
        elif agenda := gathering.agenda():
            html = drawing.ask(briefing_sheet, agenda)
        else:
            return notice("A briefing sets several stocks side by side. Add the first on the left.")
        draft = visit.choices().presentation().draft
        return [tags.p("DRAFT", class_="draft-mark") if draft else None, sheet(html)]

    def work(kind: str) -> Work:
        if is_briefing():
            if kind not in _BRIEFING_FILES:
                raise InputError("That file is of one stock. Choose another document first.")
            if not (agenda := gathering.agenda()):
                raise InputError("Add a stock to the briefing first.")
            return (briefing_zip, agenda) if kind == "zip" else (briefing_file, agenda, kind)
        result, recipe = visit.result(), visit.recipe(document())
        return {
            "result": (downloads.result_file, result),
            "config": (downloads.config_file, result, recipe),
            "zip": (downloads.every_file, result, recipe, visit.upload()),
        }.get(kind, (downloads.report_file, result, document(), kind))

    delivery.offers |= {kind: partial(work, kind) for kind in _FILES}
    show(visit, "preview", preview, "report")
    show_aside(visit, "downloads", buttons)
    show_aside(visit, "gathering", lambda: gathering.controls() if is_briefing() else None)
    show_controls(visit, "report_controls", controls)
