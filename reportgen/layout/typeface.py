"""How much room text takes, in points. Our font's letters are exactly as wide as Calibri's."""

import math
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import groupby
from unicodedata import combining, east_asian_width

from PIL import ImageFont

from reportgen.document import fonts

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


def broken(text: str, room: float, size: float) -> Iterator[str | list[str]]:
    """The text in parts. A word that is wider than the room is a list of its letters."""
    if len(text) * size <= room:
        yield text
        return
    parts = ((part, _ems(part, True) * size > room) for part in re.findall(r"[^ \n]+|[ \n]", text))
    for too_wide, run in groupby(parts, lambda each: each[1]):
        joined = "".join(part for part, _ in run)
        yield fonts.letters(joined) if too_wide else joined


@lru_cache(maxsize=20_000)
def _ems(text: str, bold: bool) -> float:
    return sum(_advance(character, bold) for character in text)


@cache
def _advance(character: str, bold: bool) -> float:
    if combining(character):
        return 0.0
    if east_asian_width(character) in "WF":
        return 1.0
    if "\ud800" <= character <= "\udfff" or character < " ":
        return 0.6
    return _font(bold).getlength(character) / _EM


@cache
def _font(bold: bool) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(fonts.TEXT.file(bold), _EM, layout_engine=ImageFont.Layout.BASIC)
