"""Reading a stock's file, and the account of it that lets her check and correct the reading."""

from contextlib import suppress
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

import numpy as np

from runsize.assembly.cautions import cautions_for
from runsize.assembly.stock_data import embedded_stock
from runsize.errors import InputError, Problem
from runsize.evaluation.hindcaster import Hindcaster
from runsize.progress import Progress
from runsize.reading.cells.header import Column, Role
from runsize.reading.cells.table import Table, letter_of, text_of
from runsize.reading.files.load import load
from runsize.reading.joining.account import table_survey, worked_row
from runsize.reading.joining.line_up import LinedUp
from runsize.reading.options import ReadOptions
from runsize.reading.read import read, read_stocks
from runsize.result.result import Result
from runsize.settings import Settings
from runsize.stock.notes import Note
from runsize.stock.slips import count_slips
from runsize.stock.stock import Stock

ROWS_SHOWN, COLUMNS_SHOWN, YEARS_LINED_UP = 25, 40, 4
_SAMPLES = Path(str(files("reportgen.samples")))


@dataclass(frozen=True)
class Source:
    file: Path
    options: ReadOptions
    stamps: tuple[object, ...] = ()
    """They make it another source when a file is saved again."""


@dataclass(frozen=True)
class Cells:
    """The top of a sheet, and the rows that have problems."""

    sheet: str | None
    letters: tuple[str, ...]
    rows: dict[int, tuple[str, ...]]
    """By line."""
    columns: tuple[Column, ...] = ()
    """As they were understood, if a header was found."""
    header_line: int | None = None
    lines: int = 0


@dataclass(frozen=True)
class LineUp:
    name: str
    file: str
    worked: str
    ages: tuple[str, ...]
    rows: dict[int, tuple[tuple[int, float], ...]]
    """By return year: for each age, the table's year and its value."""


@dataclass(frozen=True)
class Account:
    problems: tuple[Problem, ...]
    cells: Cells | None
    sheets: tuple[str, ...]
    measures: tuple[str, ...]
    has_several_stocks: bool
    joins: tuple[str, ...]
    line_ups: tuple[LineUp, ...]


@dataclass(frozen=True)
class Doubts:
    notes: tuple[Note, ...]
    cells: tuple[tuple[int, str], ...]
    """The year and age of each count that looks like a slip."""


def samples() -> dict[str, Path]:
    return {path.name: path for path in sorted(_SAMPLES.glob("*.csv"))}


def daily_sample() -> Path:
    return _SAMPLES / "in-season" / "simulated-daily-counts.csv"


def stocks(source: Source, progress: Progress) -> tuple[Stock, ...]:
    return read_stocks(source.file, **source.options.model_dump())


def stock_of(result: Result, progress: Progress) -> Stock:
    return embedded_stock(result.stock)


def doubts(stock: Stock, settings: Settings, progress: Progress) -> Doubts:
    with np.errstate(all="ignore"):
        past = Hindcaster.of(stock, settings).past(settings.year or stock.year)
        slips = [(int(past.years[s.row]), past.ages[s.columns[0]].label) for s in count_slips(past)]
    return Doubts((*stock.notes, *cautions_for(stock, settings)), tuple(slips))


def account(source: Source, progress: Progress) -> Account:
    reading, tables = read(source.file, source.options), list[Table]()
    with suppress(InputError):
        tables += load(source.file, source.options.model_copy(update={"sheet": None}))[0]
    stock = reading.stocks[0] if reading.stocks else None
    sheet = stock.source.sheet if stock else source.options.sheet
    ranked = sorted(reading.tables, key=lambda each: each.table.sheet != sheet)
    own = ranked[0] if ranked else None
    sheet = own.table.sheet if own else sheet
    raw = next((t for t in tables if t.rows and t.sheet == sheet), None)
    raw = raw or next((t for t in tables if t.rows), None)
    columns, header_line = tuple[Column, ...](), None
    if own and not own.table.origin:
        columns = tuple((own.layout or own.header).columns)
        header_line = own.table.rows[own.header.position].line
    lined_up = reading.lined_up.get(stock.name, ()) if stock else ()
    return Account(
        problems=tuple(reading.problems),
        cells=_cells(raw, columns, header_line, reading.problems) if raw else None,
        sheets=tuple(table.sheet for table in tables if table.sheet),
        measures=tuple(c.name.replace("_", " ") for c in columns if c.role is Role.COUNT),
        has_several_stocks=sum(len(table.drafts) for table in reading.tables) > 1,
        joins=tuple(
            f"{survey.file}: {survey.layout}. It gives {'; '.join(survey.variables)}."
            for survey in map(table_survey, reading.joined_tables)
        ),
        line_ups=tuple(_line_up(stock, one) for one in lined_up if stock),
    )


def _cells(
    table: Table, columns: tuple[Column, ...], header_line: int | None, problems: list[Problem]
) -> Cells:
    faulty = {problem.line for problem in problems[:ROWS_SHOWN]}
    rows = [r for i, r in enumerate(table.rows) if i < ROWS_SHOWN or r.line in faulty]
    width = min(max(len(row.cells) for row in rows), COLUMNS_SHOWN)
    texts = {row.line: tuple(text_of(row.at(i))[:60] for i in range(width)) for row in rows}
    letters = tuple(map(letter_of, range(width)))
    return Cells(table.sheet, letters, texts, columns, header_line, len(table.rows))


def _line_up(stock: Stock, lined: LinedUp) -> LineUp:
    rows = np.flatnonzero(stock.years <= stock.year)[-YEARS_LINED_UP:]
    taken = {
        int(stock.years[row]): tuple(
            zip(lined.years[row].tolist(), lined.values[row].tolist(), strict=True)
        )
        for row in rows
    }
    ages = tuple(age.label for age in stock.ages)
    return LineUp(lined.source.name, lined.source.file, worked_row(stock, lined).text, ages, taken)
