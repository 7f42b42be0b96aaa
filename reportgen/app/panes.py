"""The parts of the page that change, and what they show when there is nothing to show."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from htmltools import HTML, Tag, TagChild, tags
from shiny import reactive, render, req

from reportgen.app.fields import Field, Fold
from reportgen.app.form import button
from reportgen.app.jobs import Pending, Stopped
from reportgen.app.options import problem_in_our_words
from reportgen.app.pool import Fault
from reportgen.app.visit import NO_ANSWER, NoFile, Visit
from runsize.errors import InputError

Controls = Sequence[Field | Fold]


def show(visit: Visit, name: str, content: Callable[[], TagChild], *steps: str) -> None:
    """Fills the pane `name` while one of the steps is open. A failure shows in its place."""

    def filled() -> TagChild:
        if steps and visit.inputs.step() not in steps:
            return None
        try:
            return content()
        except Pending:
            return req(False, cancel_output="progress")
        except NoFile:
            return notice("Start with a data file or a sample.", go("Go to Data", "data"))
        except Stopped:
            return notice("Cancelled. Your settings are kept.", button("Start again", "retry"))
        except InputError as error:
            if error.file and not _is_read(visit):
                return notice(f"{error.file} could not be read.", go("See why in Data", "data"))
            return failure(error)

    _output(visit, name, filled)


def show_aside(visit: Visit, name: str, content: Callable[[], TagChild]) -> None:
    """For a pane beside the one that tells of failures. It is redrawn only if it would differ."""
    _show_changes(visit, name, content, lambda same: same)


def show_controls(visit: Visit, name: str, controls: Callable[[], Controls]) -> None:
    """Redrawn only when they are other controls, so that nobody's typing is interrupted."""
    _show_changes(visit, name, controls, lambda items: [*map(visit.form.control, items)])


def on_press(visit: Visit, action: str, respond: Callable[[str], object]) -> None:
    """`respond` is given the button's value. While there is no stock, a press does nothing."""

    @reactive.effect
    @reactive.event(visit.inputs[action])
    def _pressed() -> None:
        with suppress(*NO_ANSWER):
            respond(str(visit.inputs[action]()))


def sheet(html: str) -> Tag:
    """For what the reports' writer wrote, in which all text is already escaped."""
    return tags.div(HTML(html), class_="sheet")


def notice(text: str, *actions: TagChild) -> Tag:
    return tags.div(tags.p(text), *actions, class_="notice", role="status")


def failure(
    error: InputError, heading: str = "This cannot be done as it stands", again: Tag | None = None
) -> Tag:
    """`again` takes the place of the usual button for another try."""
    texts = (problem_in_our_words(problem) for problem in error.problems)
    return tags.div(
        tags.h2(heading),
        *(tags.p(sentence(text)) for text in texts),
        (again or button("Try again", "retry")) if isinstance(error, Fault) else None,
        class_="notice problem",
        role="alert",
    )


def removable(items: Iterable[tuple[str, str]], action: str) -> Tag:
    """A list of (value, text), each with a button that takes it off."""
    rows = (
        tags.li(tags.span(text), button("×", action, value, aria_label=f"Remove {text}"))
        for value, text in items
    )
    return tags.ul(*rows, class_="removable")


def go(label: str, step: str, class_: str | None = None) -> Tag:
    return tags.button(label, type="button", data_step=step, class_=class_)


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def _is_read(visit: Visit) -> bool:
    try:
        visit.stock()
    except NO_ANSWER:
        return False
    return True


def _show_changes(visit: Visit, name: str, source: Callable[[], object], draw: Callable) -> None:
    shown: list[object] = [None]

    def filled() -> TagChild:
        try:
            wanted = source()
        except Pending:
            return req(False, cancel_output=True)
        except NO_ANSWER:
            wanted = None
        req(wanted != shown[0], cancel_output=True)
        shown[0] = wanted
        return draw(wanted) if wanted else None

    _output(visit, name, filled)


def _output(visit: Visit, name: str, filled: Callable[[], TagChild]) -> None:
    visit.session.output(id=name, suspend_when_hidden=False)(render.ui(filled))
