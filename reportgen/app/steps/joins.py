"""Tables that are joined to the counts, and how they line up."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from htmltools import Tag, TagChild, tags

from reportgen.app.controls import button, field, fold
from reportgen.app.project import judgements, typed
from reportgen.app.tasks.reading import Account, LineUp
from reportgen.app.visit import Visit
from reportgen.language.language import ENGLISH
from runsize.reading.options import listed


def _words(text: str) -> str | None:
    return text.strip() or None


def _names(text: str) -> list[str] | None:
    return [name.strip() for name in text.split(";") if name.strip()] or None


def _months(text: str) -> list[int | None] | None:
    return [typed.whole(month) for month in re.split(r"[,;\s]+", text) if month] or None


_FOUND = {"": "Work it out"}
_PARTS: dict[str, tuple[str, Callable[[str], Any], dict[str, str]]] = {
    "role": (
        "It holds",
        _words,
        _FOUND | {r: r.title() for r in ("spawners", "smolts", "covariate")},
    ),
    "follow": (
        "Follows",
        _words,
        _FOUND
        | {"brood": "Brood year", "ocean-entry": "Ocean-entry year", "return": "Return year"},
    ),
    "lag": ("Years earlier", typed.whole, {}),
    "months": ("Months, as 11, 12, 1", _months, {}),
    "columns": ("Only these columns", _names, {}),
    "name": ("Call it", _words, {}),
    "sheet": ("Its sheet", _words, {}),
}


def tables(visit: Visit, id: str, account: Account | None) -> TagChild:
    joins = judgements.blocks(visit.project, id, "with")
    others = (
        {s: s for s in account.sheets if account.cells and s != account.cells.sheet}
        if account
        else {}
    )
    if not joins and not others and not (account and account.line_ups):
        return None

    def join_sheet(name: str) -> None:
        if name in others:
            blocks = [*judgements.blocks(visit.project, id, "with"), {"sheet": name}]
            visit.change(id, f"Joining {name}", {"with": blocks})

    label, choices = "Join another sheet of this workbook", {"": ""} | others
    return fold(
        "Joined tables",
        *(_join(visit, id, place, join) for place, join in enumerate(joins)),
        *map(tags.p, account.joins if account else ()),
        *map(_line_up, account.line_ups if account else ()),
        field(visit, f"{id}-join", label, "", join_sheet, "select", choices=choices)
        if others
        else None,
        open=bool(joins),
    )


def _join(visit: Visit, id: str, place: int, join: dict[str, Any]) -> Tag:
    name = Path(join["file"]).name if "file" in join else join["sheet"]

    def change(key: str, text: str) -> None:
        now, changes = (
            judgements.blocks(visit.project, id, "with")[place],
            {key: _PARTS[key][1](text)},
        )
        visit.commit(
            f"Joining {name}", judgements.replacing(visit.project, id, "with", now, changes)
        )

    def remove() -> None:
        visit.commit(f"Removing {name}", judgements.without(visit.project, id, "with", join))

    def spread() -> None:
        project = visit.project
        for other in (e.id for e in project.of_kind("stock") if not project.is_saved(e.id)):
            own = judgements.blocks(project, other, "with")
            if all(block.get("file") != join["file"] for block in own):
                project = project.change(other, {"with": [*own, join]})
        visit.commit(f"Joining {name} to every stock", project)
        visit.news = (f"{name} is joined to every stock.",)

    def control(key: str) -> Tag:
        label, _, choices = _PARTS[key]
        value = (", " if key == "months" else "; ").join(map(str, listed(join.get(key, ""))))
        action = partial(change, key)
        return field(
            visit,
            f"{id}-with-{place}-{key}",
            label,
            value,
            action,
            "select" if choices else "text",
            choices=choices,
        )

    is_shareable = "file" in join and len(visit.project.of_kind("stock")) > 1
    shown = [key for key in _PARTS if not isinstance(join.get(key), dict)]
    return tags.fieldset(
        tags.legend(
            tags.b(name),
            button(visit, "Take it off", remove, id, place, class_="link"),
            button(visit, "Join it to every stock", spread, id, place, class_="link")
            if is_shareable
            else None,
        ),
        tags.div(*map(control, shown), class_="grid"),
    )


def _line_up(lined: LineUp) -> Tag:
    def cell(year: int, value: float) -> Tag:
        return tags.td(f"{value:,.7g}" if value == value else "none", tags.small(f" from {year}"))

    head = (
        tags.th(text, scope="col")
        for text in ("Return year", *map(ENGLISH.age_heading, lined.ages))
    )
    rows = (
        tags.tr(tags.th(year, scope="row"), *(cell(*pair) for pair in taken))
        for year, taken in lined.rows.items()
    )
    caption = tags.caption(tags.b(lined.name), f": {lined.worked}.")
    table = tags.table(caption, tags.thead(tags.tr(*head)), tags.tbody(*rows), class_="numbers")
    return tags.div(table, class_="scrolls")
