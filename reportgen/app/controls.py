"""Drawing controls. Drawing one also says what it does, so a page can do only what it offers."""

from collections.abc import Callable, Iterable, Mapping
from hashlib import sha256
from inspect import isawaitable
from typing import Any

from htmltools import Tag, TagChild, tags

from reportgen.app.options import Option, Widget
from reportgen.app.project.model import Table
from reportgen.app.visit import Action, Control, Visit


def field(
    visit: Visit,
    id: str,
    label: str,
    value: Any,
    action: Action | None,
    widget: Widget = "text",
    *,
    hint: str = "",
    choices: Mapping[str, str] | None = None,
    bare: bool = False,
    **attributes: Any,
) -> Tag:
    """Without an `action` it is part of a form. `bare` leaves its label to screen readers."""
    refusal = visit.refusals.get(id)
    if action:
        _register(visit, id, Control(label, action, holds_value=True))
    value = refusal.typed if refusal else value
    notes = [tags.p(hint, class_="hint", id=f"{id}-hint") if hint and not bare else None]
    notes.append(_why(visit, id))
    described = " ".join(str(note.attrs["id"]) for note in notes if note) or None
    own = {"id": id, "data_act": widget if action else None, "aria_describedby": described}
    own |= {"aria_invalid": "true" if refusal else None, **attributes}
    title = {"class_": "unseen" if bare else "title"}
    if widget in ("radios", "several"):
        kind, ticked = ("radio", [value]) if widget == "radios" else ("checkbox", value)
        boxes = (
            tags.label(
                tags.input(type=kind, name=id, value=key, checked=key in ticked), tags.span(text)
            )
            for key, text in (choices or {}).items()
        )
        body = [tags.fieldset(tags.legend(label, **title), tags.div(*boxes), **own)]
    elif widget == "switch":
        body = [
            tags.label(tags.input(type="checkbox", checked=bool(value), **own), tags.span(label))
        ]
    else:
        body = [tags.label(label, for_=id, **title), *_box(widget, value, choices or {}, own)]
    return tags.div(*body, *notes, class_=f"field {widget}", id=f"{id}-field")


def _box(widget: Widget, value: Any, choices: Mapping[str, str], own: dict[str, Any]) -> list[Tag]:
    if widget == "select":
        known = choices if value in choices or not value else {**choices, value: str(value)}
        listed = (tags.option(text, value=k, selected=k == value) for k, text in known.items())
        return [tags.select(*listed, **own)]
    if widget == "area":
        return [tags.textarea(value, **{"rows": 3} | own)]
    if widget == "slider":
        return [
            tags.output(value, aria_hidden="true"),
            tags.input(type="range", value=value, **own),
        ]
    if not choices:
        return [tags.input(type=widget, value=value, autocomplete="off", **own)]
    offers = tags.datalist(*(tags.option(value=key) for key in choices), id=f"{own['id']}-list")
    return [tags.input(type=widget, value=value, list=offers.attrs["id"], **own), offers]


def option(visit: Visit, id: str, option: Option, of: str = "", **more: Any) -> Tag:
    """The control for one key of one entry. `of` names the entry, where several are in view."""

    def change(sent: Any) -> None:
        what = f"{option.label} of {of or visit.forecasts.name(id)}"
        visit.change(id, what, option.changes(sent))

    label = f"{option.label} of {of}" if of else option.label
    return option_field(
        visit,
        f"{id}-{option.key}",
        label,
        option,
        option.show(visit.desk.keys(id)),
        change,
        bare=bool(of),
        **more,
    )


def shared_option(visit: Visit, option: Option) -> Tag:
    """The control for a key that holds for the whole project."""
    id, project = visit.stock_id, visit.project
    keys = visit.desk.keys(id) if id else project.shared_keys

    def change(sent: Any) -> None:
        visit.commit(option.label, visit.desk.shared(option.changes(sent)))

    return option_field(visit, f"all-{option.key}", option.label, option, option.show(keys), change)


def option_field(
    visit: Visit, id: str, label: str, option: Option, value: Any, action: Action, **more: Any
) -> Tag:
    more = {"hint": option.hint, "choices": option.choices} | more
    return field(visit, id, label, value, action, option.widget, **more)


def viewer(
    visit: Visit, name: str, label: str, choices: Mapping[str, str], widget: Widget
) -> tuple[Any, Tag]:
    """A choice of what to look at, and its control. The first is the default."""
    value = visit.view[name] if visit.view.get(name) in choices else next(iter(choices))

    def look(sent: str) -> None:
        visit.show(**{name: sent})

    return value, field(visit, name, label, value, look, widget, choices=choices)


def tabs(visit: Visit, name: str, choices: Mapping[str, str]) -> tuple[str, Tag]:
    value, control = viewer(visit, name, "Show", choices, "radios")
    return value, tags.div(control, class_="tabs")


def button(
    visit: Visit, label: str, action: Callable[[], object], *about: object, **attributes: Any
) -> TagChild:
    """`about` tells it from other buttons of that label, such as those of other stocks."""
    id = attributes.pop("id", None) or id_of(label, *about)
    _register(visit, id, Control(label, lambda _: action(), holds_value=False))
    return [
        tags.button(label, type="button", id=id, data_act="press", **attributes),
        _why(visit, id),
    ]


def go(visit: Visit, label: str, step: str, class_: str | None = None, **view: Any) -> TagChild:
    return button(
        visit,
        label,
        lambda: visit.show(step=step, **view),
        step,
        view,
        class_=class_,
        data_moves="",
    )


def upload(
    visit: Visit, id: str, label: TagChild, take: Action, accept: str, class_: str = "button"
) -> TagChild:
    """`take` is given the files by name."""
    _register(visit, id, Control("The file", take, holds_value=False))
    box = tags.input(
        id=id, type="file", accept=accept, multiple=True, data_shiny_no_bind_input=True
    )
    return [tags.label(box, label, class_=f"upload {class_}"), _why(visit, id)]


def form(
    visit: Visit,
    id: str,
    submit: str,
    action: Callable[[Mapping[str, str]], object],
    fields: Callable[[Callable[..., Tag]], Iterable[TagChild]],
) -> Tag:
    """Nothing happens until it is submitted. Once that works, it is blank again."""
    serial = visit.view.get(id, 0)

    def part(name: str, label: str, widget: Widget = "text", value: str = "", **more: Any) -> Tag:
        return field(visit, f"{id}-{serial}-{name}", label, value, None, widget, name=name, **more)

    async def send(values: Mapping[str, str]) -> None:
        if isawaitable(outcome := action(values)):
            await outcome
        visit.view[id] = serial + 1

    _register(visit, id, Control(submit, send, holds_value=False))
    press = tags.button(submit, type="submit", id=f"{id}-submit")
    return tags.form(*fields(part), _why(visit, id), press, id=id)


def fold(title: str, *content: TagChild, open: bool = False) -> Tag:
    """For what most people never need."""
    return tags.details(tags.summary(title), tags.div(*content), open=open, id=id_of("fold", title))


def removable(visit: Visit, id: str, items: Iterable[tuple[str, Callable[[], object]]]) -> TagChild:
    """A list of texts, each with a button that takes it off."""
    rows = [
        tags.li(tags.span(text), button(visit, "×", remove, id, text, aria_label=f"Remove {text}"))
        for text, remove in items
    ]
    return tags.ul(*rows, class_="removable") if rows else None


def id_of(*about: object | Table) -> str:
    return "c" + sha256(ascii(about).encode()).hexdigest()[:12]


def _register(visit: Visit, id: str, control: Control) -> None:
    visit.controls[id] = control
    visit.on_page.add(id)


def _why(visit: Visit, id: str) -> Tag | None:
    refusal = visit.refusals.get(id)
    return tags.p(refusal.why, class_="refusal", id=f"{id}-why", role="alert") if refusal else None
