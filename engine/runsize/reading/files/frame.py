"""A pandas DataFrame as a table."""

from typing import TYPE_CHECKING

from runsize.errors import InputError
from runsize.limits import MAX_CELLS
from runsize.reading.cells.header import YEARS, role_of
from runsize.reading.cells.numerals import year_in
from runsize.reading.cells.table import Row, Table, cell_of, filled_rows, text_of, too_many

if TYPE_CHECKING:
    from pandas import DataFrame


def read_frame(frame: "DataFrame") -> Table:
    """Rows are numbered as the lines of its CSV would be: the header is line 1."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"the data must be a path or a DataFrame, not {type(frame).__name__}.")
    if frame.size > MAX_CELLS:
        raise too_many(MAX_CELLS, "cells")
    if frame.index.names == [None] and all(year_in(cell_of(label)) for label in frame.index):
        frame = frame.rename_axis("Year") if _lacks_years(frame) else frame
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    columns = [
        [
            "" if absent else cell_of(value)
            for value, absent in zip(column.array, column.isna(), strict=True)
        ]
        for _, column in frame.items()
    ]
    header = Row(1, tuple(map(_heading, frame.columns)))
    body = (Row(line, cells) for line, cells in enumerate(zip(*columns, strict=True), start=2))
    return Table(filled_rows([header, *body]))


def _lacks_years(frame: "DataFrame") -> bool:
    return not any(role_of(_heading(label)) in YEARS for label in frame.columns)


def _heading(label: object) -> str:
    """A pivot table's columns have several levels, of which the innermost names the age."""
    levels = label if isinstance(label, tuple) else (label,)
    named = [text for level in levels if (text := text_of(cell_of(level)))]
    return named[-1] if named else ""
