"""A fact is a kind and its arguments. It has no words until a language gives it some.

    NO_COUNT = Kind("no-count", "it has no count for {years:year_spans}")
    NO_COUNT(years=[2014, 2015])  # Fact("no-count", {"years": (2014, 2015)})

Kinds are declared in `runsize.facts.kinds`. Saved results hold their names and arguments, so
rewording a kind is safe, but other arguments need a kind with a new name.
"""

import pkgutil
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from string import Formatter
from typing import Any

_KINDS: dict[str, "Kind"] = {}


@dataclass(frozen=True)
class Fact:
    """Something to tell a reader. An argument that is text is the user's own, or a symbol."""

    kind: str
    arguments: "dict[str, Item | tuple[Item, ...]]"

    def __hash__(self) -> int:
        return hash((self.kind, frozenset(self.arguments.items())))

    def __str__(self) -> str:
        """In English, for the terminal and for error messages."""
        from runsize.facts.wording import ENGLISH

        return ENGLISH.word(self)

    def __getitem__(self, argument: str) -> Any:
        return self.arguments[argument]

    def is_a(self, kind: "Kind") -> bool:
        return self.kind == kind.name

    def replace(self, **arguments: object) -> "Fact":
        return Fact(self.kind, self.arguments | {k: _plain(v) for k, v in arguments.items()})


Item = str | int | float | Fact
Words = Fact | str
"""A fact, or else text that no language changes: a user's own name for something, or a symbol."""


def texts_in(words: Words) -> Iterator[str]:
    """The users' names and the symbols in it, at any depth."""
    if isinstance(words, str):
        yield words
        return
    for value in words.arguments.values():
        for item in value if isinstance(value, tuple) else (value,):
            if isinstance(item, Fact | str):
                yield from texts_in(item)


class Kind:
    """A kind of fact, with its English. Call it with the arguments to get a Fact.

    The English is the message that a catalogue translates, and `Wording.say` explains its
    placeholders. Where there is a `plural` too, the argument `n` chooses between them.
    """

    def __init__(self, name: str, english: str, plural: str | None = None) -> None:
        if name in _KINDS:
            raise ValueError(f"there are two kinds of fact named {name!r}")
        self.name, self.english, self.plural = name, english, plural
        fields = (field for _, field, _, _ in Formatter().parse(english + (plural or "")) if field)
        self.arguments = frozenset([*fields, "n"] if plural else fields)
        _KINDS[name] = self

    def __call__(self, **arguments: object) -> Fact:
        if arguments.keys() != self.arguments:
            raise TypeError(f"{self.name} takes {sorted(self.arguments)}, not {sorted(arguments)}")
        return Fact(self.name, {name: _plain(value) for name, value in arguments.items()})


def _plain(value: Any) -> Any:
    """NumPy's values as Python's own, and any sequence as a tuple."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, str | int | float | Fact):
        return value
    if isinstance(value, Iterable):
        return tuple(map(_plain, value))
    raise TypeError(f"a fact cannot hold {value!r}")


def kind_of(fact: Fact) -> Kind:
    """Raises KeyError for a kind that this release does not have."""
    return _KINDS.get(fact.kind) or all_kinds()[fact.kind]


@cache
def all_kinds() -> Mapping[str, Kind]:
    package = import_module("runsize.facts.kinds")
    for module in pkgutil.iter_modules(package.__path__):
        import_module(f"{package.__name__}.{module.name}")
    return _KINDS


SENTENCES = Kind("sentences", "{parts:spaced}")


def sentences(first: Fact, *more: Fact | str) -> Fact:
    """Facts that are whole sentences, one after another."""
    return SENTENCES(parts=(first, *more)) if more else first


def sentences_of(statement: Fact | str) -> tuple[Fact | str, ...]:
    """What `sentences` was given, or else the statement alone."""
    if isinstance(statement, Fact) and statement.is_a(SENTENCES):
        return tuple(statement["parts"])
    return (statement,)
