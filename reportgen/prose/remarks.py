"""The result's notes, with those that say the same of several models merged."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from runsize.notes import Note
from runsize.result.result import Result

LEFT_OUT = "model-left-out"


@dataclass(frozen=True)
class Remark:
    text: str
    """As written for the first of its models."""
    models: tuple[str, ...]
    """The titles of all the models of which it holds."""


@dataclass(frozen=True)
class Remarks:
    """Each note is in one of these."""

    warnings: tuple[Remark, ...]
    general: tuple[Remark, ...]
    """On the data, and on the forecast as a whole."""
    left_out: tuple[Remark, ...]
    """On the models that could not be run."""
    on_models: tuple[Remark, ...]

    @classmethod
    def of(cls, result: Result) -> Self:
        # Where two models share a title the result adds the SPEC, and the notes do not.
        titles = {m.spec: m.title.removesuffix(f" [{m.spec}]") for m in result.models}
        others = [note for note in result.notes if note.level != "warning"]
        return cls(
            merged((note for note in result.notes if note.level == "warning"), titles),
            merged((note for note in others if not note.model), titles),
            merged((note for note in others if note.model and note.kind == LEFT_OUT), titles),
            merged((note for note in others if note.model and note.kind != LEFT_OUT), titles),
        )


def merged(notes: Iterable[Note], titles: dict[str, str]) -> tuple[Remark, ...]:
    """A note on a model starts with its title. Notes that differ only in that become one."""
    alike: dict[str, dict[str, str]] = {}
    for note in notes:
        title = _title(note, titles)
        alike.setdefault(note.text.removeprefix(title), {}).setdefault(title, note.text)
    return tuple(
        Remark(next(iter(texts.values())), tuple(filter(None, texts))) for texts in alike.values()
    )


def _title(note: Note, titles: dict[str, str]) -> str:
    if note.kind == LEFT_OUT and " was left out" in note.text:
        return note.text.partition(" was left out")[0]
    return titles.get(note.model, note.model) if note.model else ""
