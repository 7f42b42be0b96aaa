"""Doing with a dropped file what she says that it is for, and saying what was kept."""

from collections.abc import Awaitable, Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

from reportgen.app.project import judgements
from reportgen.app.project.arrivals import Arrival, Meaning, examine, same_run
from reportgen.app.project.desk import Desk
from reportgen.app.project.model import Project
from reportgen.app.project.paths import keep
from reportgen.app.project.saved import look_of
from runsize.errors import InputError
from runsize.facts.wording import listing, plural, short_listing
from runsize.reading.options import listed

_KEPT = {
    "goal": "goal",
    "paragraphs": "commentary",
    "model": "shortlist",
    "select": "choice of final forecast",
    "group": "group",
    "with": "joined tables",
}


@dataclass(frozen=True)
class Filed:
    told: tuple[str, ...]
    id: str | None = None
    """The entry to show."""


async def receive(
    desk: Desk,
    files: Mapping[str, bytes],
    run: Callable[..., Awaitable[Any]],
    told_as: tuple[Meaning, str | None] | None = None,
) -> Filed:
    """Files those about which there is no doubt, and leaves the others waiting on the desk.

    `run` calls a function with its arguments. `told_as` says what the files are, and for what.
    """
    told, shown, doubtful = list[str](), None, list[str]()
    kept = [keep(desk.folder, name, content) for name, content in files.items()]
    # Counts go first, so that the tables dropped with them have a stock to join.
    for is_last_call, batch in ((False, kept), (True, doubtful)):
        for file in batch:
            recipes = {entry.id: desk.recipe(entry.id) for entry in desk.project.of_kind("stock")}
            try:
                arrival: Arrival = await run(examine, desk.folder, file, recipes)
                meaning, id = told_as or (arrival.meanings[0], next(iter(arrival.matches), None))
                if meaning == "daily":
                    runs = {e.id: desk.recipe(e.id) for e in desk.project.of_kind("season")}
                    id = await run(same_run, desk.folder / file, runs)
                is_first = is_last_call and not recipes and meaning == "new"
                if told_as or arrival.is_sure or is_first:
                    filed = file_as(desk, arrival, meaning, id)
                    told, shown = [*told, *filed.told], shown or filed.id
                elif not is_last_call and (len(kept) > 1 or not recipes):
                    doubtful.append(file)
                elif all(other.file != arrival.file for other in desk.waiting):
                    desk.waiting.append(arrival)
            except InputError as error:
                problems = " ".join(str(problem) for problem in error.problems[:3])
                told.append(f"{Path(file).name} was not opened. {problems}")
    return Filed(tuple(told), shown)


def file_as(desk: Desk, arrival: Arrival, meaning: Meaning, id: str | None = None) -> Filed:
    """`id` is the stock that it is for. Raises InputError, and then changes nothing."""
    project, name, file = desk.project, arrival.name, arrival.file
    if meaning not in arrival.meanings:
        raise InputError("It is not the kind of file that is wanted here.")
    if meaning in ("logo", "word-template", "powerpoint-template"):
        what = "logo" if meaning == "logo" else "template"
        project, told = project.share({meaning: file}), [f"{name} is now the project’s {what}."]
    elif meaning == "edits":
        # She is shown the changes before any is kept.
        others = [other for other in desk.waiting if other.file != file]
        desk.waiting = [replace(arrival, meanings=("edits",)), *others]
        return Filed(())
    elif meaning == "daily" and id and project[id].kind == "season":
        project = project.change(id, {"data": file, "as-of": None})
        told = [f"The update now has the counts of {name}, and keeps its settings."]
    elif meaning == "daily":
        project, told = project.add("season", {"data": file}), [f"{name} holds daily counts."]
        id = project.entries[-1].id
    elif meaning == "new":
        project, told = _added(desk, project, arrival, arrival.names)
        id = project.entries[len(desk.project.entries)].id
    elif id is None:
        raise InputError("Open a stock’s counts first, then drop this file in again.")
    elif meaning in ("join", "official"):
        key = "with" if meaning == "join" else "official-forecasts"
        project = desk.editable(id)
        sources = [
            *listed(project[id].table.get(key, [])),
            {"file": file} if key == "with" else file,
        ]
        project = project.change(id, {key: sources})
        told = [f"{name} is joined to the counts." if key == "with" else f"{name} is now official."]
    elif meaning == "restore":
        project = project.rewrite(id, {"data": file} | _place(project, id))
        told = [f"{arrival.labels.get(id, name)} is the saved forecast again. Undo has your edits."]
    else:
        project, told = _corrected(desk, arrival, id, is_next_year=meaning == "next-year")
    desk.commit(f"Opening {name}", project)
    desk.waiting = [other for other in desk.waiting if other.file != file]
    return Filed((*told, *arrival.notes), id)


def _place(project: Project, id: str) -> dict[str, object]:
    return {"group": project[id].table["group"]} if "group" in project[id].table else {}


def _added(
    desk: Desk, project: Project, arrival: Arrival, names: tuple[str, ...]
) -> tuple[Project, list[str]]:
    is_first, taken = not project.entries, {label.casefold() for label in arrival.labels.values()}
    if len(arrival.names) > 1:
        for name in names:
            project = project.add("stock", {"data": arrival.file, "stock": name})
        return project, [f"Added from {arrival.name}: {short_listing(names)}."]
    project = project.add("stock", {"data": arrival.file})
    id, name = project.entries[-1].id, names[0] if names else Path(arrival.file).stem
    if project.is_saved(id):
        look = look_of(desk.saved(arrival.file), desk.folder) if is_first else {}
        told = f"{name} is added as it was saved. Its numbers stand until you change a setting."
        return project.share(look), [told]
    if name == Path(arrival.file).stem and name.casefold() in taken:
        name = next(n for n in (f"{name} {n}" for n in count(2)) if n.casefold() not in taken)
        project = project.change(id, {"stock": name})
    return project, [] if is_first else [f"{name} is a new stock. The others are as they were."]


def _corrected(
    desk: Desk, arrival: Arrival, id: str, *, is_next_year: bool
) -> tuple[Project, list[str]]:
    """Every stock that came from the same file goes with it, so that no total mixes two."""
    project, told = desk.project, list[str]()
    old_file = project.data(id)
    ids = [e.id for e in project.of_kind("stock") if project.data(e.id) == old_file]
    names = {each: arrival.matches[each].name for each in ids if each in arrival.matches}
    if len(arrival.names) < 2 and (len(ids) == 1 or not names):
        names = {id: names.get(id, "")}
    for other, match in arrival.matches.items():
        is_there = any(entry.id == other for entry in project.entries)
        if is_there and match.by_counts and match.name not in names.values():
            names[other] = match.name
    if not names:
        raise InputError(f"{arrival.name} has no such stock. Add its stocks as new ones.")
    for each, name in names.items():
        label, match_of = arrival.labels.get(each, name), arrival.matches.get(each)
        if project.data(each) == arrival.file and not is_next_year:
            told.append(f"{label} already has these counts, and is as you left it.")
            continue
        stock = name if len(arrival.names) > 1 else None if _same(arrival, label) else label
        project = desk.editable(each, project).change(each, {"data": arrival.file, "stock": stock})
        years = match_of.years if match_of else None
        revised = (
            f", with {plural(match_of.revised, 'count')} revised" if match_of and years else ""
        )
        told.append(f"{label} now has the counts of {arrival.name}{revised}.")
        if is_next_year or (years and years[0] != years[1] and not project.keys(each).year):
            project = project.change(each, {"year": None})
            project, aside = judgements.set_aside(project, each, years and years[0])
            told += aside
        told += _kept(project, each)
    for entry in project.of_kind("stock"):
        is_refused_copy = entry.id in arrival.unread and entry.table.keys() <= {"data", "stock"}
        if (
            is_refused_copy
            and entry.id not in names
            and Path(project.data(entry.id)).name == arrival.name
        ):
            project = project.remove(entry.id)
    if behind := [arrival.labels.get(each, "A stock") for each in ids if each not in names]:
        told.append(f"Not in {arrival.name}, and so still on the old counts: {listing(behind)}.")
    known = {*names.values(), *(match.name for match in arrival.matches.values())}
    if len(arrival.names) > 1 and (new := tuple(n for n in arrival.names if n not in known)):
        project, added = _added(desk, project, arrival, new)
        told += added
    return project, told


def _same(arrival: Arrival, label: str) -> bool:
    return arrival.names == (label,)


def _kept(project: Project, id: str) -> Iterator[str]:
    if kept := [words for key, words in _KEPT.items() if project[id].table.get(key)]:
        yield f"It keeps its {listing(kept)}."
