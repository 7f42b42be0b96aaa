"""What was changed in a report's Word file, for her to see before any of it is kept."""

from collections.abc import Callable

from htmltools import Tag, TagChild, tags

from reportgen.app.controls import button
from reportgen.app.project import judgements
from reportgen.app.project.arrivals import Arrival
from reportgen.app.screen import failure
from reportgen.app.tasks import record
from reportgen.app.visit import Visit
from reportgen.app.wording import in_our_words
from reportgen.record.word_edits import Finding
from runsize.errors import InputError
from runsize.facts.wording import plural


def review(visit: Visit, arrival: Arrival, put_away: Callable[[], None]) -> TagChild:
    close = button(visit, "Close it, and change nothing", put_away, arrival.file)
    try:
        found = visit.work.ask(
            "Reading the edits", record.edits_in, visit.desk.folder / arrival.file
        )
    except InputError as error:
        return [failure(visit, error), close]

    def keep() -> None:
        ids = [visit.stock_id or "", *(entry.id for entry in visit.project.of_kind("stock"))]
        name = found.edits[0].stock
        id = next((id for id in ids if id and visit.forecasts.name(id) == name), None)
        visit.commit(
            f"Edits from {arrival.name}", judgements.with_edits(visit.project, id, found.edits)
        )
        put_away()
        visit.news = (f"Kept {plural(len(found.edits), 'edit')}, for the reports on {name}.",)

    comments = (
        tags.li(
            tags.b(f"Comment by {one.author or 'a reader'}. "),
            one.text,
            tags.p(f"On: {one.on}", class_="hint"),
        )
        for one in found.comments
    )
    counted = (
        f"{plural(len(found.findings), 'change')} and {plural(len(found.comments), 'comment')}"
    )
    keeping = button(
        visit, f"Keep {plural(len(found.edits), 'edit')}", keep, arrival.file, class_="primary"
    )
    return tags.div(
        tags.h1(tags.b(arrival.name), f" has {counted}."),
        tags.ul(*map(_finding, found.findings), *comments, class_="edits"),
        tags.div(keeping if found.edits else None, close, class_="row"),
        class_="question",
    )


def _finding(finding: Finding) -> Tag:
    action = "Changed" if finding.old and finding.new else "Added" if finding.new else "Deleted"
    return tags.li(
        tags.b(action if finding.edit else f"{action}, and cannot be kept"),
        tags.p(Tag("del", finding.old)) if finding.old else None,
        tags.p(finding.new) if finding.new else None,
        tags.p(in_our_words(finding.caution), class_="refusal") if finding.caution else None,
    )
