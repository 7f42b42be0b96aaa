"""The result's notes, with those that say the same of several models merged."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Self

from reportgen.language.phrases import upper_first
from runsize.facts.wording import ages_named
from runsize.result.result import Result
from runsize.stock.notes import Note

LEFT_OUT = ("model-left-out", "age-left-out")


@dataclass(frozen=True)
class Remark:
    text: str
    """A note on models goes on from the title of the first: ` was left out, because ...`."""
    models: tuple[str, ...]
    """The titles of all the models of which it holds."""


@dataclass(frozen=True)
class Remarks:
    """Each note is in one of these."""

    warnings: tuple[Remark, ...]
    general: tuple[Remark, ...]
    """On the data, and on the forecast as a whole."""
    left_out: tuple[Remark, ...]
    """On the models that could not be run, or not for some age."""
    on_models: tuple[Remark, ...]

    @classmethod
    def of(cls, result: Result) -> Self:
        # Where two models share a title the result adds the SPEC, and the notes do not.
        titles = {m.spec: m.title.removesuffix(f" [{m.spec}]") for m in result.models}
        others = [note for note in result.notes if note.level != "warning"]
        return cls(
            merged((note for note in result.notes if note.level == "warning"), titles),
            merged((note for note in others if not note.model), titles),
            merged((note for note in others if note.model and note.kind in LEFT_OUT), titles),
            merged((note for note in others if note.model and note.kind not in LEFT_OUT), titles),
        )


def merged(notes: Iterable[Note], titles: dict[str, str]) -> tuple[Remark, ...]:
    """A note on a model starts with its title. Notes that differ only in that become one."""
    alike: dict[str, dict[str, None]] = {}
    for title, rest in _advising_once(_across_ages(notes, titles)):
        alike.setdefault(rest, {})[title] = None
    return tuple(Remark(rest, tuple(filter(None, models))) for rest, models in alike.items())


def _across_ages(notes: Iterable[Note], titles: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Each title and the rest of its note, with `, age 4: ...` and `, age 5: ...` made one."""
    ages_of: dict[tuple[str, str], list[str]] = {}
    for note in notes:
        title = _title(note, titles)
        rest, label = note.text.removeprefix(title), f", age {note.age}: "
        ages = ages_of.setdefault((title, rest.removeprefix(label)), [])
        ages += [note.age] if note.age and rest.startswith(label) else []
    for (title, rest), ages in ages_of.items():
        yield title, f", {ages_named(ages)}: {rest}" if ages else rest


def _advising_once(notes: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    """A model's notes on its ages that end in the same advice become one, which gives it once."""
    findings: dict[tuple[str, str, bool], list[str]] = {}
    for title, rest in notes:
        finding, _, advice = rest.partition(". ")
        shared = bool(advice) and rest.startswith(", age")
        findings.setdefault((title, advice if shared else rest, shared), []).append(finding)
    for (title, ending, shared), (first, *others) in findings.items():
        more = (upper_first(other.removeprefix(", ")) for other in others)
        yield title, ". ".join([first, *more, ending]) if shared else ending


def _title(note: Note, titles: dict[str, str]) -> str:
    """A model that was left out is not in the result, so its title is read from the note."""
    if note.model in titles:
        return titles[note.model] if note.text.startswith(titles[note.model]) else ""
    title, found, _ = note.text.partition(" was left out")
    return title if note.model and found else ""
