"""A saved result with its titles, descriptions and notes put into a report's language."""

from typing import Any, TypeVar

from reportgen.language.language import Language
from runsize.facts.worded import Worded
from runsize.record import Record
from runsize.schema.data import DEFAULT_MEASURE, DEFAULT_SPECIES, StockData

Saved = TypeVar("Saved", bound=Record)


def reworded(record: Saved, language: Language) -> Saved:
    """A copy in which each text that has a fact behind it, at any depth, is worded afresh."""
    fields = {name: _reworded(value, language) for name, value in vars(record).items()}
    if isinstance(record, Worded):
        fields |= _texts(record, language)
    if isinstance(record, StockData):
        fields |= {
            name: language.say(default)
            for name, default in (("species", DEFAULT_SPECIES), ("measure", DEFAULT_MEASURE))
            if fields[name] == default
        }
    changes = {name: value for name, value in fields.items() if value is not getattr(record, name)}
    return record.model_copy(update=changes) if changes else record


def _reworded(value: Any, language: Language) -> Any:
    if isinstance(value, Record):
        return reworded(value, language)
    if isinstance(value, tuple) and value and isinstance(value[0], Record):
        return tuple(reworded(item, language) for item in value)
    return value


def _texts(record: Worded, language: Language) -> dict[str, Any]:
    """A fact that this release cannot word, as from a later one, gives way to its stored text."""
    texts = {}
    for field, fact in record.facts.items():
        try:
            if isinstance(vars(record).get(field), str):
                texts[field] = language.word(fact)
        except (LookupError, TypeError, ValueError, ArithmeticError):
            continue
    return texts | {"facts": {field: record.facts[field] for field in texts}}
