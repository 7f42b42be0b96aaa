"""Which font sets each character, in PDFs and in figures.

The bundled fonts come first, so that a report is the same on every computer. The computer's own
are searched only for a character that all of ours lack.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path

from reportgen.document.library import FOLDER

MISSING = "\N{WHITE SQUARE}"
"""It stands for a character that no font has."""
_JOINERS = "\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}"
_WORDS = re.compile(r"\s+|\S+")
_MAY_NOT_BE_EMBEDDED = 0x0002 | 0x0200


@dataclass(frozen=True)
class Family:
    name: str
    """Our own, so that no font on the computer can be taken for it."""
    files: tuple[Path, ...]
    """Regular, bold, italic and bold italic, or as many of those as it has."""

    def file(self, bold: bool = False) -> Path:
        return self.files[min(bold, len(self.files) - 1)]

    def has(self, characters: str) -> bool:
        return _characters(self.files[0]).issuperset(characters)


def _ours(name: str) -> Family:
    styles, stem = ("Regular", "Bold", "Italic", "BoldItalic"), name.replace(" ", "")
    return Family(name, tuple(FOLDER / "styles" / "fonts" / f"{stem}-{s}.ttf" for s in styles))


def _matplotlibs(name: str, stem: str) -> Family:
    """Found without importing matplotlib, which takes longer than printing a memo."""
    spec = find_spec("matplotlib")
    assert spec and spec.origin
    folder = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"
    return Family(name, (folder / f"{stem}.ttf", folder / f"{stem}-Bold.ttf"))


TEXT = _ours("Report Sans")
NAMES = _ours("Report Names")
"""It has the letters, stacked accents and syllabics of the Pacific Northwest's languages."""
SYMBOLS = _matplotlibs("Report Symbols", "DejaVuSans")
CODE = _matplotlibs("Report Code", "DejaVuSansMono")

Run = tuple[str, Family]


def family_with(character: str) -> Family | None:
    if unicodedata.category(character) in ("Co", "Cs", "Cc"):
        return None
    ours = (family for family in (TEXT, NAMES, SYMBOLS) if family.has(character))
    return next(ours, None) or _installed_with(character)


def runs(text: str, usual: Family = TEXT) -> list[Run]:
    """The text cut where its font changes, with a square for each character that none has."""
    if text.isascii():
        return [(text, usual)]
    pieces = (run for word in _WORDS.findall(_inked(text)) for run in _word_runs(word, usual))
    grouped = groupby(pieces, lambda run: run[1])
    return [("".join(part for part, _ in parts), family) for family, parts in grouped]


def lacking(texts: Iterable[str]) -> list[str]:
    """The characters that no font has, in the order of their codes."""
    unusual = {character for text in texts if not text.isascii() for character in _inked(text)}
    return sorted(each for each in unusual if not each.isspace() and not family_with(each))


def _inked(text: str) -> str:
    """Composed, and without soft hyphens, direction marks and the like, which have no shape."""
    return "".join(
        character
        for character in unicodedata.normalize("NFC", text)
        if character in _JOINERS
        or not (unicodedata.category(character) == "Cf" or "\ufe00" <= character <= "\ufe0f")
    )


@lru_cache(maxsize=4096)
def _word_runs(word: str, usual: Family) -> tuple[Run, ...]:
    """A word keeps to one font if it can. Only the font for names places loose accents well."""
    if word.isspace():
        return (("".join(c if c in "\n\t" or usual.has(c) else " " for c in word), usual),)
    foreign = [c for c in word if _is_accent(c) or not usual.has(c)]
    if not foreign:
        return ((word, usual),)
    if any(c.isalpha() or _is_accent(c) for c in foreign) and NAMES.has(word):
        return ((word, NAMES),)
    return tuple(run for letter in letters(word) for run in _letter_runs(letter, usual))


def letters(word: str) -> list[str]:
    """Each with its accents."""
    found: list[str] = []
    for character in word:
        if found and (_is_accent(character) or character in _JOINERS):
            found[-1] += character
        else:
            found.append(character)
    return found


def _letter_runs(letter: str, usual: Family) -> Iterator[Run]:
    choices = (usual if len(letter) == 1 else NAMES, family_with(letter[0]), SYMBOLS)
    whole = next((family for family in choices if family and family.has(letter)), None)
    if whole and all(map(family_with, letter)):
        yield letter, whole
        return
    for character in letter:
        family = family_with(character)
        yield (character, family) if family else (MISSING, TEXT)


def _is_accent(character: str) -> bool:
    return unicodedata.category(character).startswith("M")


@cache
def _characters(file: Path) -> frozenset[str]:
    from fontTools.ttLib import TTFont

    with TTFont(file, fontNumber=0, lazy=True) as font:
        # Otherwise fontTools works out a name for every glyph, which takes most of the time.
        font.setGlyphOrder(list(map(str, range(font["maxp"].numGlyphs))))
        return frozenset(map(chr, font.getBestCmap() or ()))


def _installed_with(character: str) -> Family | None:
    return next((family for family, codes in _installed() if ord(character) in codes), None)


@cache
def _installed() -> list[tuple[Family, frozenset[int]]]:
    """The computer's fonts that a PDF may hold, with the upright ones of normal weight first."""
    from matplotlib.font_manager import findSystemFonts
    from matplotlib.ft2font import FaceFlags, FT2Font

    found: list[tuple[tuple[int, int], Family, frozenset[int]]] = []
    for path in sorted(findSystemFonts()):
        try:
            face = FT2Font(path)
            codes = frozenset(face.get_charmap())
        except (OSError, RuntimeError):
            continue
        outlined = FaceFlags.SCALABLE in face.face_flags and FaceFlags.COLOR not in face.face_flags
        # A last-resort font claims every letter, and draws a box for each.
        stand_in = "lastresort" in face.family_name.replace(" ", "").lower()
        table = face.get_sfnt_table("OS/2")
        forbidden = table and table["fsType"] & _MAY_NOT_BE_EMBEDDED
        if outlined and not stand_in and not forbidden:
            oddness = face.style_flags.value, abs(table["usWeightClass"] - 400) if table else 0
            found.append((oddness, Family(f"Installed {len(found)}", (Path(path),)), codes))
    return [(family, codes) for _, family, codes in sorted(found, key=lambda each: each[0])]
