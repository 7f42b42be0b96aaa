"""Gives the fonts that WeasyPrint embeds the same bytes on every computer.

It cuts each down with HarfBuzz where that is installed, and otherwise with fontTools, which stamps
it with the time. The two keep different tables, and different glyphs beside those in use.
"""

from io import BytesIO
from typing import Any

from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from fontTools.ttLib.tables._g_l_y_f import Glyph

_NEEDED = ("GlyphOrder", "head", "hhea", "maxp", "hmtx", "loca", "glyf")
"""All that ISO 32000-1, section 9.9, asks of an unhinted TrueType font."""


def settle_fonts(pdf: Any) -> None:
    def at(reference: bytes) -> Any:
        return pdf.objects[int(reference.split()[0])]

    used: dict[bytes, set[int]] = {}
    for font in pdf.objects:
        if isinstance(font, dict) and "FontDescriptor" in font and "W" in font:
            descriptor = at(font["FontDescriptor"])
            file = descriptor.get("FontFile2") or descriptor["FontFile3"]
            widths = at(font["W"]) if isinstance(font["W"], bytes) else font["W"]
            for first, run in zip(widths[::2], widths[1::2], strict=True):
                used.setdefault(file, set()).update(range(first, first + len(run)))
    for file, glyphs in used.items():
        stream = at(file)
        stream.stream = [_settled(stream.stream[0], glyphs)]
        if "Length1" in stream.extra:
            stream.extra["Length1"] = len(stream.stream[0])


def _settled(content: bytes, used: set[int]) -> bytes:
    font = TTFont(BytesIO(content), fontNumber=0, recalcTimestamp=False)
    font["head"].modified = font["head"].created
    if "glyf" in font:
        _keep_only(font, used)
    settled = BytesIO()
    font.save(settled)
    return settled.getvalue()


def _keep_only(font: TTFont, used: set[int]) -> None:
    """Each glyph keeps its number, by which the pages call for it."""
    order = [str(number) for number in range(font["maxp"].numGlyphs)]
    font.setGlyphOrder(order)
    outlines, metrics, shapes = font["glyf"], font["hmtx"], font.getGlyphSet()
    kept = {str(n): _whole(shapes, str(n)) for n in used if n < len(order)}
    order = order[: max(map(int, kept), default=0) + 1]
    outlines.glyphs = {name: kept.get(name) or Glyph() for name in order}
    metrics.metrics = {name: metrics[name] if name in kept else (0, 0) for name in order}
    font.setGlyphOrder(order)
    for table in set(font.keys()).difference(_NEEDED):
        del font[table]


def _whole(shapes: Any, name: str) -> Glyph:
    """One outline, since the parts of an accented letter may have been numbered anew."""
    recording, pen = DecomposingRecordingPen(shapes), TTGlyphPen(None)
    shapes[name].draw(recording)
    recording.replay(pen)
    return pen.glyph()
