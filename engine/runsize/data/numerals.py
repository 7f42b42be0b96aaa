"""Numbers, years and missing values, however they are spelled."""

import math
import re
import unicodedata
from collections.abc import Sequence

from runsize.data.options import DecimalMark
from runsize.data.table import Cell, text_of

DASHES = frozenset({"-", "--", "---", "–", "—", "−"})
_MISSING = DASHES | {
    *("", ".", "..", "...", "…", "?", "na", "n/a", "n.a.", "n.a", "#n/a", "#na", "<na>", "nan"),
    *("null", "(null)", "none", "\\n", "(blank)", "nd", "n/d", "n.d.", "s/o", "s.o.", "#nv"),
    *("missing", "unknown", "unk", "tbd", "no data", "not available", "not surveyed", "ns"),
}
# No covariate or count takes these values. Climate indices use them for "no data".
MISSING_CODES = frozenset({-99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0})
LARGEST = 1e15


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    group = f"[{thousands} '’]"
    whole = rf"\d+|[1-9]\d{{0,2}}(?:{group}\d{{3}})+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?")


_NUMBER = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PYTHON = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_YEAR = re.compile(r"'?([12])[,. '’]?(\d{3})(?:[.,]0+|-01-01|-12-31)? ?[*†‡]*", re.ASCII)


def is_missing(cell: Cell) -> bool:
    return cell.lower() in _MISSING if isinstance(cell, str) else math.isnan(cell)


def number_in(cell: Cell, decimal: DecimalMark) -> float | None:
    """The number that a cell spells, or None if it spells none."""
    if not isinstance(cell, str):
        return cell
    # An apostrophe is how a spreadsheet marks a number as text.
    text = cell.removeprefix("'")
    if not text.isascii():
        # Not NFKC as a whole, which would turn the footnote in 776¹ into a digit.
        text = "".join(str(unicodedata.decimal(c, "-" if c in "−–" else c)) for c in text)
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    if not _NUMBER[decimal].fullmatch(text):
        return None
    return float(text.translate(_TO_PYTHON[decimal]))


def is_number(cell: Cell) -> bool:
    return number_in(cell, ".") is not None or number_in(cell, ",") is not None


def year_in(cell: Cell) -> int | None:
    """A four-digit year, even one that was formatted as a number or starred."""
    match = _YEAR.fullmatch(text_of(cell))
    return int(match[1] + match[2]) if match else None


def reads_either_way(cell: Cell) -> bool:
    """Like 1,234: a thousand and more, or one and a fraction."""
    return isinstance(cell, str) and bool(_EITHER_WAY.fullmatch(cell))


def decimal_mark(cells: Sequence[Cell], separator: str | None) -> DecimalMark | None:
    """The decimal mark of a table's numbers, or None if it matters and they do not show it."""
    marked = [cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)]
    doubtful = [cell for cell in marked if reads_either_way(cell)]
    readings = [(number_in(c, ".") is not None, number_in(c, ",") is not None) for c in marked]
    points, commas = readings.count((True, False)), readings.count((False, True))
    shown: DecimalMark = "," if commas > points else "."
    if not doubtful:
        return shown
    whole = [float(cell) for cell in map(text_of, cells) if cell.isdecimal()]
    fractions = sum(shown in cell for cell in doubtful)
    # 828 beside 1.013, and never a plain 1013: the mark looks as if it groups thousands.
    grouped = 100 <= max(whole, default=0) < 1000
    if points or commas:
        # One slip, such as 12,34, must not turn every 1,234 into a fraction.
        outweighed = fractions > max(points, commas) and (grouped or separator == shown)
        return None if outweighed else shown
    if separator == ";" or 0 < fractions < len(doubtful):
        return None
    if fractions:
        return None if grouped else "."
    return "." if separator == "," or whole else None
