"""Draws each figure once, however many reports and formats show it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from reportgen.document.blocks import Picture
from reportgen.document.sandbox import Place


@dataclass(frozen=True)
class Request:
    """A figure that a template asked for."""

    name: str
    subject: Any = field(compare=False)
    options: Mapping[str, Any] = field(compare=False)
    place: Place = field(compare=False)
    identity: str
    """Equal for the same figure of the same subject."""

    @classmethod
    def of(cls, name: str, subject: Any, options: Mapping[str, Any], place: Place) -> "Request":
        given = {key: value for key, value in sorted(options.items()) if value is not None}
        return cls(name, subject, dict(options), place, f"{id(subject)} {given!r}")


def draw(request: Request, formats: tuple[str, ...]) -> Picture:
    from reportgen import figures

    try:
        made = figures.draw(request.name, request.subject, formats=formats, **request.options)
    except Exception as error:
        text = f"The figure “{request.name}” cannot be drawn: {str(error) or repr(error)}"
        raise request.place.error(text) from error
    return Picture(made.png, made.svg, made.width, made.height, made.alt)


class Gallery:
    """With no `formats` nothing is drawn, which is all that a workbook of tables needs."""

    def __init__(self, formats: tuple[str, ...] = ("png",)) -> None:
        self._formats = formats
        self._pictures: dict[Request, Picture] = {}

    def picture(self, request: Request) -> Picture:
        if not self._formats:
            return Picture(b"", b"", 0, 0, "")
        if request not in self._pictures:
            self._pictures[request] = draw(request, self._formats)
        return self._pictures[request]
