"""Text as outlines from the bundled font, so that it is literal and alike on every machine."""

import threading
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.ft2font import FT2Font, LoadFlags
from numpy.typing import NDArray

EM = 1000
"""Glyphs are measured in thousandths of the type size."""
CAP_HEIGHT = 0.64
DESCENT = 0.2
MISSING = "\N{WHITE SQUARE}"

# A FreeType face holds one loaded glyph at a time.
_face_lock = threading.Lock()


@dataclass(frozen=True, eq=False)
class Glyph:
    name: str
    vertices: NDArray[np.float64]
    codes: NDArray[np.uint8]
    advance: float


@cache
def _faces(bold: bool) -> tuple[FT2Font, ...]:
    """Carlito, then matplotlib's own DejaVu Sans for the letters that Carlito lacks."""
    ours = (
        files("reportgen.templates") / f"styles/fonts/Carlito-{'Bold' if bold else 'Regular'}.ttf"
    )
    spare = Path(matplotlib.get_data_path(), "fonts/ttf", f"DejaVuSans{'-Bold' * bold}.ttf")
    faces = FT2Font(str(ours)), FT2Font(str(spare))
    for face in faces:
        face.set_size(EM, 72)
    return faces


@cache
def _glyph(letter: str, bold: bool) -> Glyph:
    with _face_lock:
        face, code = next(
            (face, code)
            for code in (ord(letter), ord(MISSING))
            for face in _faces(bold)
            if face.get_char_index(code)
        )
        advance = face.load_char(code, flags=LoadFlags.NO_HINTING).linearHoriAdvance / 65536
        vertices, codes = face.get_path()
    return Glyph(f"{'b' if bold else 'r'}{code:x}", vertices, codes.astype(np.uint8), advance)


@lru_cache(maxsize=4096)
def typeset(text: str, bold: bool) -> tuple[tuple[tuple[Glyph, float], ...], float]:
    """Each visible glyph with its distance from the start of the line, and the line's length."""
    placed, length = [], 0.0
    for letter in unicodedata.normalize("NFC", text):
        glyph = _glyph(letter if letter.isprintable() else " ", bold)
        if len(glyph.codes):
            placed.append((glyph, length))
        length += glyph.advance
    return tuple(placed), length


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
