"""Step 1: open a file, see how it was read, and settle its problems."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from htmltools import Tag, TagChild, tags
from shiny import reactive, ui

from reportgen.app import options
from reportgen.app.fields import Field, Fold, Words
from reportgen.app.form import button
from reportgen.app.panes import (
    Controls,
    failure,
    go,
    on_press,
    sentence,
    sheet,
    show,
    show_aside,
    show_controls,
)
from reportgen.app.steps.delivery import Delivery
from reportgen.app.tasks.downloads import starter_file
from reportgen.app.tasks.reading import Saved, Upload, samples
from reportgen.app.tasks.sheets import data_sheet
from reportgen.app.uploads import Uploads
from reportgen.app.visit import NoFile, Visit
from runsize.assembly.cautions import cautions_for
from runsize.errors import InputError, Problem
from runsize.facts.wording import ages_named, listing, plural, year_spans
from runsize.reading.cells.header import Role
from runsize.reading.survey import Survey, TableSurvey
from runsize.settings import Settings
from runsize.stock.stock import Stock

MOST_PROBLEMS = 50
_SUFFIXES = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.xlsb,.ods,.json,.pdf"
"""An .xls file is not read, but it is better refused with the cure than hidden."""
_SAMPLES = {name: name.removesuffix(".csv").replace("-", " ").title() for name in samples()}

SIDE = [
    tags.label(
        tags.input(id="file", type="file", accept=_SUFFIXES, data_shiny_no_bind_input=True),
        tags.b("Choose a file"),
        tags.span("or drop one here: a CSV, an Excel workbook or a saved result"),
        class_="drop",
    ),
    tags.p(id="upload_status", role="alert"),
    tags.div(ui.input_select("sample", "Or try a sample", {"": ""} | _SAMPLES), class_="field"),
    ui.output_ui("file_controls"),
    ui.output_ui("stock_controls"),
]
MAIN = [ui.output_ui("reading"), ui.output_ui("counts")]

_WELCOME = tags.div(
    tags.h1("From a spreadsheet to a finished forecast"),
    tags.p("Drop your file of past returns anywhere in this window, or start with a sample."),
    tags.div(
        button("Try the Atnarko Chinook sample", "sample", "atnarko-chinook.csv", class_="primary"),
        button("Get a workbook to fill in", "download", "starter"),
        class_="row",
    ),
    tags.ol(
        tags.li(tags.b("Data"), "Check that the file was read as you meant it, and set the goal."),
        tags.li(tags.b("Explore"), "Try models one at a time, and shortlist those that you like."),
        tags.li(tags.b("Compare"), "See which did best in past years, and settle the forecast."),
        tags.li(tags.b("Report"), "Add your commentary, and download it in Word or PDF."),
    ),
    tags.p(
        "In a hurry? Open your file and go straight to Report: the standard models need no "
        "choices. Files in ForecastR’s layouts are read as they are.",
        class_="hint",
    ),
    class_="welcome",
)


def connect(visit: Visit, uploads: Uploads, delivery: Delivery) -> None:
    drawing = visit.job("Drawing the counts")
    delivery.offers["starter"] = lambda: (starter_file,)

    @reactive.effect
    async def _invite_uploads() -> None:
        address = uploads.address_for(visit.session, visit.open)
        await visit.session.send_custom_message("uploads", {"address": address})

    def open_sample(name: str) -> None:
        if name in _SAMPLES:
            visit.open(Upload.sample(name))
            ui.update_select("sample", selected=name)

    def file_controls() -> Controls:
        year = visit.reading_fields()[0]
        try:
            return [*filter(None, [visit.stock_field()]), year]
        except InputError:
            return [year]

    def counts() -> TagChild:
        try:
            choices = visit.choices()
        except (NoFile, InputError):
            return None
        chosen = visit.form.values(choices.stock_fields())
        # A wrong goal is refused here, but a new one need not draw the counts again.
        settings = Settings.checked(year=choices.year, **chosen).model_copy(update={"goal": None})
        return sheet(drawing.ask(data_sheet, choices.stock, settings))

    on_press(visit, "sample", open_sample)
    show_controls(visit, "file_controls", file_controls)
    show_controls(visit, "stock_controls", lambda: visit.choices().stock_fields())
    show(visit, "counts", counts, "data")
    show_aside(visit, "reading", lambda: _account(visit))


def _account(visit: Visit) -> TagChild:
    try:
        name = visit.upload().name
    except NoFile:
        return _WELCOME
    survey, problems, about = None, list[Problem](), list[TagChild]()
    try:
        if saved := visit.saved():
            return _saved_account(name, saved)
        survey = visit.survey()
        problems += survey.problems
        stock = visit.stock()
        told = sorted(
            [*stock.notes, *cautions_for(stock, Settings())],
            key=lambda note: note.level != "warning",
        )
        notes = (tags.li(options.in_our_words(note.text)) for note in told)
        about = [
            _heading(name, "was read."),
            tags.p(_in_brief(stock)),
            tags.ul(*notes, class_="notes"),
        ]
    except InputError as error:
        if error.file is None:  # A setting is at fault, and not the file.
            return failure(error)
        problems += [] if problems else error.problems
    fields = {field.name: field for field in _reading_fields(visit, survey)}
    trouble = _problems(visit, name, problems, fields) if problems else None
    facts = [tags.p(fact) for table in survey.tables for fact in _facts(table)] if survey else []
    fold = visit.form.control(
        Fold("How the file was read, and how to change that", (*fields.values(),))
    )
    fold.insert(1, tags.section(*facts))
    return tags.div(trouble, *about, fold if fields else None, class_="account")


def _heading(name: str, what: str) -> Tag:
    onward = go("Next: explore the models", "explore", class_="primary")
    return tags.div(tags.h1(tags.b(name), f" {what}"), onward, class_="row spread")


def _in_brief(stock: Stock) -> str:
    ages = ages_named(age.label for age in stock.ages) if stock.has_ages else "totals only"
    parts = (stock.name, stock.species, stock.measure, ages)
    return " · ".join(filter(None, parts))


def _saved_account(name: str, saved: Saved) -> Tag:
    notes = ["Its settings and commentary are restored. Its numbers stand until you change one."]
    if saved.dropped:
        notes.append(
            f"It came with its own {listing(saved.dropped)}, which the app does not use and has "
            "left out. To keep that look, use the command: reportgen render."
        )
    heading = _heading(name, f"is a result of {saved.result.date}.")
    return tags.div(heading, tags.ul(*map(tags.li, notes), class_="notes"), class_="account")


def _reading_fields(visit: Visit, survey: Survey | None) -> Iterator[Field]:
    if survey is None:
        return
    columns = [column for table in survey.tables for column in table.columns]
    counts = (c.heading for c in columns if c.role is Role.COUNT and not c.empty)
    sheets = [*filter(None, (table.sheet for table in survey.tables)), *survey.ignored_sheets]
    offers = {
        "measure": [heading.removeprefix("Average_").replace("_", " ") for heading in counts],
        "sheet": sheets,
    }
    needless = {
        "stock": len(survey.stocks) > 1,
        "sheet": any(table.encoding for table in survey.tables),
        "encoding": bool(sheets),
    }
    for field in visit.reading_fields()[1:]:
        if needless.get(field.name):
            continue
        if isinstance(field, Words) and field.name in offers:
            field = replace(field, suggestions=tuple(dict.fromkeys(offers[field.name])))
        yield field


def _problems(
    visit: Visit, name: str, problems: Sequence[Problem], fields: dict[str, Field]
) -> Tag:
    """Takes out of `fields` each one that it shows beside a problem."""

    def cure(problem: Problem) -> TagChild:
        if problem.option == "year":
            return tags.label("Set the year", for_=visit.reading_fields()[0].id, class_="link")
        field = fields.pop(problem.option or "", None)
        return visit.form.control(field) if field else None

    shown = problems[:MOST_PROBLEMS]
    places: dict[str, list[TagChild]]
    places = {"Row": [each.line for each in shown], "Column": [each.column for each in shown]}
    places = {heading: cells for heading, cells in places.items() if any(cells)}
    rows = (
        tags.tr(
            *(tags.td(cells[index]) for cells in places.values()),
            tags.td(tags.p(sentence(options.in_our_words(problem.text))), cure(problem)),
        )
        for index, problem in enumerate(shown)
    )
    headings = (tags.th(text, scope="col") for text in (*places, "What is wrong"))
    more = len(problems) - MOST_PROBLEMS
    return tags.div(
        tags.h1(tags.b(name), f" has {plural(len(problems), 'problem')}"),
        tags.table(tags.thead(tags.tr(*headings)), tags.tbody(*rows)),
        tags.p(f"And {more:,} more.") if more > 0 else None,
        tags.p("If the file needs correcting, save it and drop it in again.", class_="hint"),
        class_="notice problem",
        role="alert",
    )


def _facts(table: TableSurvey) -> Iterator[str]:
    place = f"The sheet “{table.sheet}”" if table.sheet else "The file"
    yield f"{place} has its headings in row {table.header_line}" + (
        f", then {table.layout}." if table.layout else "."
    )
    if table.encoding:
        yield f"It is {table.encoding} text, {table.separator}-separated."
    used = [f"{c.heading} ({c.role})" for c in table.columns if c.role is not Role.IGNORED]
    unused = [c.heading or f"column {c.number}" for c in table.columns if c.role is Role.IGNORED]
    if used:
        yield f"Columns used: {listing(used)}."
    if unused:
        yield f"Columns not used: {listing(unused)}."
    if table.ignored_rows:
        yield f"Rows not used: {year_spans(row.line for row in table.ignored_rows)}."
