"""What a template calls to place a table, a figure, a box or a cross-reference.

Each call leaves a numbered slot in the template's output, and what fills it is kept here.
"""

import datetime
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, get_args

from reportgen.document.blocks import (
    Block,
    BoxKind,
    Contents,
    Facts,
    Front,
    FrontStyle,
    KeyFigures,
    PageBreak,
    Table,
)
from reportgen.document.literal import as_markdown, as_written, block_slot, ref_slot, trim
from reportgen.document.logo import logo_picture
from reportgen.document.requests import Request
from reportgen.document.sandbox import Place, current_place
from reportgen.facts.live import About, filled
from reportgen.language.language import Language
from runsize.errors import InputError
from runsize.schema.presentation import ParagraphRule, Presentation

MAX_SLOTS = 5000
Body = Callable[[], str]


@dataclass(frozen=True)
class Captioned:
    label: str
    content: Table | Request
    caption: str
    place: Place


@dataclass(frozen=True)
class Boxed:
    kind: BoxKind
    title: str
    body: str


@dataclass(frozen=True)
class Prose:
    """The analyst's Markdown, read by itself so that a slip in it cannot spoil what follows."""

    body: str


Slot = Captioned | Boxed | Prose | Block


class Directives:
    def __init__(
        self, presentation: Presentation, date: datetime.date, language: Language, about: About
    ) -> None:
        self._presentation = presentation
        self._date = date
        self._language = language
        self._about = about
        self.slots: list[Slot] = []
        self.references: list[tuple[str, Place]] = []
        self.header = ""

    def names(self) -> dict[str, Any]:
        offered = (
            *(self.table, self.figure, self.box, self.ref, self.front),
            *(self.key_figures, self.facts, self.contents, self.page_break),
            *(self.paragraphs, self.section),
        )
        return {function.__name__: function for function in offered}

    def table(self, label: str, table: Table, caller: Body = str) -> str:
        if not isinstance(table, Table):
            raise InputError("Give table() a label, then a table such as tables.measures(result).")
        return self._place(Captioned(_words(label), table, trim(caller()), current_place()))

    def figure(
        self, label: str, name: str, subject: Any, /, caller: Body = str, **options: Any
    ) -> str:
        request = Request.of(name, self._language, subject, options, current_place())
        return self._place(Captioned(_words(label), request, trim(caller()), current_place()))

    def box(self, kind: BoxKind, title: str = "", caller: Body = str) -> str:
        _check_choice("A box's kind", kind, BoxKind)
        return self._place(Boxed(kind, _words(title), caller()))

    def ref(self, label: str) -> str:
        self.references.append((_words(label), current_place()))
        return ref_slot(len(self.references) - 1)

    def front(
        self, title: str, subtitle: str = "", header: str = "", style: FrontStyle = "cover"
    ) -> str:
        _check_choice("The style of front()", style, FrontStyle)
        self.header = self.header or _words(header or title)
        given, language = self._presentation, self._language
        day = language.date(self._date)
        byline = f"{language.listing(given.authors)} · {day}" if given.authors else day
        logo = logo_picture(given.logo, given.agency, language) if given.logo else None
        titles = _words(title), _words(subtitle)
        return self._place(Front(style, *titles, given.agency, byline, given.contact, logo))

    def key_figures(self, items: Iterable[tuple[Any, Any]]) -> str:
        pairs = _pairs(items)
        return self._place(KeyFigures(pairs)) if pairs else ""

    def facts(self, items: Iterable[tuple[Any, Any]]) -> str:
        pairs = _pairs(items)
        return self._place(Facts(pairs)) if pairs else ""

    def contents(self, depth: int = 2, title: str | None = None) -> str:
        heading = self._language.say("Contents") if title is None else _words(title)
        return self._place(Contents(heading, min(max(int(depth), 1), 3)))

    def page_break(self) -> str:
        return self._place(PageBreak())

    def paragraphs(self, place: str) -> str:
        text = self._presentation.paragraphs.get(place, "")
        rule = self._presentation.paragraph_rules.get(place, ParagraphRule())
        if not text.strip() or not rule.holds_in(self._about.year):
            return ""
        body = filled(text, self._about.numbers, as_markdown) if rule.live else as_markdown(text)
        return self._place(Prose(body))

    def section(self, name: str, default: bool = True) -> bool:
        return self._presentation.sections.get(name, default)

    def _place(self, slot: Slot) -> str:
        if len(self.slots) >= MAX_SLOTS:
            raise InputError(f"A report holds at most {MAX_SLOTS:,} tables, figures and boxes.")
        self.slots.append(slot)
        return block_slot(len(self.slots) - 1)


def _words(value: object) -> str:
    return as_written(str(value))


def _pairs(items: Iterable[tuple[Any, Any]]) -> tuple[tuple[str, str], ...]:
    return tuple((_words(first), _words(second)) for first, second in items)


def _check_choice(what: str, given: str, choices: Any) -> None:
    if given not in get_args(choices):
        raise InputError(f"{what} is one of {', '.join(get_args(choices))}, and not “{given}”.")
