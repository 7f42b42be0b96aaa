"""Opening files and projects, and asking what a file is where there is doubt."""

import datetime
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from htmltools import Tag, TagChild, tags

from reportgen.app.controls import button, field, fold, form, id_of, upload
from reportgen.app.forecasts import NO_ANSWER
from reportgen.app.project import parcels
from reportgen.app.project.arrivals import Arrival, Meaning
from reportgen.app.project.desk import CONFIG_NAME
from reportgen.app.project.filing import Filed, file_as, receive
from reportgen.app.project.shelf import DAYS_KEPT
from reportgen.app.screen import Screen, changes_list, sheet
from reportgen.app.steps import word_edits
from reportgen.app.tasks import downloads, record
from reportgen.app.tasks.reading import samples
from reportgen.app.tasks.sheets import preview_sheet
from reportgen.app.visit import Control, Visit
from reportgen.config import Recipe
from reportgen.storage.archive import RESULT_SUFFIXES
from reportgen.storage.files import REPORTS
from runsize.errors import InputError
from runsize.facts.wording import plural

TABLES = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.xlsb,.ods"
MOST_LISTED = 12
_ANY = f"{TABLES},.json,.pdf,.toml,.zip,.png,.jpg,.jpeg,.docx,.dotx,.pptx,.potx"
_SAMPLES = {name: name.removesuffix(".csv").replace("-", " ").title() for name in samples()}
_MEANINGS: dict[Meaning, str] = {
    "new": "A new stock",
    "correction": "A correction: keep the goal, commentary and overrides",
    "next-year": "Next year’s counts: keep the goal, and set overrides and commentary aside",
    "join": "Spawners, smolts or covariates, to join to the counts",
    "official": "What was announced in a past year",
    "daily": "Daily counts, for an in-season update",
    "restore": "The forecast to go back to, in place of the stock as it stands",
    "word-template": "Our Word template",
    "edits": "A report that was edited in Word",
}


def accept_drops(visit: Visit) -> None:
    visit.controls["file"] = Control("The file", partial(take, visit), holds_value=False)


def drop_zone(visit: Visit) -> TagChild:
    words = [
        tags.b("Choose files"),
        tags.span("or drop them here: counts, tables to join, a saved result or a project"),
    ]
    return upload(visit, "file", words, partial(take, visit), _ANY, "drop")


def upload_for(
    visit: Visit, label: str, meaning: Meaning, id: str | None, accept: str = TABLES
) -> TagChild:
    """For files whose purpose she gives by the button that she presses."""
    action = partial(take, visit, told_as=(meaning, id))
    return upload(visit, f"file-{meaning}-{id}", label, action, accept)


async def take(
    visit: Visit, files: Mapping[str, bytes], told_as: tuple[Meaning, str | None] | None = None
) -> None:
    shelf, first = visit.shelf, next(iter(files))
    shelf.make_room(visit.visitor, sum(map(len, files.values())))
    if not told_as and any(name.lower().endswith((".toml", ".zip")) for name in files):
        return _bring(visit, files)
    if not visit.open_desk or visit.view["step"] == "projects":
        visit.open(shelf.desk(shelf.new_folder(visit.visitor, Path(first).stem) / CONFIG_NAME))
    run = partial(visit.work.run, "Looking at the file", long=False)
    return _show(visit, await receive(visit.desk, files, run, told_as), stays=bool(told_as))


def _show(visit: Visit, filed: Filed, *, stays: bool = False) -> None:
    if filed.id and visit.project[filed.id].kind == "season":
        visit.show(step="season", run=filed.id)
    elif filed.id and not stays:
        visit.show(step="data", stock=filed.id)
    visit.news = filed.told


def _bring(visit: Visit, dropped: Mapping[str, bytes]) -> None:
    files: dict[str, bytes] = {}
    for name, content in dropped.items():
        files |= (
            parcels.unpacked(name, content) if name.lower().endswith(".zip") else {name: content}
        )
    visit.shelf.make_room(visit.visitor, sum(map(len, files.values())))
    name = next(name for name in dropped if name.lower().endswith((".toml", ".zip")))
    folder = visit.shelf.new_folder(visit.visitor, Path(name).stem.removesuffix("-project"))
    try:
        config, told = parcels.bring(files, folder)
    except InputError:
        visit.shelf.delete(folder)
        raise
    earlier = ["The project that was open is kept, under Projects."] if visit.open_desk else []
    visit.open(visit.shelf.desk(config))
    visit.news = (f"{name} is open, as the project {folder.name}.", *told, *earlier)


def sample_list(visit: Visit) -> Tag:
    choices = {"": "Choose one"} | _SAMPLES
    return field(
        visit, "sample", "Or try a sample", "", partial(_sample, visit), "select", choices=choices
    )


async def _sample(visit: Visit, name: str) -> None:
    if name in _SAMPLES:
        await take(visit, {name: samples()[name].read_bytes()})


def welcome(visit: Visit) -> Screen:
    """With a project open, this is where another is opened or begun."""
    starter = partial(visit.download, lambda: (downloads.starter_file,))
    begin = "begin another project" if visit.project.entries else "begin"
    top = tags.div(
        tags.h1("From a spreadsheet to a finished forecast"),
        tags.p(f"To {begin}, drop your file of past returns anywhere in this window."),
        tags.div(
            button(
                visit,
                "Try the Atnarko Chinook sample",
                partial(_sample, visit, "atnarko-chinook.csv"),
                class_="primary",
                data_moves="",
            ),
            button(visit, "Get a workbook to fill in", starter),
            class_="row",
        ),
        _projects(visit),
        class_="welcome",
    )
    return Screen([drop_zone(visit), sample_list(visit)], top)


def _projects(visit: Visit) -> TagChild:
    shelf, open_now = visit.shelf, visit.open_desk and visit.desk.file

    def open(key: str) -> None:
        desk = shelf.open(visit.visitor, key)
        desk.catch_up()
        visit.open(desk)

    def delete(file: Path) -> None:
        shelf.delete(file.parent)
        if file == open_now:
            visit.open(None)

    def row(file: Path) -> Tag:
        name = file.parent.name + f" ({file.name})" * (file.name != CONFIG_NAME)
        day = datetime.date.fromtimestamp(file.stat().st_mtime)
        question = f"Delete {name} and its files for good?"
        gone = partial(delete, file)
        return tags.li(
            button(visit, name, partial(open, shelf.key(file)), file, class_="link", data_moves=""),
            tags.span("open now" if file == open_now else f"changed {day}"),
            button(visit, "Delete", gone, file, data_confirm=question) if shelf.is_shared else None,
        )

    files = shelf.projects(visit.visitor)
    files = (
        [open_now, *files] if open_now and open_now.exists() and open_now not in files else files
    )
    older = (
        fold("Older projects", tags.ul(*map(row, files[MOST_LISTED:])))
        if files[MOST_LISTED:]
        else None
    )
    listed = (
        [tags.h2("Your projects"), tags.ul(*map(row, files[:MOST_LISTED])), older]
        if files
        else None
    )
    if shelf.is_shared:
        kept = (
            f"Your work is kept on the server for {DAYS_KEPT} days after you last use it, and only "
            "this browser can open it. To keep it longer, download the Project in Report."
        )
        return [listed, tags.p(kept, class_="hint")]
    elsewhere = form(
        visit,
        "folder",
        "Open",
        lambda sent: open(sent["path"]),
        lambda part: [part("path", "Folder or config", hint="Paste its path.", required=True)],
    )
    kept = f"Every change is saved as you make it. New projects go in {shelf.root}."
    return [
        listed,
        tags.p(kept, class_="hint"),
        fold("Open a project in another folder", elsewhere),
    ]


def question(visit: Visit, arrival: Arrival) -> Screen:
    desk, key = visit.desk, id_of(arrival.file)
    stocks = {entry.id: visit.forecasts.name(entry.id) for entry in visit.project.of_kind("stock")}
    likeliest = next((id for id in arrival.matches if id in stocks), visit.stock_id)
    is_result = arrival.file.endswith(RESULT_SUFFIXES)

    def put_away() -> None:
        desk.waiting = [other for other in desk.waiting if other is not arrival]

    if arrival.meanings == ("edits",):
        return Screen(sheet=partial(word_edits.review, visit, arrival, put_away))

    def settle(sent: Mapping[str, str]) -> None:
        meaning = next(each for each in arrival.meanings if each in sent.values())
        _show(visit, file_as(desk, arrival, meaning, sent.get("stock")))

    meanings = {str(each): _MEANINGS[each] for each in arrival.meanings}
    asking = form(
        visit,
        key,
        "Continue",
        settle,
        lambda part: [
            part("meaning", "It is", "radios", arrival.meanings[0], choices=meanings),
            part("stock", "For the stock", "select", likeliest, choices=stocks) if stocks else None,
        ],
    )
    leave = "Close it, and change nothing" if is_result else "Leave it out"
    top = tags.div(
        tags.h1("What is ", tags.b(arrival.name), "?"),
        tags.p(_evidence(arrival, likeliest, is_result)),
        asking,
        button(visit, leave, put_away, key, data_moves=""),
        class_="question",
    )

    def saved() -> TagChild:
        result = desk.saved(arrival.file)
        memo = sheet(visit.work.ask("Drawing", preview_sheet, REPORTS["memo"], result, Recipe()))
        if likeliest and likeliest in arrival.matches:
            with suppress(*NO_ANSWER):
                now = visit.forecasts.result(likeliest), visit.forecasts.look(likeliest)
                changes = visit.work.ask("Comparing", record.since_saved, result, *now, long=True)
                title = f"What has changed in {stocks[likeliest]} since then"
                return [tags.div(fold(title, changes_list(changes)), class_="question"), memo]
        return memo

    return Screen(top=top, sheet=saved) if is_result else Screen(top=top)


def _evidence(arrival: Arrival, id: str | None, is_result: bool) -> str:
    if is_result:
        return "It is a saved forecast, shown below. Looking at it changes nothing in your project."
    if not id or not (match := arrival.matches.get(id)):
        return "The app cannot tell from what it holds."
    name = arrival.labels[id]
    if not match.years:
        return f"It may be {name}, but the counts cannot be compared until both files can be read."
    if not match.by_counts:
        return f"It may be {name}, but its name and its counts do not both agree."
    told = f"It has the counts of {name}, with {plural(match.revised, 'count')} revised."
    years = match.years
    return told + f" It forecasts {years[1]}, and not {years[0]}." * (years[0] != years[1])
