"""The result's notes, with those that say the same thing merged."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from reportgen.prose.ages import AgeGroups
from runsize.notes import Note
from runsize.result.result import Result


@dataclass(frozen=True)
class Remark:
    text: str
    models: tuple[str, ...]
    """The titles of the models that it is about."""
    ages: tuple[str, ...]


@dataclass(frozen=True)
class Remarks:
    warnings: tuple[Remark, ...]
    general: tuple[Remark, ...]
    """On the data and on the forecast as a whole."""
    on_models: tuple[Remark, ...]
    refusals: tuple[Remark, ...]
    """Why a model has no forecast for an age. The text follows "because"."""

    @classmethod
    def of(cls, result: Result) -> Self:
        titles = {model.spec: model.title for model in result.models}
        rare = AgeGroups.of(result.stock).rare
        others = [note for note in result.notes if note.level != "warning"]
        refusals = (
            Note(kind="refusal", text=refusal.reason, model=model.spec, age=refusal.age)
            for model in result.models
            for refusal in model.refusals
        )
        return cls(
            merged((note for note in result.notes if note.level == "warning"), titles),
            merged((note for note in others if not note.model), titles),
            merged((note for note in others if note.model and note.age not in rare), titles),
            merged(refusals, titles),
        )


def merged(notes: Iterable[Note], titles: dict[str, str]) -> tuple[Remark, ...]:
    """One remark for each text and set of ages, naming all the models that share it."""
    ages_of: dict[tuple[str, str | None], dict[str, None]] = defaultdict(dict)
    for note in notes:
        ages_of[note.text, note.model].update({note.age: None} if note.age else {})
    models_of: dict[tuple[str, tuple[str, ...]], list[str]] = defaultdict(list)
    for (text, spec), ages in ages_of.items():
        models_of[text, tuple(ages)] += [titles.get(spec, spec)] if spec else []
    return tuple(Remark(text, tuple(models), ages) for (text, ages), models in models_of.items())
