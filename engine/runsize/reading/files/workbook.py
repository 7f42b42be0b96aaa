"""The sheets of a workbook. An .xlsx is read here, and the other kinds are passed on."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from typing import IO, Any

from runsize.errors import InputError
from runsize.limits import MAX_CELLS, MAX_LINES, MAX_UNPACKED_BYTES, MEGABYTE
from runsize.reading.cells.table import (
    Cell,
    Merge,
    Row,
    Table,
    cell_of,
    filled_rows,
    tidy,
    too_many,
)
from runsize.reading.files.other_workbooks import read_other_workbook
from runsize.reading.files.sheets import DAMAGED, chosen_sheets, merges_within

_MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3}\d+:[A-Z]{1,3}\d+)"')
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_OLD_EXCEL, b"PK\x03\x04"))


def read_workbook(content: bytes, sheet: str | None) -> tuple[Table, ...]:
    """The sheet asked for, or else every sheet that is not hidden."""
    try:
        if content.startswith(_OLD_EXCEL) or not _is_xlsx(content):
            return read_other_workbook(content, sheet)
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops. None bears on values.
            warnings.simplefilter("ignore")
            return tuple(_tables(content, sheet))
    except (InputError, ImportError):
        raise
    except Exception as error:  # A damaged workbook can raise nearly anything in openpyxl.
        raise InputError(DAMAGED) from error


def _is_xlsx(content: bytes) -> bool:
    """Raises InputError for an archive that is no workbook, or is too large."""
    from zipfile import ZipFile

    with ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
    # zipfile never unpacks more than a part declares, so the declared sizes can be trusted.
    if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
        raise too_many(MAX_UNPACKED_BYTES // MEGABYTE, "MB in the unpacked workbook")
    names = {part.filename.rpartition("/")[2] for part in parts}
    if names.isdisjoint(("workbook.xml", "workbook.bin", "content.xml")):
        raise InputError("this is not a workbook. Save the data as .xlsx or as CSV.")
    return "workbook.xml" in names


def _tables(content: bytes, sheet: str | None) -> Iterator[Table]:
    reader = _opened(content, data_only=False)
    parts = {entry.name: link.target for entry, link in reader.parser.find_sheets()}
    with closing(reader.wb) as typed, closing(_opened(content, data_only=True).wb) as saved:
        cells = 0
        names = [one.title for one in typed.worksheets]
        visible = [one.title for one in typed.worksheets if one.sheet_state == "visible"]
        for name in chosen_sheets(names, visible, sheet):
            rows = filled_rows(_rows(typed[name], saved[name]))
            cells += sum(len(row.cells) for row in rows)
            if cells > MAX_CELLS:
                raise too_many(MAX_CELLS, "cells")
            with reader.archive.open(parts[name]) as xml:
                merges = _merges(xml, rows[-1].line) if rows else ()
            yield Table(rows, sheet=tidy(name), merges=merges)


def _opened(content: bytes, *, data_only: bool) -> Any:
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=data_only, keep_links=False)
    reader.read()
    return reader


def _merges(xml: IO[bytes], last_line: int) -> tuple[Merge, ...]:
    """openpyxl gives these only if it may first load every cell, with no limit."""
    from openpyxl.utils import range_boundaries

    return merges_within(map(range_boundaries, _merged_ranges(xml)), last_line)


def _merged_ranges(xml: IO[bytes]) -> Iterator[str]:
    """Such as B2:C2. The sheet is searched in pieces, so that it is never in memory whole."""
    last_tag = b""
    while piece := xml.read(65_536):
        whole, _, last_tag = (last_tag[:100] + piece).rpartition(b"<")
        yield from (found.decode() for found in _MERGE.findall(whole))


def _rows(typed: Any, saved: Any) -> Iterator[Row]:
    """Each row as it was typed, with the results that Excel saved in place of formulas."""
    # Some programs record the wrong extent for a sheet, which would hide its last rows.
    typed.reset_dimensions()
    saved.reset_dimensions()
    # Lazy, so that a sheet without formulas is parsed only once.
    results = enumerate(saved.iter_rows(), start=1)
    scanned = 0
    for line, cells in enumerate(typed.iter_rows(), start=1):
        scanned += len(cells)
        if line > MAX_LINES or scanned > 4 * MAX_CELLS:
            raise too_many(MAX_CELLS, "cells")
        if any(cell.data_type == "f" for cell in cells):
            computed = next(row for number, row in results if number == line)
            yield Row(line, tuple(map(_result, cells, computed)))
        else:
            yield Row(line, tuple(cell_of(cell.value) for cell in cells))


def _result(typed: Any, saved: Any) -> Cell:
    """A formula that was never calculated stays as its text, so that it cannot pass as blank."""
    if typed.data_type == "f" and saved.value is None and saved.data_type != "str":
        return tidy(typed.value) if isinstance(typed.value, str) else "={...}"
    return cell_of(saved.value)
