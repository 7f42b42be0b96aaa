"""The sheets of an .xls, .xlsb or .ods workbook."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from runsize.errors import InputError
from runsize.limits import MAX_CELLS, MAX_LINES
from runsize.reading.cells.table import Row, Table, cell_of, filled_rows, tidy, too_many
from runsize.reading.files.sheets import DAMAGED, chosen_sheets, merges_within

_PROGRAM = Path(__file__).with_name("calamine_process.py")
_MOST_SECONDS = 120


def read_other_workbook(content: bytes, asked: str | None) -> tuple[Table, ...]:
    sheets = {sheet["name"]: sheet for sheet in _sheets(content)}
    visible = [name for name, sheet in sheets.items() if sheet["is_visible"]]
    tables = tuple(_table(sheets[name]) for name in chosen_sheets(list(sheets), visible, asked))
    if sum(len(row.cells) for table in tables for row in table.rows) > MAX_CELLS:
        raise too_many(MAX_CELLS, "cells")
    return tables


def _sheets(content: bytes) -> Any:
    command = [sys.executable, "-P", str(_PROGRAM), str(4 * MAX_CELLS)]
    try:
        done = subprocess.run(
            command, input=content, capture_output=True, timeout=_MOST_SECONDS, check=False
        )
    except subprocess.TimeoutExpired:
        raise InputError(DAMAGED) from None
    if done.returncode == 0:
        return json.loads(done.stdout)
    complaint = done.stderr.decode(errors="replace").strip()
    if complaint == "password":
        raise InputError("the workbook has a password. Open it, and save a copy without one.")
    if "ImportError" in complaint or "ModuleNotFoundError" in complaint:
        raise ImportError(complaint.splitlines()[-1])
    if any(sign in complaint.lower() for sign in ("memory", "capacity overflow", "cell limit")):
        raise too_many(MAX_CELLS, "cells")
    raise InputError(DAMAGED)


def _table(sheet: dict[str, Any]) -> Table:
    rows = filled_rows(Row(line, tuple(map(cell_of, cells))) for line, cells in sheet["rows"])
    last_line = rows[-1].line if rows else 0
    if last_line > MAX_LINES:
        raise too_many(MAX_LINES, "lines")
    bounds = (
        (left + 1, top + 1, right + 1, bottom + 1)
        for (top, left), (bottom, right) in sheet["merges"]
    )
    return Table(rows, sheet=tidy(sheet["name"]), merges=merges_within(bounds, last_line))
