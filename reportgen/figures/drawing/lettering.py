"""Text as outlines, so that it is literal and needs no font where it is shown."""

import re
import threading
import unicodedata
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
from matplotlib.ft2font import FT2Font, LoadFlags
from matplotlib.path import Path as Outline
from numpy.typing import NDArray

from reportgen.document import fonts

EM = 1000
"""Glyphs are measured in thousandths of the type size."""
CAP_HEIGHT = 0.64
DESCENT = 0.2
_ABOVE, _BELOW = 230, 220
"""Unicode's combining classes of the accents that are centred on their letter."""
_ACCENT_GAP = 55
_DOT_UNDER_ACCENT = re.compile("[ij](?=[\u0300-\u0314])")

# A FreeType face holds one loaded glyph at a time.
_face_lock = threading.Lock()


@dataclass(frozen=True, eq=False)
class Glyph:
    name: str
    vertices: NDArray[np.float64]
    codes: NDArray[np.uint8]
    advance: float


@cache
def _face(file: Path) -> FT2Font:
    return FT2Font(str(file))


@cache
def _glyph(letter: str, bold: bool) -> Glyph:
    if not (family := fonts.family_with(letter)):
        return _glyph(fonts.MISSING, bold)
    code = ord(letter)
    with _face_lock:
        face = _face(family.file(bold))
        if not face.get_char_index(code):
            face = _face(family.file())
        face.set_size(EM, 72)
        advance = face.load_char(code, flags=LoadFlags.NO_HINTING).linearHoriAdvance / 65536
        vertices, codes = face.get_path()
    return Glyph(f"{'b' if bold else 'r'}{code:x}", vertices, codes.astype(np.uint8), advance)


@cache
def _accented(base: Glyph, accent: Glyph, above: bool) -> Glyph:
    """The accent centred on the letter and clear of it, as in g̱ and K̓, which Unicode lacks."""
    (left, bottom), (right, top) = _extent(base)
    (start, low), (end, high) = _extent(accent)
    rise = top + _ACCENT_GAP - low if above else bottom - _ACCENT_GAP - high
    moved = accent.vertices + np.array([(left + right - start - end) / 2, rise])
    return replace(
        base,
        name=f"{base.name}-{accent.name}",
        vertices=np.vstack([base.vertices, moved]),
        codes=np.concatenate([base.codes, accent.codes]),
    )


def _extent(glyph: Glyph) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    inked = glyph.vertices[glyph.codes != Outline.CLOSEPOLY]
    return inked.min(axis=0), inked.max(axis=0)


@lru_cache(maxsize=4096)
def typeset(text: str, bold: bool) -> tuple[tuple[tuple[Glyph, float], ...], float]:
    """Each visible glyph with its distance from the start of the line, and the line's length."""
    placed: list[tuple[Glyph, float]] = []
    length = 0.0
    for letter in _DOT_UNDER_ACCENT.sub(_dotless, unicodedata.normalize("NFC", text)):
        glyph = _glyph(letter if letter.isprintable() else " ", bold)
        side = unicodedata.combining(letter)
        if placed and side in (_ABOVE, _BELOW) and len(glyph.codes) and not glyph.advance:
            base, start = placed.pop()
            placed.append((_accented(base, glyph, side == _ABOVE), start))
        elif len(glyph.codes):
            placed.append((glyph, length))
        length += glyph.advance
    return tuple(placed), length


def _dotless(letter: re.Match[str]) -> str:
    return {"i": "ı", "j": "ȷ"}[letter[0]]


def text_width(text: str, size: float, bold: bool = False) -> float:
    return typeset(text, bold)[1] * size / EM


def shortened(text: str, room: float, size: float, bold: bool = False) -> str:
    """Cuts the middle out of a text that is too long: similar names often differ at the end."""
    if text_width(text, size, bold) <= room:
        return text
    for kept in range(min(len(text) - 1, int(3 * room / size)), 2, -1):
        tail = kept // 3
        short = f"{text[: kept - tail].rstrip()}…{text[-tail:].lstrip()}"
        if text_width(short, size, bold) <= room:
            return short
    return ""
