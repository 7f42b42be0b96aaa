"""CSV and other delimited text: its encoding, its separator and its rows."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import islice

from runsize.errors import InputError, Problem
from runsize.facts.kinds.reading_notes import GUESSED_ENCODING
from runsize.limits import MAX_COLUMNS, MAX_LINES
from runsize.reading.cells.header import HEADER_DEPTH, find_header
from runsize.reading.cells.numerals import month_in, year_in
from runsize.reading.cells.table import Row, Table, filled_rows, quoted, tidy, too_many
from runsize.stock.notes import Note

_SEPARATORS = ",;\t|"
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARATION = re.compile(r'"?sep=([^\r\n])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_EXCEL_TEXT = re.compile(r'="([^"]*)"')
_NOT_TEXT = (
    "there is a zero byte, so the file is damaged or is not a table. Save the data as CSV or XLSX."
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")

Merit = Callable[[Table], int]
"""How well a file's first rows read, for a file that is not a table of years."""


def read_delimited(content: bytes, encoding: str | None, merit: Merit | None = None) -> Table:
    used = _marked_encoding(content) or encoding or _likely_encoding(content)
    text = _decoded(content, used).lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError(Problem(_NOT_TEXT, text.count("\n", 0, text.index("\x00")) + 1))
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise too_many(MAX_LINES, "lines")
    if declared := _DECLARATION.match(text):
        text, separator = text[declared.end() :], declared[1]
    elif merit:
        separator = max(f"{_SEPARATORS} ", key=lambda mark: merit(_first_rows(text, mark)))
    else:
        separator = _likely_separator(text[:200_000])
    guessed = encoding is None and used in ("cp1252", "mac-roman")
    return Table(
        filled_rows(_rows(text, separator)),
        encoding=used,
        separator=separator,
        ends_mid_line=not text.endswith(("\n", "\r")),
        notes=_encoding_notes(text, used) if guessed else (),
    )


def _marked_encoding(content: bytes) -> str | None:
    return next((name for mark, name in _MARKS if content.startswith(mark)), None)


def _likely_encoding(content: bytes) -> str:
    start = content[:400]
    if start.count(0) > len(start) / 3:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    # Only old Macs end lines with a bare carriage return.
    legacy = "mac-roman" if b"\r" in content and b"\n" not in content else "cp1252"
    text = content.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if 2 * strays <= len(text) - len(text.encode("ascii", "ignore")):
        return "utf-8"
    return "mac-roman" if "\ufffd" in content.decode(legacy, "replace") else legacy


def _decoded(content: bytes, encoding: str) -> str:
    if encoding == "utf-8":
        # Text pasted in from an older file leaves single Windows bytes among the UTF-8.
        text = content.decode(encoding, "surrogateescape")
        return _STRAY_BYTE.sub(
            lambda s: bytes([ord(s[0]) & 0xFF]).decode("cp1252", "replace"), text
        )
    try:
        return content.decode(encoding)
    except UnicodeError:
        cause = f"the file is damaged, or is not {encoding} text"
    except (LookupError, ValueError):
        cause = f"{quoted(encoding)} is not an encoding"
    cure = "Save the file from Excel as CSV UTF-8, or name its encoding (cp1252, mac-roman)"
    raise InputError(Problem(f"{cause}. {cure} with --encoding.", option="encoding"))


def _encoding_notes(text: str, encoding: str) -> tuple[Note, ...]:
    words = re.split(r"[\s,;|]+", text)
    word = next((word for word in words if not word.isascii()), None)
    if word is None:
        return ()
    guessed = GUESSED_ENCODING(encoding=encoding, word=quoted(tidy(word)))
    # Western words do not have three accented letters running; another script was misread.
    garbled = re.search(r"[^\x00-\x7f\s]{3}", text)
    return (Note.of(guessed, level="warning" if garbled else "info"),)


def _likely_separator(text: str) -> str:
    """The one that gives the best header, of those that set any year apart."""
    present = [mark for mark in _SEPARATORS if mark in text]
    marks = [mark for mark in present if _dated_rows(text, mark)] or present
    headers = {mark: find_header(_sound_rows(text, mark)) for mark in marks}
    if recognised := {mark: header.recognised for mark, header in headers.items() if header}:
        return max(recognised, key=recognised.__getitem__)
    # Spaces come last, because a title such as "Run year escapement" splits into headings too.
    is_spaced = find_header(_sound_rows(text, " ")) is not None
    return max(
        f" {_SEPARATORS}" if is_spaced else f"{_SEPARATORS} ",
        key=lambda mark: _dated_rows(text, mark),
    )


def _dated_rows(text: str, separator: str) -> int:
    """How many of the first rows the separator splits into a year or date and something else."""
    rows = islice(_sound_rows(text, separator), 2 * HEADER_DEPTH)
    cells = (row.cells for row in rows if len(row.cells) > 1)
    return sum(any(year_in(cell) or month_in(cell) for cell in row) for row in cells)


def _first_rows(text: str, separator: str) -> Table:
    return Table(tuple(islice(_sound_rows(text[:200_000], separator), 2 * HEADER_DEPTH)))


def _sound_rows(text: str, separator: str) -> Iterator[Row]:
    """The rows before any fault, which are enough to judge a separator by."""
    with suppress(InputError):
        yield from (row for row in _rows(text, separator) if any(row.cells))


def _rows(text: str, separator: str) -> Iterator[Row]:
    lines = io.StringIO(text, newline=None)
    line = 1
    try:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        for fields in reader:
            if reader.line_num > line and _swallows_rows(fields, separator):
                raise _open_quote(line)
            if len(fields) > MAX_COLUMNS:
                # All that matters about the cells beyond the limit is whether they are empty.
                fields[MAX_COLUMNS:] = ["".join(fields[MAX_COLUMNS:])]
            if any(fields):
                yield Row(line, tuple(map(_cell, _unwrapped(fields, separator))))
            line = reader.line_num + 1
    except (csv.Error, ValueError) as error:
        raise _open_quote(line) from error


@lru_cache(maxsize=4096)
def _cell(field: str) -> str:
    if field.startswith("=") and (wrapped := _EXCEL_TEXT.fullmatch(field)):
        return tidy(wrapped[1])
    return tidy(field)


def _unwrapped(fields: list[str], separator: str) -> list[str]:
    """Excel quotes each whole line of a CSV that it had opened into a single column."""
    if len(fields) == 1 and separator != " " and separator in fields[0]:
        return next(csv.reader([fields[0].replace("\n", " ")], delimiter=separator))
    return fields


def _swallows_rows(fields: list[str], separator: str) -> bool:
    """Whether a quoted cell of several lines has rows of the table inside it."""
    mark = re.escape(separator)
    year_cell = re.compile(rf"(^|{mark}) *[12]\d{{3}} *{mark}", re.MULTILINE)
    return any(year_cell.search(field.partition("\n")[2]) for field in fields)


def _open_quote(line: int) -> InputError:
    text = 'a cell runs on without end. Look for a quotation mark (") that is never closed.'
    return InputError(Problem(text, line))
