"""Paints a sheet as a small PNG, with matplotlib's Agg renderer."""

import io
from functools import cache, lru_cache

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from PIL import Image

from reportgen.document import palette
from reportgen.figures.drawing.lettering import EM, typeset
from reportgen.figures.drawing.marks import Label, Markers, Points, Shape, Style
from reportgen.figures.drawing.sheet import ON_SCREEN, POINTS_PER_INCH, WIDTH, Sheet

DPI = 200
SCREEN_DPI = 320
"""It makes a sheet a little wider than a full-HD screen."""
_PLAIN = Style()


def paint_png(sheet: Sheet) -> bytes:
    dpi = SCREEN_DPI if ON_SCREEN.get() else DPI
    zoom = dpi / POINTS_PER_INCH
    size = round(WIDTH * zoom), round(sheet.height * zoom)
    painter = _Painter(*size, dpi)
    for mark in sheet.marks():
        if isinstance(mark, Label):
            painter.label(mark)
        elif isinstance(mark, Markers):
            painter.markers(mark)
        else:
            painter.shape(mark)
    pixels = Image.frombytes("RGB", size, painter.renderer.buffer_rgba(), "raw", "RGBX")
    # Pillow writes a lookup table into the palette as it goes, so threads must not share one.
    indexed = pixels.quantize(palette=_inks().copy(), dither=Image.Dither.NONE)
    file = io.BytesIO()
    indexed.save(file, "PNG", compress_level=3, dpi=(dpi, dpi))
    return file.getvalue()


class _Painter:
    def __init__(self, width: int, height: int, dpi: int) -> None:
        self.renderer = RendererAgg(width, height, dpi)
        self.zoom = dpi / POINTS_PER_INCH
        self.height = height
        self.page = Affine2D().scale(self.zoom, -self.zoom).translate(0, height)
        self.pens: dict[tuple[Style, bool], GraphicsContextBase] = {}
        np.asarray(self.renderer.buffer_rgba()).fill(255)

    def pen(self, style: Style, for_markers: bool = False) -> GraphicsContextBase:
        if (style, for_markers) not in self.pens:
            pen = self.pens[style, for_markers] = self.renderer.new_gc()
            pen.set_linewidth(style.width if style.stroke else 0)
            pen.set_foreground(_rgba(style.stroke or palette.WHITE), isRGBA=True)
            pen.set_joinstyle("round")
            if for_markers:
                pen.set_linewidth(min(pen.get_linewidth(), 1))
                pen.set_snap(False)
            elif style.dash:
                pen.set_dashes(0, style.dash)
        return self.pens[style, for_markers]

    def shape(self, shape: Shape) -> None:
        fill = _rgba(shape.style.fill) if shape.closed and shape.style.fill else None
        path = _path(shape.points, shape.closed)
        self.renderer.draw_path(self.pen(shape.style), path, self.page, fill)

    def markers(self, markers: Markers) -> None:
        style = markers.style
        self.renderer.draw_markers(
            self.pen(style, for_markers=True),
            _path(markers.outline, closed=True),
            Affine2D().scale(self.zoom, -self.zoom),
            _path(markers.points, closed=False),
            self.page,
            _rgba(style.fill) if style.fill else None,
        )

    def label(self, label: Label) -> None:
        if (outline := _outline(label.text, label.font.bold)) is None:
            return
        zoom = label.font.size * self.zoom / EM
        x, y = (round(length * self.zoom) for length in label.origin)
        cos, sin = (0, zoom) if label.upright else (zoom, 0)
        place = Affine2D.from_values(cos, sin, -sin, cos, x, self.height - y)
        pen = self.pen(_PLAIN, for_markers=True)
        self.renderer.draw_path(pen, outline, place, _rgba(label.font.colour))


def _path(points: Points, closed: bool) -> Path:
    path = Path(np.vstack([points, points[:1]]), closed=True) if closed else Path(points)
    # Simplifying follows the user's matplotlib settings, and the bytes must not.
    path.should_simplify = False
    return path


@lru_cache(maxsize=1024)
def _outline(text: str, bold: bool) -> Path | None:
    glyphs, _ = typeset(text, bold)
    if not glyphs:
        return None
    vertices = np.vstack([glyph.vertices + np.array([start, 0]) for glyph, start in glyphs])
    path = Path(vertices, np.concatenate([glyph.codes for glyph, _ in glyphs]))
    path.should_simplify = False
    return path


@cache
def _rgba(colour: str) -> tuple[float, float, float, float]:
    red, green, blue = (channel / 255 for channel in palette.channels(colour))
    return red, green, blue, 1.0


@cache
def _inks() -> Image.Image:
    """The palette's tints, and the blends at edges. A fixed set is quicker than a fitted one."""
    p = palette
    steps = {p.NAVY: 20, p.TEAL: 40, p.INK: 16, p.SLATE: 10, p.VERMILION: 20, p.GREY: 5}
    steps |= dict.fromkeys([p.ORANGE, p.SKY, p.GREEN, p.PURPLE, p.YELLOW], 10)
    inks = [p.WHITE, p.HAIRLINE]
    inks += [p.tint(ink, n / count) for ink, count in steps.items() for n in range(2, count + 1)]
    for ink in (p.NAVY, p.INK, p.VERMILION):
        for ground in (p.TEAL, p.tint(p.TEAL, 0.3), p.tint(p.NAVY, 0.45), p.ORANGE, p.SKY):
            inks += [p.tint(ink, n / 5, ground) for n in range(1, 5)]
    image = Image.new("P", (1, 1))
    image.putpalette([channel for ink in inks for channel in p.channels(ink)])
    return image
