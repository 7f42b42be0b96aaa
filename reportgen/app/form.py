"""One visitor's controls: what they hold, and how they are drawn."""

from collections.abc import Iterable
from typing import Any

from htmltools import Tag, tags
from shiny import Inputs, reactive

from reportgen.app.fields import Field, Fold


class Form:
    """A control that is taken off the page keeps its value, and has it again when it returns."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs

    def value(self, field: Field) -> Any:
        sent = self._inputs[field.id]
        return field.understood(sent()) if sent.is_set() else field.default

    def values(self, fields: Iterable[Field]) -> dict[str, Any]:
        return {field.name: self.value(field) for field in fields}

    def control(self, item: Field | Fold) -> Tag:
        """Drawn as it stands now. Whoever draws it is not run again when it changes."""
        with reactive.isolate():
            if isinstance(item, Fold):
                in_use = any(self.value(field) != field.default for field in item.fields)
                controls = map(self.control, item.fields)
                return tags.details(tags.summary(item.title), tags.div(*controls), open=in_use)
            return field_tag(item, self.value(item))


def field_tag(field: Field, value: Any) -> Tag:
    hint = tags.p(field.hint, class_="hint", id=f"{field.id}_hint") if field.hint else None
    return tags.div(field.control(value), hint, class_=f"field {type(field).__name__.lower()}")


def button(label: str, action: str, value: object = "", **attributes: Any) -> Tag:
    """Each press sets the input `action` to `value`."""
    return tags.button(label, type="button", data_action=action, value=str(value), **attributes)
