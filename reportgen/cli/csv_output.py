"""Tables as CSV on standard output: unrounded, in UTF-8, and safe to open in Excel."""

import csv
import io
import sys
from collections.abc import Iterable, Sequence

_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def print_csv(rows: Iterable[Sequence[object]]) -> None:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    if sys.stdout.isatty():
        sys.stdout.write(text.getvalue())
    else:
        sys.stdout.buffer.write(text.getvalue().encode(errors="replace"))
    sys.stdout.flush()


def _cell(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, str) and value.lstrip().startswith(_FORMULA_STARTS):
        # The apostrophe is how a spreadsheet is told that a cell is text.
        return f"'{value}"
    return "" if value is None else str(value)
