"""The boxes for her own paragraphs."""

from functools import partial
from pathlib import Path

from htmltools import TagChild, tags

from reportgen.app.controls import button, field
from reportgen.app.project import judgements, typed
from reportgen.app.visit import Visit
from reportgen.facts import live
from reportgen.storage.small_files import read_text

HINT = (
    "**Bold**, *italic* and lines that begin with “- ” are formatted. {forecast}, {range}, {year} "
    "and {goal} print the report’s own numbers."
)


def box(
    visit: Visit, id: str | None, place: str, label: str, year: int | None, hint: str = ""
) -> TagChild:
    """For one entry's documents or, with no `id`, for the briefing."""
    desk = visit.desk
    own = (desk.keys(id) if id else visit.project.shared_keys).paragraphs
    paragraph, text = {name.lower(): one for name, one in own.items()}.get(place), ""
    if paragraph:
        given = paragraph.text
        text = (
            read_text(desk.folder / given, "file of paragraphs")
            if isinstance(given, Path)
            else given
        )
        text = typed.shown_markdown(text if paragraph.live else live.escaped(text))

    def write(sent: str) -> None:
        visit.commit("Commentary", judgements.comment(visit.project, id, place, sent, year))

    key = f"{id or 'all'}-comment-{place}"
    if paragraph and text and year and not paragraph.holds_in(year):
        again = button(visit, f"Use it for {year}", partial(write, text), key, class_="link")
        aside = tags.p(
            f"Set aside, as written for {paragraph.year}: “{text}” ", again, class_="hint field"
        )
        return [field(visit, key, label, "", write, "area", hint=hint), aside]
    return field(visit, key, label, text, write, "area", hint=hint, rows=4 if hint else 2)
