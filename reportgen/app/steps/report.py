"""Report: word the document, preview it, and take the files."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from htmltools import TagChild, tags

from reportgen.app import options
from reportgen.app.controls import button, fold, option_field, removable, shared_option, viewer
from reportgen.app.project.arrivals import Meaning
from reportgen.app.screen import Screen, sheet
from reportgen.app.steps import commentary, opening, translations
from reportgen.app.tasks import downloads
from reportgen.app.tasks.sheets import briefing_sheet, preview_sheet
from reportgen.app.visit import Visit
from reportgen.config import Recipe
from reportgen.config.keys import field_name
from reportgen.facts.names import PLACES
from reportgen.storage.files import BRIEFING_STEM, REGION_MEMO_STEM, REPORTS
from runsize.reading.options import listed

FORMATS = {"docx": "Word", "pdf": "PDF", "pptx": "Slides", "xlsx": "Workbook"}
_OF_A_STOCK = {"summary": "Executive Summary", "memo": "Forecast memo", "full": "Full Report"}
_OF_A_REGION = {BRIEFING_STEM: "Briefing on every stock", REGION_MEMO_STEM: "The region’s memo"}
_EVERYWHERE = ("forecast", "management", "closing")
PLACES_IN = {
    "summary": (*_EVERYWHERE, "models", "performance"),
    "memo": (*_EVERYWHERE, "memo"),
    "full": (*_EVERYWHERE, "introduction", "data", "models", "performance"),
    BRIEFING_STEM: _EVERYWHERE,
    REGION_MEMO_STEM: (*_EVERYWHERE, "memo"),
}
"""Where each document prints commentary, besides after its opening answer."""
_ALSO_IN_STOCKS = " It is also in the reports of stocks that have none of their own."
_MEANS = {
    "Result": "This forecast with its data. Drop it into the app to come back to it.",
    "Project": "The config and its files, for another computer or the command line.",
    "Everything": "The documents with all that makes them again, in one zip file.",
}
_ATTACHMENTS: dict[Meaning, tuple[str, str]] = {
    "logo": ("logo", ".png,.jpg,.jpeg"),
    "word-template": ("Word template", ".docx,.dotx"),
    "powerpoint-template": ("PowerPoint template", ".pptx,.potx"),
}
Calls = Mapping[str, Callable[[], tuple[Any, ...]]]


def draw(visit: Visit, id: str) -> Screen:
    forecasts, project = visit.forecasts, visit.project
    documents = dict(_OF_A_STOCK)
    if len(project.of_kind("stock", "outside")) > 1 or visit.view.get("document") == BRIEFING_STEM:
        documents |= {
            k: v for k, v in _OF_A_REGION.items() if k == BRIEFING_STEM or project.groups()
        }
    document, chooser = viewer(visit, "document", "Document", documents, "radios")
    is_whole = document in _OF_A_REGION
    owner = None if is_whole else id
    year = visit.latest(
        (owner, "year"), lambda: forecasts.year(id) if owner else forecasts.region().year
    )
    box = partial(commentary.box, visit, owner, year=year)

    def drawn() -> TagChild:
        ask = partial(visit.work.ask, "Writing the preview", long=True)
        if document == BRIEFING_STEM:
            html = ask(briefing_sheet, forecasts.region(), forecasts.gathering())
        elif is_whole:
            html = ask(preview_sheet, document, forecasts.region(), Recipe())
        else:
            html = ask(preview_sheet, REPORTS[document], forecasts.result(id), forecasts.look(id))
        return [
            tags.p("DRAFT", class_="draft-mark") if visit.desk.keys(id).draft else None,
            sheet(html),
        ]

    side = [
        chooser,
        shared_option(visit, options.TITLE) if is_whole else None,
        box("summary", "Commentary", hint=commentary.HINT + _ALSO_IN_STOCKS * is_whole),
        fold(
            "Commentary in other places",
            *(
                box(p, PLACES[p].removesuffix(", in every document"))
                for p in PLACES
                if p in PLACES_IN[document]
            ),
        ),
        *look(visit, owner),
        fold("Sections", *(shared_option(visit, each) for each in options.CONTENT)),
        None if is_whole else fold("Official forecasts", _official(visit, id)),
    ]
    calls = _of_region(visit, document) if is_whole else _of_stock(visit, id, document)
    return Screen(side, download_bar(visit, calls, id, document), drawn)


def download_bar(visit: Visit, calls: Calls, *about: object) -> TagChild:
    def order(call: Callable[[], tuple[Any, ...]]) -> object:
        visit.work.retry()
        return visit.download(call)

    buttons = (
        button(
            visit,
            label,
            partial(order, call),
            *about,
            title=_MEANS.get(label),
            class_="primary" * (label == "Word"),
        )
        for label, call in calls.items()
    )
    return tags.div(tags.span("Download"), *buttons, class_="downloads")


def _of_stock(visit: Visit, id: str, report: str) -> Calls:
    def call(task: Callable[..., downloads.Download], *more: object) -> tuple[Any, ...]:
        return task, visit.forecasts.result(id), visit.forecasts.look(id), *more

    return {
        **{
            label: partial(call, downloads.report_file, report, kind)
            for kind, label in FORMATS.items()
        },
        "Result": partial(call, downloads.result_file),
        "Project": partial(whole_project, visit, downloads.project_file),
        "Everything": lambda: call(downloads.every_file, report, visit.project, visit.desk.file),
    }


def _of_region(visit: Visit, stem: str) -> Calls:
    call = partial(whole_project, visit)
    return {
        **{
            label: partial(call, downloads.briefing_file, stem, kind)
            for kind, label in FORMATS.items()
        },
        "Project": partial(call, downloads.project_file),
        "Everything": partial(call, downloads.briefing_folder),
    }


def whole_project(visit: Visit, task: Callable[..., Any], *more: object) -> tuple[Any, ...]:
    return task, visit.project, visit.desk.file, *more


def look(visit: Visit, id: str | None) -> list[TagChild]:
    """The controls that hold for every document of the project."""
    files: list[TagChild] = []
    for key, (name, accept) in _ATTACHMENTS.items():

        def remove(key: str = key, name: str = name) -> None:
            visit.commit(f"Removing the {name}", visit.project.share({key: None}))

        if path := getattr(visit.project.shared_keys, field_name(key)):
            files.append(
                removable(visit, key, [(f"{name[0].upper()}{name[1:]}: {path.name}", remove)])
            )
        else:
            files.append(opening.upload_for(visit, f"Add a {name}", key, None, accept))
    return [
        fold(
            "Authors and title block", *(shared_option(visit, each) for each in options.TITLE_BLOCK)
        ),
        fold(
            "Logo, templates and paper",
            tags.div(*files, class_="stack"),
            *(shared_option(visit, o) for o in options.PAGE),
        ),
        translations.controls(visit, id),
    ]


def _official(visit: Visit, id: str) -> TagChild:
    def files() -> list[str]:
        sources = listed(visit.project[id].table.get("official-forecasts", []))
        return [source for source in sources if isinstance(source, str)]

    def change(text: str, without: str | None = None) -> None:
        totals = options.OFFICIAL.changes(text)["official-forecasts"]
        sources = [*(file for file in files() if file != without), *filter(None, [totals])]
        visit.change(id, "Official forecasts", {"official-forecasts": sources or None})

    value = options.OFFICIAL.show(visit.desk.keys(id))
    return [
        option_field(
            visit, f"{id}-official", options.OFFICIAL.label, options.OFFICIAL, value, change
        ),
        removable(visit, id, ((Path(file).name, partial(change, value, file)) for file in files())),
        opening.upload_for(
            visit, "Add a table or an old report", "official", id, f"{opening.TABLES},.json,.pdf"
        ),
    ]
