"""Writes a sheet as SVG. Text is outlines, so it needs no font and cannot be read as markup."""

from functools import cache
from html import escape

from matplotlib.path import Path

from reportgen.figures.drawing.lettering import EM, Glyph, typeset
from reportgen.figures.drawing.marks import Label, Mark, Markers, Points, Style
from reportgen.figures.drawing.sheet import WIDTH, Sheet

_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}


def paint_svg(sheet: Sheet) -> bytes:
    marks = list(sheet.marks())
    glyphs = {
        glyph.name: glyph
        for mark in marks
        if isinstance(mark, Label)
        for glyph, _ in typeset(mark.text, mark.font.bold)[0]
    }
    title = "".join(letter if letter.isprintable() else " " for letter in sheet.alt)
    lines = [
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
        f' width="{WIDTH:g}pt" height="{sheet.height}pt" viewBox="0 0 {WIDTH:g} {sheet.height}"'
        ' role="img" stroke-linejoin="round">',
        f"<title>{escape(title)}</title>",
        f"<defs>{''.join(map(_definition, glyphs.values()))}</defs>",
        f'<rect width="{WIDTH:g}" height="{sheet.height}" fill="#FFFFFF"/>',
        *map(_element, marks),
        "</svg>",
    ]
    return "\n".join(lines).encode()


def _element(mark: Mark) -> str:
    if isinstance(mark, Label):
        return _label(mark)
    if isinstance(mark, Markers):
        outlines = "".join(_trace(mark.outline + point) + "Z" for point in mark.points)
        style = Style(mark.style.stroke, min(mark.style.width, 1), fill=mark.style.fill)
        return f'<path d="{outlines}"{_paint(style, True)}/>'
    return f'<path d="{_trace(mark.points)}{"Z" * mark.closed}"{_paint(mark.style, mark.closed)}/>'


def _trace(points: Points) -> str:
    return "M" + " ".join(f"{x:.2f},{y:.2f}" for x, y in points.tolist())


def _paint(style: Style, closed: bool) -> str:
    paint = f' fill="{style.fill if closed and style.fill else "none"}"'
    if style.stroke:
        paint += f' stroke="{style.stroke}" stroke-width="{style.width:g}"'
    if style.dash:
        paint += f' stroke-dasharray="{" ".join(f"{length:g}" for length in style.dash)}"'
    return paint


def _label(label: Label) -> str:
    (x, y), zoom = label.origin, label.font.size / EM
    place = f"translate({x:.2f} {y:.2f}){' rotate(-90)' * label.upright} scale({zoom:g} {-zoom:g})"
    glyphs, _ = typeset(label.text, label.font.bold)
    uses = "".join(f'<use xlink:href="#glyph-{g.name}" x="{start:.0f}"/>' for g, start in glyphs)
    return f'<g transform="{place}" fill="{label.font.colour}">{uses}</g>'


@cache
def _definition(glyph: Glyph) -> str:
    steps = Path(glyph.vertices, glyph.codes).iter_segments(simplify=False)
    trace = "".join(
        _COMMANDS[code] + " ".join(f"{value:.0f}" for value in values) if code in _COMMANDS else "Z"
        for values, code in steps
    )
    return f'<path id="glyph-{glyph.name}" d="{trace}"/>'
