"""A result in, one figure out. `registry` lists the figures, and says how to add one."""

from collections.abc import Collection
from dataclasses import dataclass

from reportgen.figures.drawing.sheet import POINTS_PER_INCH, WIDTH
from reportgen.figures.registry import lay_out
from reportgen.language.language import ENGLISH, Language
from runsize.errors import InputError


@dataclass(frozen=True)
class Drawing:
    """A figure's files, its size in inches and its alt text. A format not asked for is empty."""

    png: bytes
    svg: bytes
    width: float
    height: float
    alt: str


def available(
    name: str, subject: object, language: Language = ENGLISH, /, **options: object
) -> bool:
    """Whether this figure has anything to show."""
    return lay_out(name, subject, language, **options) is not None


def draw(
    name: str,
    subject: object,
    language: Language = ENGLISH,
    /,
    *,
    formats: Collection[str] = ("png", "svg"),
    **options: object,
) -> Drawing:
    """The same arguments give the same bytes. Several threads may draw at once."""
    from reportgen.figures.drawing.png import paint_png
    from reportgen.figures.drawing.svg import paint_svg

    sheet = lay_out(name, subject, language, **options)
    if sheet is None:
        raise InputError(
            f"The figure '{name}' has nothing to show here. In a template, ask has_figure first."
        )
    return Drawing(
        png=paint_png(sheet) if "png" in formats else b"",
        svg=paint_svg(sheet) if "svg" in formats else b"",
        width=WIDTH / POINTS_PER_INCH,
        height=sheet.height / POINTS_PER_INCH,
        alt=sheet.alt,
    )
