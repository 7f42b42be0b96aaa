"""Records that keep the fact behind each of their texts."""

from typing import Any

from pydantic import Field

from runsize.facts.fact import Fact
from runsize.record import Record


class Worded(Record):
    """Programs read its texts, which are English. Reports word its facts afresh."""

    facts: dict[str, Fact] = Field(default_factory=dict)
    """The fact behind each field of text, by the field's name. Without one, the text is shown."""

    def __hash__(self) -> int:
        return hash(tuple(value for name, value in vars(self).items() if name != "facts"))

    def fact(self, field: str) -> Fact | str:
        """The fact behind a field, or else its text."""
        return self.facts.get(field) or getattr(self, field)


def worded(**fields: Fact | str) -> dict[str, Any]:
    """The arguments that give a Worded record these texts: `Coefficient(**worded(name=fact))`."""
    facts = {name: value for name, value in fields.items() if isinstance(value, Fact)}
    return {name: str(value) for name, value in fields.items()} | {"facts": facts}
