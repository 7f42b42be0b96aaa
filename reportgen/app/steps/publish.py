"""Publish: the supervisor's edits, the sealed record, corrections, and next year."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from textwrap import shorten
from typing import Any

from htmltools import Tag, TagChild, tags

from reportgen.app.controls import button, form, removable, viewer
from reportgen.app.project import judgements
from reportgen.app.screen import Screen, changes_list, fish
from reportgen.app.steps import opening
from reportgen.app.tasks import record
from reportgen.app.visit import Visit
from reportgen.app.wording import in_our_words
from reportgen.config import Recipe
from reportgen.storage.published import Seal, editions
from runsize.assembly.changes import totals
from runsize.errors import InputError
from runsize.facts.wording import listing
from runsize.result.region import RegionResult
from runsize.result.result import Result


def draw(visit: Visit, id: str) -> Screen:
    forecasts, desk = visit.forecasts, visit.desk
    scopes = {"stock": forecasts.name(id), "region": "The whole region"}
    scope, chooser = (
        viewer(visit, "scope", "Publish", scopes, "radios")
        if visit.project.groups()
        else ("stock", None)
    )
    own = id if scope == "stock" else None

    def drawn() -> TagChild:
        now = forecasts.result(id) if own else forecasts.region()
        folder, look = forecasts.folder(own), forecasts.look(id) if own else desk.config.shared
        seals = [Seal.read(edition) for edition in editions(folder)]
        told = listing([f"{fish(total)} for {name}" for name, total in totals(now).items()])
        state = (
            _published(visit, own, folder, seals, now)
            if seals
            else _draft(visit, own, folder, look)
        )
        return tags.div(
            tags.h1(
                tags.b(f"{now.name}, {now.year}"),
                " is published." if seals else " is not yet published.",
            ),
            tags.p(
                f"As the project stands, the forecast is {told}." if told else "There is no total."
            ),
            state,
            _next_year(visit, now.year),
            class_="account",
        )

    hint = "Drop in a report that was edited in Word, with tracked changes or without."
    side = [
        chooser,
        tags.h2("Edits made in Word"),
        tags.p(hint, class_="hint field"),
        tags.div(
            opening.upload_for(visit, "Read an edited report", "edits", id, ".docx"), class_="stack"
        ),
        _kept_edits(visit, id),
    ]
    return Screen(side, None, drawn)


def _kept_edits(visit: Visit, id: str) -> TagChild:
    def remove(owner: str | None, block: dict[str, Any]) -> None:
        visit.commit("Removing an edit", judgements.without(visit.project, owner, "edits", block))

    def described(block: dict[str, Any]) -> str:
        what = "Added" if "after" in block else "Reworded" if block["text"] else "Deleted"
        year = f" for {block['year']}" if "year" in block else ""
        return f"{what}{year}: {shorten(block['text'] or block['was'], 90)}"

    blocks = [
        (o, block) for o in (id, None) for block in judgements.blocks(visit.project, o, "edits")
    ]
    return removable(visit, id, ((described(b), partial(remove, o, b)) for o, b in blocks))


async def _as_it_stands(visit: Visit, id: str | None) -> record.Draft:
    def draft() -> record.Draft:
        forecasts, desk = visit.forecasts, visit.desk
        if id:
            return record.Draft(desk.project, desk.file, forecasts.look(id), forecasts.result(id))
        return record.Draft(desk.project, desk.file, desk.config.shared)

    visit.shelf.make_room(visit.visitor, 0)
    return await visit.when_ready(draft)


async def _publish(visit: Visit, id: str | None, folder: Path, reason: str = "") -> None:
    done = await visit.work.run(
        "Publishing", record.publish, await _as_it_stands(visit, id), folder, reason
    )
    visit.desk.look_at_archive()
    what = f"Revision {done.seal.revision}" if done.seal.revision else "The forecast"
    visit.news = (
        f"{what} is published." if done.is_new else "Nothing has changed, so there is no revision.",
    )


def _draft(visit: Visit, id: str | None, folder: Path, look: Recipe) -> TagChild:
    async def save() -> None:
        await visit.work.run(
            "Writing the reports", record.save, await _as_it_stands(visit, id), folder
        )
        visit.desk.look_at_archive()
        visit.news = (f"The reports are in {folder}.",)

    text = (
        "Publishing checks every number, writes the reports without the draft mark, and seals them "
        "in the project. It cannot be undone: a later correction is a numbered revision."
    )
    question = "Publish this forecast? It can then be revised, but never replaced."
    return [
        tags.h2("Publishing"),
        tags.p(text),
        tags.div(
            button(
                visit,
                "Publish",
                partial(_publish, visit, id, folder),
                id,
                class_="primary",
                data_confirm=question,
            ),
            None
            if visit.shelf.is_shared
            else button(visit, "Only save the drafts in the project’s folder", save, id),
            class_="row",
        ),
    ]


def _published(
    visit: Visit, id: str | None, folder: Path, seals: list[Seal], now: Result | RegionResult
) -> TagChild:
    async def revise(sent: Mapping[str, str]) -> None:
        if not sent["reason"].strip():
            raise InputError("Give a reason: the reports will print it.")
        await _publish(visit, id, folder, sent["reason"])

    def edition(seal: Seal) -> Tag:
        return tags.li(
            f"Revision {seal.revision}, {seal.date}: {seal.reason}"
            if seal.revision
            else f"Published on {seal.date}"
        )

    look = visit.forecasts.look(id) if id else Recipe()
    changed = visit.work.ask(
        "Comparing", record.since_published, folder, len(seals), now, look, long=True
    )
    get = partial(visit.download, lambda: (record.published_files, folder))
    return [
        tags.ul(*map(edition, seals), class_="notes"),
        None if visit.shelf.is_shared else tags.p(f"The reports are in {folder}."),
        button(visit, "Download what was published", get, id, class_="primary"),
        tags.h2("Changed since then"),
        changes_list(changed),
        form(
            visit,
            f"{id}-revise",
            "Publish a revision",
            revise,
            lambda part: [part("reason", "Reason for the revision")],
        ).add_class("inline"),
    ]


def _next_year(visit: Visit, year: int) -> TagChild:
    async def roll() -> None:
        desk, project = visit.desk, visit.project
        for entry in project.of_kind("stock"):
            project = desk.editable(entry.id, project)
        desk.commit("Carrying on from the saved forecasts", project)
        rolled = await visit.work.run("Rolling forward", record.roll_forward, desk.file, year + 1)
        desk.catch_up(f"Rolling forward to {year + 1}")
        visit.show(step="data")
        visit.news = tuple(map(in_our_words, (*rolled.done, *rolled.to_do)))

    text = (
        "This moves every stock of the project on a year. It sets this year’s overrides and "
        "commentary aside, makes what was published the official forecast, and says which counts "
        "are missing. It can be undone."
    )
    return [tags.h2("Next year"), tags.p(text), button(visit, f"Begin {year + 1}", roll)]
