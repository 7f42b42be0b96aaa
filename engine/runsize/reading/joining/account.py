"""An account of how each table was joined, for people to check."""

import numpy as np

from runsize.limits import MAX_LINES
from runsize.reading.joining.calendar import months_of
from runsize.reading.joining.line_up import LinedUp, year_taken
from runsize.reading.joining.variables import JoinedTable
from runsize.record import Record
from runsize.stock.stock import Stock


class JoinedTableSurvey(Record):
    file: str
    sheet: str | None
    header_line: int
    layout: str
    """In words, such as `years in BroodYear, a column for each stock`."""
    variables: tuple[str, ...]
    """Each with its role and the year that it follows."""
    unused_columns: tuple[str, ...]
    unmatched_stocks: tuple[str, ...]
    """Those that the table names, and the counts do not."""


class WorkedRow(Record):
    name: str
    text: str
    """How one count came by its value."""


def table_survey(table: JoinedTable) -> JoinedTableSurvey:
    shape = table.shape
    layout = [f"years under {shape.year.label}"]
    if shape.is_monthly:
        layout.append("a column for each month" if shape.months_across else "a row for each month")
    if shape.stock:
        layout.append(f"stocks under {shape.stock.label}")
    else:
        layout.append(
            "stocks named by its headings" if table.stocks else "the same for every stock"
        )
    sources = (variable.source for variable in table.variables)
    return JoinedTableSurvey(
        file=table.source.file,
        sheet=table.source.sheet,
        header_line=shape.header.line,
        layout=", ".join(layout),
        variables=tuple(f"{one.name} as {one.role}, for {year_taken(one)}" for one in sources),
        unused_columns=tuple(table.unused),
        unmatched_stocks=tuple(table.unmatched),
    )


def worked_row(stock: Stock, lined: LinedUp) -> WorkedRow:
    """For the most numerous age that has a value, in its latest year up to the forecast's."""
    known = np.isfinite(lined.values)
    column = int(np.argmax(np.where(known.any(axis=0), np.nansum(stock.counts, axis=0), -1)))
    rows = np.flatnonzero(known[:, column])
    row = max(rows[stock.years[rows] <= stock.year], default=rows[0])
    year, source = int(lined.years[row, column]), lined.source
    cells = {when: lined.series.lines[when] for when in months_of(year, source.months)}
    text = (
        f"{stock.ages[column]} in {stock.years[row]} takes {year}, {year_taken(source)}: "
        f"{lined.values[row, column]:,.10g}"
    )
    if source.months:
        parts = (f"{y}-{m:02} ({value:g})" for (y, m), (value, _) in cells.items())
        text += f", the mean of {', '.join(parts)}"
    line = min(line for _, line in cells.values())
    # The rows of a table whose years ran across have no lines of their own.
    place = f"line {line} of {source.file}" if line <= MAX_LINES else source.file
    return WorkedRow(name=source.name, text=f"{text}, from {place}")
