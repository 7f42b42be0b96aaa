"""Numbers, years and missing values, however they are spelled."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Literal

from runsize.reading.cells.table import Cell, text_of

DecimalMark = Literal[".", ","]

DASHES = frozenset({"-", "--", "---", "–", "—", "−"})
FIELD_CODES = frozenset({"nc", "nd", "ni", "nr", "ns", "unk", "unknown"})
"""Not counted, no data, not inspected, no record, not surveyed."""
_MISSING = {
    *DASHES,
    *FIELD_CODES,
    *("", ".", "..", "...", "…", "?", "na", "n/a", "n.a.", "n.a", "#n/a", "#na", "<na>", "nan"),
    *("null", "(null)", "none", "\\n", "(blank)", "n/d", "n.d.", "s/o", "s.o.", "#nv"),
    *("missing", "tbd", "no data", "not available", "not surveyed"),
    *("n/s", "n/i", "no survey", "no count", "not counted", "no estimate"),
}
# No covariate or count takes these values. Climate indices use them for "no data".
MISSING_CODES = frozenset({-99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0})
LARGEST = 1e15

# Not NFKC as a whole, which would turn the footnote mark in 776¹ into a digit.
PLAIN_FORMS = {code + 0xFEE0: code for code in range(0x21, 0x7F)} | str.maketrans("−–", "--")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    group = f"[{thousands} '’]"
    whole = rf"\d+|[1-9]\d{{0,2}}(?:{group}\d{{3}})+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?")


_NUMBER: dict[DecimalMark, re.Pattern[str]] = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PYTHON = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_YEAR = re.compile(r"'?([12])[,. '’]?(\d{3})(?:[.,]0+|-01-01|-12-31)? ?[*†‡]*", re.ASCII)
# The last form is Excel's own count of days, for dates from 1995 to 2050.
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d|\d\d?[ ./-]+(jan|f[eé][bv]|m[aä]r|a[pv]r|ma[iy]|jun|juin)\w{0,2}\.?"
    r"|\d\d?[./]\d\d?[./]\d+|(3[5-9]|4\d|5[0-4])\d{3}",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def is_missing(cell: Cell) -> bool:
    return cell.lower() in _MISSING if isinstance(cell, str) else math.isnan(cell)


@lru_cache(maxsize=4096)
def number_in(cell: Cell, decimal: DecimalMark) -> float | None:
    """The number that a cell spells, or None if it spells none."""
    if not isinstance(cell, str):
        return cell
    if cell.isdecimal():
        return float(cell)
    # An apostrophe is how a spreadsheet marks a number as text.
    text = cell.translate(PLAIN_FORMS).removeprefix("'")
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    if not _NUMBER[decimal].fullmatch(text):
        return None
    return float(text.translate(_TO_PYTHON[decimal]))


def is_number(cell: Cell) -> bool:
    return number_in(cell, ".") is not None or number_in(cell, ",") is not None


@lru_cache(maxsize=4096)
def year_in(cell: Cell) -> int | None:
    """A four-digit year, even one that was formatted as a number or starred."""
    match = _YEAR.fullmatch(text_of(cell).translate(PLAIN_FORMS))
    return int(match[1] + match[2]) if match else None


def month_in(cell: Cell) -> tuple[int, int] | None:
    """The year and month of a date such as 1998-04 or 1998-04-15."""
    match = re.fullmatch(r"([12]\d{3})[-/](0?[1-9]|1[0-2])(?:[-/]\d\d?)?", text_of(cell))
    return (int(match[1]), int(match[2])) if match else None


def is_date(cell: Cell) -> bool:
    """Whether it is what Excel makes of an age such as 1.2 or 1-2, in one region or another."""
    return bool(_DATE.fullmatch(text_of(cell)))


def reads_either_way(cell: Cell) -> bool:
    """Like 1,234: a thousand and more, or one and a fraction."""
    return isinstance(cell, str) and bool(_EITHER_WAY.fullmatch(cell))


def marks_shown(cells: Iterable[Cell]) -> Counter[DecimalMark]:
    """How many cells are numbers with one decimal mark, and not with the other."""
    shown: Counter[DecimalMark] = Counter()
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            with_point, with_comma = (number_in(cell, mark) is not None for mark in _NUMBER)
            if with_point != with_comma:
                shown["." if with_point else ","] += 1
    return shown


def decimal_mark(columns: Sequence[Sequence[Cell]], separator: str | None) -> DecimalMark | None:
    """The decimal mark of a table's numbers, or None if it matters and they do not show it."""
    cells = [cell for column in columns for cell in column]
    shown = marks_shown(cells)
    mark: DecimalMark = "," if shown[","] > shown["."] else "."
    doubtful = [text_of(cell) for cell in cells if reads_either_way(cell)]
    if not doubtful:
        return mark
    if any(_looks_grouped(column, mark) for column in columns):
        return None
    fractions = sum(mark in cell for cell in doubtful)
    if shown:
        # One slip, such as 12,34, must not turn every 1,234 into a fraction.
        return None if mark == "," and separator != ";" and fractions > 3 * shown[mark] else mark
    if separator == ",":
        return "."
    if separator == ";" or 0 < fractions < len(doubtful):
        return None
    return "." if fractions or any(text_of(cell).isdecimal() for cell in cells) else None


def _looks_grouped(column: Sequence[Cell], mark: DecimalMark) -> bool:
    """828 beside 1.013, and never a plain 1013: the mark seems to group thousands here."""
    doubtful = sum(reads_either_way(cell) and mark in text_of(cell) for cell in column)
    if doubtful <= 3 * marks_shown(column)[mark]:
        return False
    whole = [float(text) for text in map(text_of, column) if text.isdecimal()]
    return 100 <= max(whole, default=0) < 1000
