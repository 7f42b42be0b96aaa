"""Overrides, years left out and commentary. Those about one forecast carry its year."""

from collections.abc import Iterable, Mapping
from typing import Any

from reportgen.app.project import typed
from reportgen.app.project.model import Project, Table
from runsize.errors import InputError
from runsize.facts.wording import listing
from runsize.reading.options import listed
from runsize.schema.presentation import Edit


def blocks(project: Project, id: str | None, key: str) -> list[dict[str, Any]]:
    """The [[overrides]], [[leave-out]], [[with]] or [[edits]] of an entry, or of the top."""
    inherited = project.shared.get(key, []) if key == "overrides" or not id else []
    given = listed(project[id].table.get(key, inherited) if id else inherited)
    tables = (one if isinstance(one, Mapping) else {"file": one} for one in given)
    return [{name.lower(): value for name, value in table.items()} for table in tables]


def without(project: Project, id: str | None, key: str, gone: Table) -> Project:
    changes = {key: [block for block in blocks(project, id, key) if block != gone] or None}
    return project.change(id, changes) if id else project.share(changes)


def with_edits(project: Project, id: str | None, edits: Iterable[Edit]) -> Project:
    """A stock's own edits do not name it, so that they stay with it when it is renamed."""
    kept = blocks(project, id, "edits")
    new = (edit.model_dump(exclude_none=True, exclude={"stock"} if id else None) for edit in edits)
    changes = {"edits": [*kept, *(block for block in new if block not in kept)] or None}
    return project.change(id, changes) if id else project.share(changes)


def replacing(project: Project, id: str, key: str, old: Table, changes: Table) -> Project:
    new = {name: value for name, value in {**old, **changes}.items() if value is not None}
    return project.change(id, {key: [new if b == old else b for b in blocks(project, id, key)]})


def override(project: Project, id: str, year: int, age: str, reason: str, **choice: Any) -> Project:
    """`choice` is a `model` or a `value`. It takes the place of that age's override."""
    others = [
        block
        for block in blocks(project, id, "overrides")
        if str(block["age"]).lower() != age.lower() or block.get("year", year) != year
    ]
    new = {"age": age, **choice, "reason": _reason(reason), "year": year}
    return project.change(id, {"overrides": [*others, new]})


def leave_out(project: Project, id: str, year: int, age: str | None, reason: str) -> Project:
    new = {"year": year, **({"age": age} if age else {}), "reason": _reason(reason)}
    return project.change(id, {"leave-out": [*blocks(project, id, "leave-out"), new]})


def _reason(reason: str) -> str:
    if not reason.strip():
        raise InputError("Give a reason: the reports will print it.")
    return reason.strip()


def comment(project: Project, id: str | None, place: str, text: str, year: int | None) -> Project:
    """For one entry or, with no `id`, for the whole project."""
    own = project[id].table if id else project.shared
    paragraphs = {k: v for k, v in own.get("paragraphs", {}).items() if k.lower() != place}
    if text.strip():
        paragraphs[place] = {"text": typed.markdown(text), **({"year": year} if year else {})}
    elif id and (project.is_saved(id) or place in project.shared.get("paragraphs", {})):
        paragraphs[place] = ""
    changes = {"paragraphs": paragraphs or None}
    return project.change(id, changes) if id else project.share(changes)


def set_aside(project: Project, id: str, year: int | None) -> tuple[Project, list[str]]:
    """Ties to `year` what has no year, so that it stays on record and no longer applies."""
    if not year:
        return project, []
    overrides = [{"year": year} | block for block in blocks(project, id, "overrides")]
    paragraphs = {
        place: text and {"year": year} | _as_table(text)
        for place, text in project[id].table.get("paragraphs", {}).items()
    }
    dated = {"overrides": overrides, "commentary": [p for p in paragraphs.values() if p]}
    aside = [name for name, each in dated.items() if any(one["year"] == year for one in each)]
    project = project.change(id, {"overrides": overrides or None, "paragraphs": paragraphs or None})
    return project, [f"Set aside, as made for {year}: its {listing(aside)}."] if aside else []


def _as_table(paragraph: Any) -> dict[str, Any]:
    if isinstance(paragraph, str) or not paragraph.keys() & {"text", "file"}:
        return {"text": paragraph, "live": False}
    return {**paragraph, "live": False} if list(paragraph) == ["file"] else dict(paragraph)
