"""The window: the steps and the stock along the top, controls on the left, and results."""

from collections import Counter
from contextlib import suppress

from htmltools import HTML, HTMLDependency, Tag, TagChild, TagList, tags
from shiny import ui

from reportgen.app.controls import button, field, go, viewer
from reportgen.app.screen import Screen, cancelled, failure, notice
from reportgen.app.steps import STEPS, opening
from reportgen.app.visit import Visit
from reportgen.app.work import Pending, Stopped
from reportgen.document import palette
from reportgen.document.library import STYLESHEET, own_templates
from runsize.errors import InputError


def layout() -> Tag:
    """The empty window. No Bootstrap: its theme fetches fonts from another host."""
    head = ui.head_content(
        tags.title("Salmon run forecasts"),
        tags.meta(name="viewport", content="width=device-width, initial-scale=1"),
        tags.link(rel="icon", href="icon.svg"),
        tags.style(HTML(_report_styles())),
        tags.link(rel="stylesheet", href="app.css"),
        tags.script(src="app.js", defer=True),
    )
    main = tags.main(
        tags.p(id="upload_status", class_="refusal", role="alert"),
        tags.div(id="news", role="status"),
        tags.div(id="top"),
        tags.div(id="sheet"),
        tags.div(id="busy", role="status"),
        tabindex="0",
        aria_label="Results",
    )
    lost = tags.p(
        "This page has lost touch with the app. Your work is saved, and comes back when the app "
        "is running again.",
        id="lost",
        role="alert",
        hidden=True,
    )
    # An empty later version displaces Shiny's spinners, whose inline script the gate forbids.
    no_spinners = HTMLDependency("shiny-busy-indicators", "999")
    body = tags.body(
        tags.header(id="bar"), tags.aside(id="side", aria_label="Settings"), main, lost
    )
    return tags.html(head, no_spinners, body, lang="en")


def parts(visit: Visit) -> dict[str, str | None]:
    """The HTML of each part of the window. None keeps a part as it is, until its work is done."""
    visit.on_page.clear()
    drawn: dict[str, TagChild] = {"bar": _bar(visit)}
    is_pending = False
    try:
        screen = _screen(visit)
        drawn |= {"side": screen.side, "top": screen.top}
        drawn["sheet"] = screen.sheet()
    except Pending:
        is_pending = True
    except Stopped:
        drawn["sheet"] = cancelled(visit)
    except InputError as error:
        drawn["sheet"] = failure(visit, error)
    visit.drawn()
    drawn["busy"] = busy(visit)
    drawn["news"] = _news(visit)
    names = ("bar", "side", "top", "sheet", "busy", "news")
    html: dict[str, str | None] = {name: html_of(drawn.get(name)) for name in names}
    return html | ({"sheet": None} if is_pending else {})


def html_of(content: TagChild) -> str:
    return str(TagList(content).get_html_string())


def busy(visit: Visit) -> TagChild:
    if not (now := visit.work.activity):
        return None
    done, total = (now.done, now.total) if now.done else (None, None)
    bar = tags.progress(value=done, max=total, aria_label="Progress")
    return [tags.div(tags.span(now.label), bar), button(visit, "Cancel", visit.work.cancel)]


def _screen(visit: Visit) -> Screen:
    # Files can be dropped anywhere in the window, at any step.
    opening.accept_drops(visit)
    step, id = visit.view["step"], visit.stock_id
    if visit.open_desk and visit.desk.waiting:
        return opening.question(visit, visit.desk.waiting[0])
    if step not in STEPS or (step == "data" and not id):
        return opening.welcome(visit)
    if not id and step != "season":
        return Screen(
            top=notice("Start with a data file or a sample.", go(visit, "Go to Data", "data"))
        )
    return STEPS[step][1](visit, id or "")


def _bar(visit: Visit) -> TagChild:
    titles = {name: title for name, (title, _) in STEPS.items()}
    step = visit.view["step"]
    steps = field(
        visit, "step", "Step", step, lambda to: visit.show(step=to), "radios", choices=titles
    )
    name = visit.desk.folder.name if visit.open_desk else None
    home = button(
        visit,
        "Projects",
        lambda: visit.show(step="projects"),
        title=name and f"Open: {name}",
        data_moves="",
    )
    tools: list[TagChild] = []
    if names := {
        entry.id: visit.forecasts.name(entry.id) for entry in visit.project.of_kind("stock")
    }:
        tools.append(viewer(visit, "stock", "Stock", _labels(visit, names), "select")[1])
    if visit.open_desk:
        for label, history, back in (
            ("Undo", visit.desk.done, True),
            ("Redo", visit.desk.undone, False),
        ):
            tools.append(_history_button(visit, label, history[-1].what if history else None, back))
    return [
        tags.div(tags.img(src="icon.svg", alt="Salmon run forecasts"), home, class_="brand"),
        tags.nav(steps, aria_label="Steps"),
        tags.div(*tools, class_="tools"),
    ]


def _history_button(visit: Visit, label: str, what: str | None, back: bool) -> TagChild:
    state = {"title": f"{label}: {what}"} if what else {"aria_disabled": "true"}
    return button(visit, label, lambda: visit.step_history(back=back), id=label.lower(), **state)


def _labels(visit: Visit, names: dict[str, str]) -> dict[str, str]:
    labels, seen = {}, Counter[str]()
    for id, name in names.items():
        with suppress(Pending, Stopped, InputError):
            name += f" · {visit.forecasts.year(id)}"
        name += " (saved)" * visit.project.is_saved(id)
        seen[name] += 1
        labels[id] = f"{name} ({seen[name]})" if seen[name] > 1 else name
    return labels


def _news(visit: Visit) -> TagChild:
    """With each refusal whose control is out of sight, so that nothing is dropped unseen."""
    unseen = {id: each for id, each in visit.refusals.items() if id not in visit.on_page}
    texts = [*visit.news]
    for id, refusal in unseen.items():
        control = visit.controls.get(id)
        is_value = control and control.holds_value
        texts.append(
            f"“{control.label}” was not changed. {refusal.why}"
            if control and is_value
            else refusal.why
        )

    def dismiss() -> None:
        visit.news = ()
        visit.refusals = {id: each for id, each in visit.refusals.items() if id not in unseen}

    if not texts:
        return None
    close = button(visit, "×", dismiss, aria_label="Dismiss")
    return tags.div(
        tags.div(*map(tags.p, texts)), close, class_="notice" + " problem" * bool(unseen)
    )


def _report_styles() -> str:
    """The reports' colours for the whole page, and their stylesheet for each sheet."""
    names = [name for name in vars(palette) if name.isupper()]
    colours = "".join(f"--{name.lower()}: {getattr(palette, name)};" for name in names)
    return f":root {{{colours}}}\n.sheet {{\n{own_templates()[STYLESHEET]}}}"
