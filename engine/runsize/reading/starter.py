"""A workbook to type a stock's counts into."""

import io
import math
import os
from pathlib import Path
from typing import Any

from runsize.whole_file import write_whole

_HEADINGS = ("Stock", "Species", "Measure", "Return Year", "Age 3", "Age 4", "Age 5", "Age 6")
_WIDTHS = (30, 18, 14, 13, 10, 10, 10, 10)
_EXAMPLE = ("Example (simulated counts)", "Chinook salmon", "Escapement")
_SHARES = {3: 0.12, 4: 0.42, 5: 0.39, 6: 0.07}
_INSTRUCTIONS = (
    ("Topic", "What to do"),
    (
        "Start",
        "On the Data sheet, delete the grey example rows, whose counts are simulated. Then type "
        "or paste your own, one row for each return year. Fifteen years or more are best.",
    ),
    (
        "Names",
        "Fill in Stock, Species and Measure (what was counted, such as Escapement or Terminal "
        "Run). The first row is enough.",
    ),
    (
        "Ages",
        "Give each age a column. Add, remove or rename columns as you need: Age 2, Age 7, or "
        "European ages such as Age 1.2. If you have no ages, keep one column and head it Total.",
    ),
    (
        "Brood tables",
        "If each of your rows is a brood, change the heading Return Year to Brood Year. You can "
        "then add a column headed Spawners or Smolts.",
    ),
    (
        "Gaps and zeros",
        "Leave a cell empty if the count is unknown or the fish have yet to return. Type 0 only "
        "if no fish returned. There is no need to type 1 for 0.",
    ),
    (
        "Covariates",
        "Add a column whose heading begins with Cov_, such as Cov_PDO. Put each value on the row "
        "that it should help to predict, and add a row for the forecast year with its values "
        "and no counts.",
    ),
    (
        "Several stocks",
        "List them one below the other, and give the name on the first row of each.",
    ),
    (
        "Remarks",
        "Keep only numbers in the columns of counts. Remarks can go in a column headed Notes.",
    ),
    (
        "Forecast",
        "Save the workbook. 'reportgen check' followed by the file's name shows how it is read, "
        "and 'reportgen run' writes the reports for the year after the last count.",
    ),
)


def write_starter(path: str | os.PathLike[str]) -> None:
    """Write a workbook with instructions and example rows, replacing any file at `path`."""
    from openpyxl import Workbook

    workbook = Workbook()
    _fill_instructions(workbook.worksheets[0])
    _fill_data(workbook.create_sheet("Data"))
    content = io.BytesIO()
    workbook.save(content)
    write_whole(Path(path), content.getvalue())


def _fill_instructions(sheet: Any) -> None:
    from openpyxl.styles import Alignment, Font

    sheet.title = "Instructions"
    sheet.sheet_view.showGridLines = False
    for line, row in enumerate(_INSTRUCTIONS, start=1):
        sheet.append(row)
        sheet.cell(line, 1).font = Font(name="Calibri", bold=True)
        sheet.row_dimensions[line].height = 8 + 15 * math.ceil(len(row[1]) / 85)
        for cell in sheet[line]:
            cell.alignment = Alignment(wrap_text=True, vertical="top")
    _finish(sheet, (18, 90))


def _fill_data(sheet: Any) -> None:
    from openpyxl.styles import Alignment, Font

    sheet.append(_HEADINGS)
    for year in range(2006, 2026):
        # The name is on every row, so that an example left behind cannot join a real stock.
        sheet.append([*_EXAMPLE, year, *(_simulated(year, age) for age in _SHARES)])
        for cell in sheet[sheet.max_row]:
            cell.font = Font(name="Calibri", italic=True, color="767676")
    for cell in sheet[1][len(_EXAMPLE) :]:
        cell.alignment = Alignment(horizontal="right")
    sheet.freeze_panes = "A2"
    _finish(sheet, _WIDTHS)


def _simulated(year: int, age: int) -> int:
    """Broods that rise and fall, with some scatter between their ages."""
    brood = year - age
    strength = 0.5 * math.sin(0.7 * brood) + 0.25 * math.sin(2.3 * brood)
    return round(9000 * _SHARES[age] * math.exp(strength + 0.2 * math.sin(year * age * age)))


def _finish(sheet: Any, widths: tuple[int, ...]) -> None:
    from openpyxl.styles import Font, PatternFill

    for cell, width in zip(sheet[1], widths, strict=True):
        cell.font = Font(name="Calibri", bold=True, color="FFFFFF")
        cell.fill = PatternFill("solid", fgColor="1F4E6B")
        sheet.column_dimensions[cell.column_letter].width = width
    sheet.page_setup.orientation = "landscape"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToHeight = 0
