"""A program that writes the cells of an .xls, .xlsb or .ods workbook as JSON.

calamine sets aside memory for a sheet's whole extent, and ends the process where it cannot. One
stray cell in a far corner can ask for gigabytes, so it runs apart from the program that needs it.
"""

import io
import json
import sys
from collections import defaultdict
from contextlib import suppress
from typing import Any
from xml.parsers import expat
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

_MOST_BYTES = 2**30


def sheets_of(content: bytes, most_cells: int) -> list[dict[str, Any]]:
    """Raises MemoryError where the sheets' extents, blank cells included, pass `most_cells`."""
    ods_merges = _ods_merges(content, most_cells)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if (most_cells := most_cells - (sheet.total_height + 1) * (sheet.total_width + 1)) < 0:
            raise MemoryError
        rows = enumerate(sheet.to_python(skip_empty_area=False), start=1)
        sheets.append(
            {
                "name": about.name,
                "is_visible": about.visible == SheetVisibleEnum.Visible,
                "rows": [(line, row) for line, row in rows if row.count("") < len(row)],
                "merges": sheet.merged_cell_ranges or ods_merges.get(about.name, []),
            }
        )
    return sheets


def _ods_merges(content: bytes, most_cells: int) -> dict[str, list[Any]]:
    """The first and last cell of each merged block, by sheet. calamine has them only for .xls.

    The extent is checked on the way, because calamine takes a huge .ods for a damaged one.
    """
    merges: dict[str, list[Any]] = defaultdict(list)
    sheet, row, next_row, column = "", 0, 0, 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal sheet, row, next_row, column

        def number(name: str) -> int:
            return int(attributes.get(f"table:number-{name}", 1))

        if tag == "table:table":
            sheet, next_row = attributes.get("table:name", ""), 0
        elif tag == "table:table-row":
            row, next_row, column = next_row, next_row + number("rows-repeated"), 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            last = row + number("rows-spanned") - 1, column + number("columns-spanned") - 1
            if last != (row, column):
                merges[sheet].append(((row, column), last))
            column += number("columns-repeated")
            if "office:value-type" in attributes and next_row * column > most_cells:
                raise MemoryError

    if content.startswith(b"PK"):
        with ZipFile(io.BytesIO(content)) as archive, suppress(KeyError):
            parser = expat.ParserCreate()
            parser.StartElementHandler = start
            parser.ParseFile(archive.open("content.xml"))
    return merges


def _limit_memory() -> None:
    """Windows needs no limit: it refuses at once to set aside more than it has."""
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


if __name__ == "__main__":
    _limit_memory()
    try:
        found = sheets_of(sys.stdin.buffer.read(), int(sys.argv[1]))
    except PasswordError:
        sys.exit("password")
    # What JSON cannot hold is dates and times. A date's time of day is of no use.
    sys.stdout.write(json.dumps(found, default=lambda value: str(value).partition(" ")[0]))
