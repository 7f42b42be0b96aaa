"""Fonts that stand for a computer's own."""

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen


def font_of_one_letter(path, letter, advance):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((300, 600))
    pen.lineTo((600, 0))
    pen.closePath()
    font = FontBuilder(1000)
    font.setupGlyphOrder([".notdef", "only"])
    font.setupCharacterMap({ord(letter): "only"})
    font.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "only": pen.glyph()})
    font.setupHorizontalMetrics({".notdef": (500, 0), "only": (advance, 0)})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": path.stem, "styleName": "Regular", "psName": "Test"})
    font.setupOS2(fsType=0)
    font.setupPost()
    font.save(path)
