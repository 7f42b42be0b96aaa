"""An account of how a file was read, for people to check."""

from typing import Unpack

import numpy as np

from runsize.arrays import Mask
from runsize.errors import Problem
from runsize.reading.cells.header import Column, Role
from runsize.reading.cells.table import text_of
from runsize.reading.files.load import Data
from runsize.reading.joining.account import JoinedTableSurvey, WorkedRow, table_survey, worked_row
from runsize.reading.joining.line_up import LinedUp
from runsize.reading.layout.shape import Layout, is_empty
from runsize.reading.options import ReadKeywords, checked_options
from runsize.reading.read import read
from runsize.reading.table_stocks import TableReading
from runsize.record import Record
from runsize.stock.notes import Note
from runsize.stock.stock import Stock

_SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "space"}


class ColumnSurvey(Record):
    number: int
    """Counted from 1."""
    heading: str
    role: Role
    empty: bool


class IgnoredRow(Record):
    """A title, footnote or summary."""

    line: int
    text: str


class TableSurvey(Record):
    """A text file, a sheet or a DataFrame. What could not be established is None."""

    sheet: str | None
    encoding: str | None
    separator: str | None
    """In words, such as `semicolon`."""
    decimal: str | None
    header_line: int
    layout: str | None
    """In words, such as `a row for each brood year, a column for each age`."""
    columns: tuple[ColumnSurvey, ...]
    """Without those that have neither a heading nor a value."""
    ignored_rows: tuple[IgnoredRow, ...]


class AgeSurvey(Record):
    label: str
    first_year: int
    last_year: int
    counted: int
    """How many years have a count."""
    gaps: tuple[int, ...]
    """The years without a count, from its first to the stock's last."""
    zeros: tuple[int, ...]


class StockSurvey(Record):
    name: str
    species: str
    measure: str
    year: int
    """The year to forecast."""
    sheet: str | None
    first_year: int
    last_year: int
    """The last return year with a count."""
    ages: tuple[AgeSurvey, ...]
    covariates: tuple[str, ...]
    predictors: tuple[str, ...]
    notes: tuple[Note, ...]
    joined: tuple[WorkedRow, ...] = ()
    """One for each predictor or covariate that came from another table."""


class Survey(Record):
    """Where there are problems, the rest describes as much as could be read in spite of them."""

    file: str
    tables: tuple[TableSurvey, ...]
    ignored_sheets: tuple[str, ...]
    stocks: tuple[StockSurvey, ...]
    problems: tuple[Problem, ...]
    """By line. With none, `read_stocks` succeeds with the same options."""
    joined_tables: tuple[JoinedTableSurvey, ...] = ()


def survey(source: Data, **options: Unpack[ReadKeywords]) -> Survey:
    """How a file is read, and all that is wrong with it. Only a bad option raises."""
    reading = read(source, checked_options(options))
    return Survey(
        file=reading.file,
        tables=tuple(map(_table, reading.tables)),
        ignored_sheets=tuple(table.sheet or "" for table in reading.ignored_sheets),
        stocks=tuple(_stock(one, reading.lined_up.get(one.name, ())) for one in reading.stocks),
        joined_tables=tuple(map(table_survey, reading.joined_tables)),
        problems=tuple(reading.problems),
    )


def _table(reading: TableReading) -> TableSurvey:
    table, layout, position = reading.table, reading.layout, reading.header.position
    titles = table.rows[: position + 1 - reading.header.depth]
    ignored = titles + (reading.body.ignored if reading.body else ())
    rows = reading.body.rows if reading.body else table.rows[position + 1 :]

    def described(column: Column) -> ColumnSurvey:
        empty = is_empty(column, rows)
        role = Role.IGNORED if column.role == Role.LEFT_OUT else column.role
        return ColumnSurvey(number=column.index + 1, heading=column.heading, role=role, empty=empty)

    columns = map(described, (layout or reading.header).columns)
    return TableSurvey(
        sheet=table.sheet,
        encoding=table.encoding,
        separator=_SEPARATORS.get(table.separator or "", table.separator),
        decimal=reading.decimal,
        header_line=table.rows[position].line,
        layout=_in_words(layout, is_turned=bool(table.origin)) if layout else None,
        columns=tuple(column for column in columns if column.heading or not column.empty),
        ignored_rows=tuple(
            IgnoredRow(line=row.line, text=" ".join(filter(None, map(text_of, row.cells)))[:100])
            for row in ignored
        ),
    )


def _in_words(layout: Layout, *, is_turned: bool) -> str:
    down, across = ("column", "row") if is_turned else ("row", "column")
    row = f"a {down} for each {'brood' if layout.by_brood else 'return'} year"
    if layout.is_wide:
        return f"{row}, a {across} for each age"
    has_ages = layout.only(Role.AGE) or layout.only(Role.BROOD_YEAR)
    return f"{row} and age" if has_ages else row


def _stock(stock: Stock, lined_up: tuple[LinedUp, ...]) -> StockSurvey:
    last = int(stock.years[np.isfinite(stock.counts).any(axis=1)][-1])

    def years(rows: Mask) -> tuple[int, ...]:
        return tuple(stock.years[rows].tolist())

    def age(label: str, known: Mask, zero: Mask) -> AgeSurvey:
        counted = years(known)
        return AgeSurvey(
            label=label,
            first_year=counted[0],
            last_year=counted[-1],
            counted=len(counted),
            gaps=tuple(year for year in years(~known) if counted[0] < year <= last),
            zeros=years(zero),
        )

    return StockSurvey(
        name=stock.name,
        species=stock.species,
        measure=stock.measure,
        year=stock.year,
        sheet=stock.source.sheet,
        first_year=stock.first_year,
        last_year=last,
        ages=tuple(
            age(one.label, np.isfinite(counts), counts == 0)
            for one, counts in zip(stock.ages, stock.counts.T, strict=True)
        ),
        covariates=tuple(stock.covariates),
        predictors=tuple(stock.predictors),
        notes=stock.notes,
        joined=tuple(worked_row(stock, one) for one in lined_up),
    )
