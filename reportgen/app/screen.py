"""What a step puts on the page, and what is shown where there is nothing to show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from htmltools import HTML, Tag, TagChild, tags

from reportgen.app.controls import button, go
from reportgen.app.pool import Fault
from reportgen.app.visit import Visit
from reportgen.app.wording import in_our_words
from runsize.errors import InputError
from runsize.schema.publication import Change


@dataclass(frozen=True)
class Screen:
    side: TagChild = None
    """The controls on the left. Without any, the rest has the whole width."""
    top: TagChild = None
    sheet: Callable[[], TagChild] = lambda: None
    """What takes work. It may raise Pending, Stopped or InputError, and the controls still show."""


def sheet(html: str) -> Tag:
    """For what the reports' writer wrote, in which all text is already escaped."""
    return tags.div(HTML(html), class_="sheet", data_whole="")


def notice(text: str, *actions: TagChild) -> Tag:
    return tags.div(tags.p(text), *actions, class_="notice", role="status")


def cancelled(visit: Visit, text: str = "Cancelled. Your project is as it was.") -> Tag:
    return notice(text, button(visit, "Start again", visit.work.retry))


def failure(visit: Visit, error: InputError) -> Tag:
    again = button(visit, "Try again", visit.work.retry) if isinstance(error, Fault) else None
    is_of_file = any(problem.line for problem in error.problems) and visit.view["step"] != "season"
    texts = (
        f"Row {problem.line}: " * bool(problem.line) + in_our_words(problem)
        for problem in error.problems[:8]
    )
    return tags.div(
        tags.h2("This cannot be done as it stands"),
        *map(tags.p, texts),
        again or (go(visit, "See the file in Data", "data") if is_of_file else None),
        class_="notice problem",
        role="alert",
    )


def onward(visit: Visit, label: str, step: str) -> Tag:
    return tags.div(go(visit, label, step), class_="onward")


def fish(count: float | None) -> str:
    if count is None or count != count:
        return "–"
    return f"{count:,.0f}" if abs(count) >= 100 else f"{count:.3g}"


def changes_list(changes: Sequence[Change]) -> Tag:
    def item(change: Change) -> Tag:
        moved = (
            change.moved
            and f" It {'adds' if change.moved > 0 else 'takes off'} {fish(abs(change.moved))}."
        )
        return tags.li(f"{change.subject}: " * bool(change.subject), change.text, moved or None)

    same = tags.p("The counts, the settings and the judgements are the same.")
    return tags.ul(*map(item, changes), class_="notes") if changes else same
