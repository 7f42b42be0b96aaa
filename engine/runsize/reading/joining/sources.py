"""Opening the files and sheets that are to be joined."""

import os
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from runsize.errors import InputError, Problem
from runsize.limits import MAX_CELLS
from runsize.reading.cells.block import block_of, cropped
from runsize.reading.cells.header import key_of
from runsize.reading.cells.table import Table, quoted, too_many
from runsize.reading.cells.turning import with_years_down
from runsize.reading.files.load import Data, load, name_of
from runsize.reading.findings import Findings
from runsize.reading.joining.shape import shape_of
from runsize.reading.joining.variables import JoinedTable, read_variables
from runsize.reading.options import Join, ReadOptions
from runsize.stock.source import Source

_MOST_PROBLEMS = 20


@dataclass(frozen=True)
class Opened:
    join: Join
    tables: tuple[Table, ...]
    file: str
    sha256: str


def open_joins(data: Data, options: ReadOptions) -> list[Opened]:
    """Each file or sheet is loaded once, and together they keep within one table's limit."""
    loaded: dict[tuple[Path, str | None], tuple[tuple[Table, ...], str]] = {}
    opened, cells = [], 0
    for position, join in enumerate(options.with_files):
        if join in options.with_files[:position]:
            continue
        path, sheet = place = _place(data, join)
        try:
            if place not in loaded:
                loaded[place] = load(path, ReadOptions(sheet=sheet, encoding=options.encoding))
        except InputError as error:
            raise InputError(*_placed(error.problems, name_of(path), None)) from None
        tables, digest = loaded[place]
        if sheet and not tables[0].sheet:
            raise InputError(f"{quoted(name_of(path))} is not a workbook, so it has no sheets.")
        cells += sum(len(row.cells) for table in tables for row in table.rows)
        if cells > MAX_CELLS:
            raise too_many(MAX_CELLS, "cells in the joined tables")
        opened.append(Opened(join, tables, name_of(path), digest))
    return opened


def _place(data: Data, join: Join) -> tuple[Path, str | None]:
    """A name that is no file's may be that of a sheet beside the counts."""
    own = Path(data) if isinstance(data, str | os.PathLike) else None
    if join.file is None:
        if own is None:
            raise InputError("a DataFrame has no sheets. Name the file of the table to join.")
        return own, join.sheet
    if own and not join.sheet and not join.file.exists():
        with suppress(InputError):
            if load(own, ReadOptions(sheet=join.file.name))[0][0].sheet:
                return own, join.file.name
    return join.file, join.sheet


def sheets_joined(opened: Sequence[Opened], sha256: str) -> set[str | None]:
    """Those of the workbook of the counts that were named, and so hold no counts."""
    own = [one for one in opened if one.sha256 == sha256]
    if any(len(one.tables) > 1 for one in own):
        text = "the workbook is joined to itself. Name the sheet to join, as in --with Spawners."
        raise InputError(Problem(text, option="with_files"))
    return {one.tables[0].sheet for one in own} - {None}


def joined_tables(
    opened: Sequence[Opened], stocks: Collection[str], options: ReadOptions
) -> list[JoinedTable]:
    """Raises InputError with the problems of them all."""
    keys = set(map(key_of, stocks))
    tables: list[JoinedTable] = []
    problems: list[Problem] = []
    for one in opened:
        known = len(tables), len(problems)
        for table in one.tables:
            try:
                if found := _read(table, one, keys, options):
                    tables.append(found)
            except InputError as error:
                problems += _placed(error.problems, one.file, table.sheet)
        if known == (len(tables), len(problems)):
            text = (
                "no column of years was found. Head it Brood Year or Year, or head it Date and "
                "write the dates like 1998-04-15."
            )
            problems += _placed([Problem(text)], one.file, None)
    if problems:
        raise InputError(*dict.fromkeys(problems))
    return tables


def _read(
    table: Table, opened: Opened, stocks: Collection[str], options: ReadOptions
) -> JoinedTable | None:
    join, joined = opened.join, None
    table = with_years_down(cropped(table, block_of(join.range)) if join.range else table)
    source = Source(file=opened.file, sha256=opened.sha256, sheet=table.sheet)
    findings = Findings(origin=table.origin)
    with findings.catching():
        if shape := shape_of(table, join, stocks, findings):
            joined = JoinedTable(source, shape, findings)
            read_variables(table, joined, join, stocks, options.decimal)
    if findings.problems:
        raise InputError(*findings.problems[:_MOST_PROBLEMS])
    return joined


def _placed(problems: Sequence[Problem], file: str, sheet: str | None) -> Iterator[Problem]:
    """The line goes into the text, where it cannot be taken for a line of the counts."""
    table = f"the sheet {quoted(sheet)} of {quoted(file)}" if sheet else quoted(file)
    for problem in problems:
        text = f"in {table}, {problem}"
        yield replace(problem, text=text, line=None, column=None)
