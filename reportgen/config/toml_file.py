"""Reading TOML as people type and save it."""

import codecs
import re
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any

from runsize.errors import InputError, Problem
from runsize.limits import MAX_CONFIG_BYTES, MEGABYTE

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}
_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")
_UNREADABLE = "\N{REPLACEMENT CHARACTER}"
_NOT_WESTERN = re.compile("[^\x00-\x7f]{4}|[ÂÃ][\xa1-\xbf]")
"""How another alphabet, or a piece of UTF-8, looks when it is read as cp1252."""
BACKSLASH_CURE = "Write a Windows path with / in place of \\, or put it in 'single quotes'."
_CURES = (
    (r"^[^=]*=\s*\[?\s*[“”‘’„]", 'Use plain quotation marks ("), not the curly ones of Word.'),
    (r'=\s*\[?\s*"[^"]*\\', BACKSLASH_CURE),
    (r"=\s*\d+[, ]\d", "Write a number without separators, as in 12000 or 1.5."),
    (r"(?i)=\s*(true|false|yes|no)\s*(#|$)", "Write true or false, in small letters."),
    (r"=\s*\d+[/.-]\d+[/.-]\d+", "Write a date as year-month-day, as in 2026-02-15."),
    (r"=\s*\[?\s*[^\W\d]", 'Put text in quotation marks, as in agency = "Fisheries".'),
)


def read_toml(path: Path) -> dict[str, Any]:
    # The line end lets a fault on the last line be placed on it.
    text = read_text(path, "config") + "\n"
    try:
        with suppress(tomllib.TOMLDecodeError):
            return tomllib.loads(text)
        # Lines pasted from Word or a web page hold spaces that look ordinary and are not.
        return tomllib.loads(re.sub("[\xa0\u2000-\u200b\u202f\u3000]", " ", text))
    except tomllib.TOMLDecodeError as error:
        problem = _explained(str(error), text.split("\n"))
    except (RecursionError, ValueError):
        problem = Problem("It holds a number far too long, or brackets nested far too deep.")
    raise InputError(problem, file=str(path))


def read_bytes(path: Path, what: str, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        text = f"The {what} cannot be opened ({error.strerror}). Check the name and the folder."
        raise InputError(text, file=str(path)) from None
    if len(content) > limit:
        text = f"The {what} is larger than {limit // MEGABYTE} MB, which is the limit."
        raise InputError(text, file=str(path))
    return content


def read_text(path: Path, what: str) -> str:
    text = _decoded(read_bytes(path, what, MAX_CONFIG_BYTES)).lstrip("\ufeff").rstrip("\x00\x1a")
    cure = "Save it from Notepad or another text editor, as UTF-8."
    if "\x00" in text:
        raise InputError(f"The {what} is not plain text. {cure}", file=str(path))
    if (garbled := text.find(_UNREADABLE)) >= 0:
        cause = f"The {what} has letters in an encoding that cannot be told. {cure}"
        raise InputError(Problem(cause, text.count("\n", 0, garbled) + 1), file=str(path))
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decoded(content: bytes) -> str:
    for encoding, marks in _MARKS.items():
        if content.startswith(marks):
            return content.decode(encoding, errors="replace")
    if (start := content[:400]).count(0) > len(start) / 3:
        little = start[1::2].count(0) > start[::2].count(0)
        return content.decode("utf-16-le" if little else "utf-16-be", errors="replace")
    try:
        return content.decode()
    except UnicodeDecodeError:
        # What Notepad calls ANSI, in western Europe and the Americas.
        return _NOT_WESTERN.sub(_UNREADABLE, content.decode("cp1252", errors="replace"))


def _explained(complaint: str, lines: list[str]) -> Problem:
    place = _PLACE.search(complaint)
    cause = _PLACE.sub("", complaint)
    if not place or not place[1]:
        cure = "Look for a quotation mark or a bracket that is never closed."
        return Problem(f"The config cannot be read ({cause}). {cure}")
    line = lines[int(place[1]) - 1].strip()
    cures = (cure for pattern, cure in _CURES if re.search(pattern, line))
    cure = next(cures, 'A line should look like: goal = 12000, or agency = "Fisheries".')
    if "overwrite" in cause or "twice" in cause:
        cure = "It is given twice. Keep one."
    return Problem(f"`{line[:80]}` cannot be read ({cause}). {cure}", int(place[1]))
