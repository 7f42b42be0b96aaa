"""Part of step 4: the stocks that a visitor has gathered for a briefing."""

from dataclasses import dataclass, field, replace

from htmltools import TagChild, tags
from shiny import reactive

from reportgen.app import options
from reportgen.app.form import button
from reportgen.app.jobs import Job, Pending
from reportgen.app.panes import on_press, removable
from reportgen.app.tasks.briefings import Agenda
from reportgen.app.visit import Visit
from runsize.assembly.forecasting import forecast_with
from runsize.errors import InputError
from runsize.reading.options import ReadOptions
from runsize.result.result import Result
from runsize.settings import Settings
from runsize.stock.stock import Stock

AT_ONCE = 2
"""Stocks that one visitor may have in the workers, so that the others get their turns."""


@dataclass(frozen=True)
class Member:
    """A stock with the choices that stood when it was added, since each may have its own method."""

    stock: Stock = field(compare=False)
    source: tuple[str, ReadOptions]
    """The file's hash, and how it was read."""
    settings: Settings
    paragraphs: dict[str, str]
    group: str | None
    saved: Result | None = field(compare=False)

    @classmethod
    def of(cls, visit: Visit, other: Stock | None = None) -> "Member":
        """The open stock, or another of its file."""
        choices = visit.choices(other)
        stock, settings = choices.stock, choices.settings()
        source = stock.source.sha256, visit.read_options().model_copy(update={"stock": None})
        group = choices.form.value(choices.own((options.GROUP,))[0])
        paragraphs = choices.presentation().paragraphs
        return cls(stock, source, settings, paragraphs, group, choices.as_saved())

    @property
    def name(self) -> str:
        stock = self.stock
        about = filter(None, (stock.species, stock.measure, str(self.settings.year or stock.year)))
        return f"{stock.name} ({', '.join(about)})"


class Gathering:
    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self._members = reactive.Value[dict[str, Member]]({})
        self._jobs: dict[str, Job] = {}
        on_press(visit, "briefing_add", self._add)
        on_press(visit, "briefing_remove", self._remove)

    def controls(self) -> TagChild:
        members, current = self._members.get(), Member.of(self._visit)
        held, others = members.get(current.name), current.stock.companions
        label = "Update this stock in the briefing" if held else "Add this stock to the briefing"
        if held == current:
            add = button("✓ In the briefing", "briefing_add", id="brief", aria_disabled="true")
        else:
            add = button(label, "briefing_add", id="brief", class_="primary")
        return [
            add,
            button("Add the file’s other stocks", "briefing_add", "others") if others else None,
            removable(((name, name) for name in members), "briefing_remove"),
            tags.p("Open another file or stock in Data, and come back to add it.", class_="hint"),
        ]

    def agenda(self) -> Agenda | None:
        """Every stock bears the title block as it stands now."""
        members, look = self._members.get().values(), self._visit.choices().presentation()
        results, waiting = [], 0
        for member in members:
            try:
                own = look.model_copy(update={"paragraphs": member.paragraphs})
                results.append(self._result(member).model_copy(update={"presentation": own}))
            except Pending:
                if (waiting := waiting + 1) == AT_ONCE:
                    raise
        if waiting:
            raise Pending
        title = self._visit.form.value(options.TITLE)
        return Agenda(tuple(results), tuple(m.group for m in members), title) if results else None

    def _result(self, member: Member) -> Result:
        if member.saved:
            return member.saved
        if member.name not in self._jobs:
            self._jobs[member.name] = self._visit.job(f"Forecasting {member.name}", long=True)
        try:
            return self._jobs[member.name].ask(forecast_with, member.stock, member.settings)
        except InputError as error:
            raise type(error)(f"{member.name} cannot be forecast.", *error.problems) from None

    def _add(self, which: str) -> None:
        stock, members = self._visit.stock(), self._members.get()
        if which == "others":
            family = [replace(stock, companions=()), *stock.companions]
            for other in stock.companions:
                rest = tuple(each for each in family if each is not other)
                member = Member.of(self._visit, replace(other, companions=rest))
                members = members if member.name in members else members | {member.name: member}
        else:
            member = Member.of(self._visit)
            members = members | {member.name: member}
        self._members.set(members)

    def _remove(self, gone: str) -> None:
        self._members.set({n: member for n, member in self._members.get().items() if n != gone})
        if gone in self._jobs:
            self._jobs[gone].close()
