"""Kinds of control. Each draws itself, and makes sense of whatever the browser sends for it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from htmltools import Tag, tags
from shiny import ui


@dataclass(frozen=True)
class Field:
    name: str
    """The option that it sets."""
    label: str
    default: Any = None
    hint: str = ""
    scope: str = field(default="", kw_only=True)
    """Fields of different scopes keep their own values, as each stock keeps its own goal."""

    @property
    def id(self) -> str:
        return f"{self.scope}_{self.name}" if self.scope else self.name

    def control(self, value: Any) -> Tag:
        raise NotImplementedError

    def understood(self, sent: Any) -> Any:
        raise NotImplementedError


class Switch(Field):
    def control(self, value: bool) -> Tag:
        return ui.input_checkbox(self.id, self.label, value)

    def understood(self, sent: Any) -> bool:
        return bool(sent)


@dataclass(frozen=True)
class Number(Field):
    """Limits are left to the engine, whose refusals say what they are."""

    whole: bool = True
    update_on: Literal["change", "blur"] = "change"

    def control(self, value: float | None) -> Tag:
        step: Any = 1 if self.whole else "any"
        return ui.input_numeric(
            self.id, self.label, _tidy(value), step=step, update_on=self.update_on
        )

    def understood(self, sent: Any) -> float | None:
        return _tidy(sent) if isinstance(sent, int | float) else None


@dataclass(frozen=True)
class Slider(Field):
    """The browser's own slider: unlike Shiny's, it has a name and a value for screen readers."""

    low: int = 0
    high: int = 0

    def control(self, value: int) -> Tag:
        return tags.div(
            tags.label(self.label, for_=self.id, class_="control-label"),
            tags.output(value, for_=self.id, aria_hidden="true"),
            tags.input(id=self.id, type="range", min=self.low, max=self.high, value=value),
            class_="slider",
        )

    def understood(self, sent: Any) -> int:
        return min(max(sent, self.low), self.high) if isinstance(sent, int) else self.default


@dataclass(frozen=True)
class Words(Field):
    suggestions: tuple[str, ...] = ()

    def control(self, value: str | None) -> Tag:
        box = ui.input_text(self.id, self.label, value or "", update_on="blur")
        if self.suggestions:
            entry = next(
                tag for tag in box.children if isinstance(tag, Tag) and tag.name == "input"
            )
            entry.attrs["list"] = f"{self.id}_list"
            options = (tags.option(value=each) for each in self.suggestions)
            box.append(tags.datalist(*options, id=entry.attrs["list"]))
        return box

    def understood(self, sent: Any) -> str | None:
        return sent.strip() or None if isinstance(sent, str) else None


@dataclass(frozen=True)
class Paragraphs(Words):
    rows: int = 3

    def control(self, value: str | None) -> Tag:
        return ui.input_text_area(
            self.id, self.label, value or "", rows=self.rows, spellcheck="true", update_on="blur"
        )


@dataclass(frozen=True)
class Choice(Field):
    choices: Mapping[str, str] = field(default_factory=dict)
    """Labels by value. The value "" stands for None."""

    def control(self, value: str | None) -> Tag:
        return ui.input_select(self.id, self.label, dict(self.choices), selected=value or "")

    def understood(self, sent: Any) -> str | None:
        return sent or None if isinstance(sent, str) and sent in self.choices else self.default


class Radios(Choice):
    def control(self, value: str | None) -> Tag:
        return ui.input_radio_buttons(self.id, self.label, dict(self.choices), selected=value)


@dataclass(frozen=True)
class Several(Field):
    choices: Mapping[str, str] = field(default_factory=dict)

    def control(self, value: tuple[str, ...]) -> Tag:
        return ui.input_checkbox_group(self.id, self.label, dict(self.choices), selected=[*value])

    def understood(self, sent: Any) -> tuple[str, ...]:
        ticked = tuple(each for each in self.choices if isinstance(sent, tuple) and each in sent)
        return self.default if set(ticked) == set(self.default) else ticked


@dataclass(frozen=True)
class Fold:
    """Controls that most people never need. It starts open if one of them is in use."""

    title: str
    fields: tuple[Field, ...]


def _tidy(number: Any) -> Any:
    return int(number) if isinstance(number, float) and number.is_integer() else number
