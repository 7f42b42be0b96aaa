"""Reading the files that people write: within a size limit, and however Notepad saved them."""

import codecs
import re
from pathlib import Path

from runsize.errors import InputError, Problem
from runsize.limits import MAX_CONFIG_BYTES, MEGABYTE

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}
_UNREADABLE = "\N{REPLACEMENT CHARACTER}"
_NOT_WESTERN = re.compile("[^\x00-\x7f]{4}|[ÂÃ][\xa1-\xbf]")
"""How another alphabet, or a piece of UTF-8, looks when it is read as cp1252."""


def read_bytes(path: Path, what: str, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        text = f"The {what} cannot be opened ({error.strerror}). Check the name and the folder."
        raise InputError(text, file=str(path)) from None
    if len(content) > limit:
        text = f"The {what} is larger than {limit / MEGABYTE:g} MB, which is the limit."
        raise InputError(text, file=str(path))
    return content


def read_text(path: Path, what: str, limit: int = MAX_CONFIG_BYTES) -> str:
    text = _decoded(read_bytes(path, what, limit)).lstrip("\ufeff").rstrip("\x00\x1a")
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
