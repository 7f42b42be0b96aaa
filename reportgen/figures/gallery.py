"""Draws each figure once, however many reports and formats show it."""

from reportgen.document.blocks import Picture
from reportgen.document.requests import Request
from reportgen.figures import draw
from reportgen.figures.drawing.sheet import ON_SCREEN


def _drawn(request: Request, formats: tuple[str, ...]) -> Picture:
    try:
        made = draw(
            request.name, request.subject, request.language, formats=formats, **request.options
        )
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
            self._pictures[request] = _drawn(request, self._formats)
        return self._pictures[request]


class Screen(Gallery):
    """Draws each figure to fill a slide."""

    def picture(self, request: Request) -> Picture:
        before = ON_SCREEN.set(True)
        try:
            return super().picture(request)
        finally:
            ON_SCREEN.reset(before)


class Sizes(Gallery):
    """Gives each figure its size, and paints nothing."""

    def picture(self, request: Request) -> Picture:
        return _drawn(request, ())
