"""How much room text takes, in points. Carlito's letters are exactly as wide as Calibri's."""

import math
import re
from functools import cache, lru_cache
from unicodedata import east_asian_width

from PIL import ImageFont

from reportgen.document.library import FOLDER

FONTS = FOLDER / "styles" / "fonts"
LINE = 1.2207
"""The height of a single-spaced line, for each point of type."""
_EM = 2048
_WORDS = re.compile(r" *[^ -]*-?")


def width(text: str, size: float, bold: bool = False) -> float:
    """Of its longest line."""
    return size * max(_ems(line, bold) for line in text.split("\n"))


def longest_word(text: str, size: float, bold: bool = False) -> float:
    return width(text.replace(" ", "\n"), size, bold)


def line_count(text: str, room: float, size: float, bold: bool = False) -> int:
    """How many lines the text fills when wrapped."""
    lines = 0
    room /= size
    for line in text.split("\n"):
        lines += 1
        if _ems(line, bold) <= room:
            continue
        used = 0.0
        for word in _WORDS.findall(line):
            used += _ems(word, bold)
            if used > room and word:
                alone = _ems(word.lstrip(" "), bold)
                lines += math.ceil(alone / room)
                used = alone % room
    return lines


@lru_cache(maxsize=20_000)
def _ems(text: str, bold: bool) -> float:
    return sum(_advance(character, bold) for character in text)


@cache
def _advance(character: str, bold: bool) -> float:
    if east_asian_width(character) in "WF":
        return 1.0
    if "\ud800" <= character <= "\udfff" or character < " ":
        return 0.6
    return _font(bold).getlength(character) / _EM


@cache
def _font(bold: bool) -> ImageFont.FreeTypeFont:
    path = FONTS / f"Carlito-{'Bold' if bold else 'Regular'}.ttf"
    return ImageFont.truetype(path, _EM, layout_engine=ImageFont.Layout.BASIC)
