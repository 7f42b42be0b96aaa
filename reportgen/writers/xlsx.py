"""Tables as a workbook, with real numbers and with text that never becomes a formula."""

import datetime
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from io import BytesIO
from typing import Any
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.writer.excel import ExcelWriter

from reportgen.document.blocks import Cell, Document, Row, Table, TableBlock, plain
from reportgen.layout.look import NAVY, TEAL, TINT
from reportgen.writers.characters import one_line, printable
from reportgen.writers.office import timeless
from runsize.result.tidy import TidyTable

_NUMBER = re.compile(r"([+−-]?)(\d[\d,]*)(?:\.(\d+))?\s?(%?)")
_EXCEL_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_HEADING = Font(name="Calibri", size=11, bold=True, color=NAVY)
_BOLD = Font(name="Calibri", size=11, bold=True)
_LINK = Font(name="Calibri", size=11, color=TEAL, underline="single")
_RULE = Side(style="thin", color=NAVY)
_FILL = PatternFill("solid", fgColor=TINT)
_FIRST_ROW = 3


def xlsx_bytes(documents: Sequence[Document], tidy: Mapping[str, TidyTable]) -> bytes:
    """A sheet of contents, one for each different table of the documents, and each tidy table."""
    book = Workbook()
    index = book.active
    first, language = documents[0], documents[0].language
    index.title = language.say_as("a sheet", "Contents")
    _put(
        index, 1, 1, f"{first.title} ({first.draft_mark})" if first.draft else first.title, _HEADING
    )
    entries = []
    for name, caption, table in _tables(documents):
        sheet = _new_sheet(book, name)
        _write_table(sheet, caption, table)
        entries.append((sheet.title, caption))
    for name, rows in tidy.items():
        sheet = _new_sheet(book, name)
        _write_tidy(sheet, rows)
        caption = language.say(
            "The {name}, unrounded, with one observation in each row.", name=name
        )
        entries.append((sheet.title, caption))
    for row, (title, caption) in enumerate(entries, _FIRST_ROW):
        link = _put(index, row, 1, title, _LINK)
        link.hyperlink = Hyperlink(link.coordinate, location=f"'{title}'!A1")
        _put(index, row, 2, caption)
    _set_widths(index, [34, 120])
    return _saved(book, first)


def _tables(documents: Sequence[Document]) -> Iterator[tuple[str, str, Table]]:
    """Only the first document's tables keep their numbers, since each counts from 1."""
    seen: set[Table] = set()
    for document in documents:
        blocks = [b for b in document.walk() if isinstance(b, TableBlock) and b.table not in seen]
        seen.update(block.table for block in blocks)
        say = document.language.say
        for block in blocks:
            caption = block.caption
            if caption is None:
                yield say("table"), say("An unnumbered table."), block.table
            elif document is documents[0]:
                text = f"{caption.name}. {plain(caption.text)}"
                yield f"T{caption.number} {caption.label}", text, block.table
            else:
                yield say("More {label}", label=caption.label), plain(caption.text), block.table


def _new_sheet(book: Workbook, name: str) -> Any:
    """Excel allows 31 characters, no punctuation to speak of, and no repeats in any case."""
    base = re.sub(r"[^\w.-]+", " ", name)[:27].strip() or "table"
    taken = {title.lower() for title in book.sheetnames} | {"history"}
    titles = (base if count == 1 else f"{base} {count}" for count in range(1, len(taken) + 2))
    return book.create_sheet(next(title for title in titles if title.lower() not in taken))


def _put(sheet: Any, row: int, column: int, value: object, font: Font | None = None) -> Any:
    cell = sheet.cell(row, column)
    if isinstance(value, str):
        cell.value = _EXCEL_ESCAPE.sub("_x005F_", printable(value)) or None
        if value:
            cell.data_type = "s"
        if value.startswith(("=", "+", "-", "@")):
            # Keeps it text even after someone edits the cell.
            cell.quotePrefix = True
    else:
        cell.value = value
    if font:
        cell.font = font
    return cell


def _write_table(sheet: Any, caption: str, table: Table) -> None:
    _put(sheet, 1, 1, caption, _HEADING)
    widths = [8.0] * len(table.align)
    body = _FIRST_ROW + len(table.header)
    for number, row in enumerate(table.header + table.rows, _FIRST_ROW):
        column = 1
        for cell in row.cells:
            written = _write_cell(sheet, number, column, cell, row, heading=number < body)
            if row.emphasis == "group":
                break
            side = "center" if cell.span > 1 else table.align[column - 1]
            written.alignment = Alignment(horizontal=side, vertical="bottom", wrap_text=True)
            if number == body - 1:
                written.border = Border(bottom=_RULE)
            if cell.span > 1:
                sheet.merge_cells(None, number, column, number, column + cell.span - 1)
            else:
                widths[column - 1] = max(widths[column - 1], min(len(cell.text) + 3, 60))
            column += cell.span
    _put(sheet, body + len(table.rows) + 1, 1, table.footnote)
    _set_widths(sheet, widths)
    sheet.freeze_panes = f"A{body}"


def _write_cell(sheet: Any, number: int, column: int, cell: Cell, row: Row, heading: bool) -> Any:
    font = _HEADING if heading else _BOLD if row.emphasis or cell.strong else None
    if cell.value is None or not math.isfinite(cell.value):
        written = _put(sheet, number, column, cell.text, font)
    else:
        written = _put(sheet, number, column, cell.value, font)
        written.number_format = _number_format(cell.text)
    if row.emphasis == "best":
        written.fill = _FILL
    elif row.emphasis == "total":
        written.border = Border(top=_RULE)
    return written


def _number_format(text: str) -> str:
    """Makes Excel show a number as the report does, unless that is as a power or in millions."""
    match = _NUMBER.fullmatch(text.strip("<>*†‡ \xa0"))
    if not match:
        return "General"
    sign, whole, decimals, percent = match.groups("")
    digits = ("#,##0" if "," in whole else "0") + ("." + "0" * len(decimals) if decimals else "")
    digits += percent
    return f"+{digits};-{digits};{digits}" if sign == "+" else digits


def _write_tidy(sheet: Any, table: TidyTable) -> None:
    for column, name in enumerate(table.columns, 1):
        _put(sheet, 1, column, name, _HEADING)
    for number, row in enumerate(table.rows, 2):
        for column, value in enumerate(row, 1):
            _put(sheet, number, column, value)
    longest = (
        max(len(value) for value in column if isinstance(value, str))
        for column in zip(table.columns, *table.rows, strict=True)
    )
    _set_widths(sheet, (min(max(length + 4, 12), 50) for length in longest))
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = sheet.dimensions


def _set_widths(sheet: Any, widths: Iterable[float]) -> None:
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width


def _saved(book: Workbook, document: Document) -> bytes:
    properties = book.properties
    properties.title = one_line(document.title)
    properties.creator = one_line(document.author)
    moment = datetime.datetime.combine(document.date, datetime.time())
    properties.created = properties.modified = moment
    content = BytesIO()
    # Workbook.save would stamp the present time.
    ExcelWriter(book, ZipFile(content, "w")).save()
    return timeless(content.getvalue())
