"""The result's notes, with those that say the same of several models or ages merged."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

from reportgen.facts.audience import for_the_public
from reportgen.language.language import Language
from runsize.facts.fact import Fact, sentences, sentences_of
from runsize.facts.kinds.model_notes import (
    AGES_LEFT_OUT,
    AS_SENTENCE,
    MODEL_LEFT_OUT,
    ON_FIT_OF_AGES,
    ON_OTHER_AGES,
)
from runsize.result.result import Result
from runsize.stock.notes import Note

LEFT_OUT = (MODEL_LEFT_OUT.name, AGES_LEFT_OUT.name)
_TITLE_PLACE = "\0"


@dataclass(frozen=True)
class Remark:
    text: str
    """A note on models goes on from the title of the first: ` was left out, because ...`."""
    models: tuple[str, ...]
    """The titles of all the models of which it holds."""
    opening: str = ""
    """Any words that come before that title. English has none."""


@dataclass(frozen=True)
class Remarks:
    """Each note is in one of these."""

    warnings: tuple[Remark, ...]
    general: tuple[Remark, ...]
    """On the data, and on the forecast as a whole."""
    left_out: tuple[Remark, ...]
    """On the models that could not be run, or not for some age."""
    on_models: tuple[Remark, ...]
    public: "Remarks | None" = None
    """The same, without what only the analyst needs: flags, and how the file was read."""

    @classmethod
    def of(cls, result: Result, language: Language) -> Self:
        public = cls._grouped(list(for_the_public(result.notes)), language)
        return replace(cls._grouped(result.notes, language), public=public)

    @classmethod
    def _grouped(cls, notes: Sequence[Note], language: Language) -> Self:
        warnings = [note for note in notes if note.level == "warning"]
        others = [note for note in notes if note.level != "warning"]
        groups = (
            warnings,
            [note for note in others if not note.model],
            [note for note in others if note.model and note.kind in LEFT_OUT],
            [note for note in others if note.model and note.kind not in LEFT_OUT],
        )
        on_top, general, left_out, on_models = (merged(group, language) for group in groups)
        return cls(on_top, general, left_out, on_models)


def merged(notes: Iterable[Note], language: Language) -> tuple[Remark, ...]:
    """Notes that differ only in the model that they name become one."""
    statements = _across_ages([note.fact("text") for note in notes], language)
    alike: dict[tuple[str, str], list[str]] = {}
    for statement in _advising_once(statements, language):
        opening, title, rest = _around_title(statement, language)
        titles = alike.setdefault((opening, rest), [])
        titles += [title] if title and title not in titles else []
    return tuple(Remark(rest, tuple(titles), opening) for (opening, rest), titles in alike.items())


def _around_title(statement: Fact | str, language: Language) -> tuple[str, str, str]:
    """The words before the model's title, the title, and the words after it."""
    if isinstance(statement, Fact):
        first, *more = sentences_of(statement)
        if isinstance(first, Fact) and "model" in first.arguments:
            words = language.word(sentences(first.replace(model=_TITLE_PLACE), *more))
            opening, _, rest = words.partition(_TITLE_PLACE)
            return opening, language.word(first["model"]), rest
    return "", "", language.word(statement)


def _is_on_ages(statement: Fact | str) -> Fact | None:
    return statement if isinstance(statement, Fact) and statement.is_a(ON_FIT_OF_AGES) else None


def _across_ages(statements: Iterable[Fact | str], language: Language) -> Iterator[Fact | str]:
    """What one model's fits to several ages have in common is said once, for all of them."""
    alike: dict[object, list[Fact | str]] = {}
    for statement in statements:
        fact = _is_on_ages(statement)
        key = (fact["model"], language.word(fact["remark"])) if fact else statement
        alike.setdefault(key, []).append(statement)
    for same in alike.values():
        facts = list(filter(None, map(_is_on_ages, same)))
        ages = dict.fromkeys(age for fact in facts for age in fact["ages"])
        yield facts[0].replace(ages=ages) if facts else same[0]


def _advising_once(statements: Iterable[Fact | str], language: Language) -> Iterator[Fact | str]:
    """A model's notes on its ages that end in the same advice become one, which gives it once."""
    alike: dict[object, list[Fact | str]] = {}
    for statement in statements:
        fact = _is_on_ages(statement)
        advice = sentences_of(fact["remark"])[1:] if fact else ()
        key = (fact["model"], language.spaced(advice)) if fact and advice else statement
        alike.setdefault(key, []).append(statement)
    for same in alike.values():
        facts = list(filter(None, map(_is_on_ages, same)))
        yield _with_one_advice(facts) if len(facts) > 1 else same[0]


def _with_one_advice(facts: list[Fact]) -> Fact:
    first, *others = facts
    finding, *advice = sentences_of(first["remark"])
    findings = (
        AS_SENTENCE(words=ON_OTHER_AGES(ages=fact["ages"], remark=sentences_of(fact["remark"])[0]))
        for fact in others
    )
    return sentences(first.replace(remark=finding), *findings, *advice)
