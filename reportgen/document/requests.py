"""The figures that a template asks for. They are drawn later, once the text is known to run."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol, Self

from reportgen.document.blocks import Picture
from reportgen.document.sandbox import Place
from reportgen.language.language import Language


@dataclass(frozen=True)
class Request:
    """A figure that a template asked for."""

    name: str
    language: Language
    subject: Any = field(compare=False)
    options: Mapping[str, Any] = field(compare=False)
    place: Place = field(compare=False)
    identity: str
    """Equal for the same figure of the same subject."""

    @classmethod
    def of(
        cls, name: str, language: Language, subject: Any, options: Mapping[str, Any], place: Place
    ) -> Self:
        given = {key: value for key, value in sorted(options.items()) if value is not None}
        return cls(name, language, subject, dict(options), place, f"{id(subject)} {given!r}")


class Pictures(Protocol):
    """Whatever supplies a document with the figures that it asked for."""

    def picture(self, request: Request) -> Picture: ...
