"""Reading a whole file: its tables, its stocks' names, and the one that was asked for."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath

from runsize.errors import InputError, Problem
from runsize.facts.kinds.reading_notes import (
    IGNORED_SHEETS,
    NAMED_AFTER_FILE,
    NAMED_AFTER_SHEET,
    UNREAD_STOCKS,
)
from runsize.facts.wording import short_listing
from runsize.limits import MAX_STOCKS, MAX_VALUES
from runsize.reading.cells.header import key_of
from runsize.reading.cells.table import Table, quoted, tidy, too_many
from runsize.reading.findings import Findings
from runsize.reading.joining.join import joined
from runsize.reading.joining.line_up import LinedUp
from runsize.reading.joining.sources import Opened, joined_tables, sheets_joined
from runsize.reading.joining.variables import JoinedTable
from runsize.reading.layout.details import checked_name
from runsize.reading.layout.finding import tables_of_counts
from runsize.reading.options import ReadOptions
from runsize.reading.table_stocks import Draft, TableReading, read_table, values_in
from runsize.stock.source import Source
from runsize.stock.stock import Stock


@dataclass
class Reading:
    """The outcome of reading a file."""

    file: str
    tables: list[TableReading] = field(default_factory=list)
    ignored_sheets: list[Table] = field(default_factory=list)
    stocks: list[Stock] = field(default_factory=list)
    """As far as they could be read."""
    sound: list[Stock] = field(default_factory=list)
    """Those of them that no problem touches. Only these can be trusted."""
    problems: list[Problem] = field(default_factory=list)
    joined_tables: list[JoinedTable] = field(default_factory=list)
    lined_up: dict[str, tuple[LinedUp, ...]] = field(default_factory=dict)
    """What was joined to each stock, by its name."""


@dataclass(frozen=True)
class _Found:
    name: str
    table: TableReading
    draft: Draft

    @property
    def names(self) -> list[str]:
        """With the file's own name for a stock that was renamed."""
        return [self.name, *filter(None, [self.draft.name])]

    @property
    def is_sound(self) -> bool:
        return not self.table.findings.problems and not self.draft.findings.problems


def read_loaded(
    file: str, tables: Sequence[Table], digest: str, opened: list[Opened], options: ReadOptions
) -> Reading:
    """`opened` has the tables to join."""
    reading = Reading(file)
    try:
        joined_sheets = sheets_joined(opened, digest)
        _read_tables(reading, [t for t in tables if t.sheet not in joined_sheets], digest, options)
        _gather_stocks(reading, opened, options)
    except InputError as error:
        reading.problems += error.problems
        reading.sound = []
    return reading


def _read_tables(reading: Reading, tables: list[Table], digest: str, options: ReadOptions) -> None:
    with_counts, others = tables_of_counts(tables, options)
    reading.ignored_sheets = [table for table in others if table.sheet and table.rows]
    room = MAX_VALUES
    for table, header in with_counts:
        source = Source(file=reading.file, sha256=digest, sheet=table.sheet)
        reading.tables.append(read_table(table, header, source, options, room))
        room -= reading.tables[-1].values


def _gather_stocks(reading: Reading, opened: list[Opened], options: ReadOptions) -> None:
    asked, several = tidy(options.stock or ""), len(reading.tables) > 1
    found = [
        _Found(draft.name or _default_name(reading, table, several), table, draft)
        for table in reading.tables
        for draft in table.drafts
    ]
    if len(found) > MAX_STOCKS:
        raise too_many(MAX_STOCKS, "stocks")
    if asked and len(found) == 1 and not several:
        found = [replace(found[0], name=asked)]
    chosen = _matching(found, asked) if asked else found
    stocks = {id(one): _finished(one, reading, asked) for one in found if one.draft.stock}
    unjoined = Findings()
    with unjoined.catching():
        stocks |= _joined(reading, found, stocks, opened, options) if opened and stocks else {}
    for table in reading.tables:
        drafts = [one.draft for one in chosen if one.table is table]
        if drafts or not asked or not chosen:
            reading.problems += _problems(table, drafts, several)
    if found and not chosen:
        names = short_listing((quoted(one.name) for one in found), 30)
        text = f"there is no stock {quoted(asked)}. The file has {names}."
        raise InputError(Problem(text, option="stock"))
    if unjoined.problems:
        raise InputError(*unjoined.problems)
    sound = [stocks[id(one)] for one in found if one.is_sound]
    faulty = [one.name for one in found if not one.is_sound]
    for one in (one for one in chosen if id(one) in stocks):
        stock = _with_companions(stocks[id(one)], sound, faulty if one.is_sound else [])
        reading.stocks.append(stock)
        reading.sound += [stock] * one.is_sound
    _check_names(chosen)


def _joined(
    reading: Reading,
    found: list[_Found],
    stocks: dict[int, Stock],
    opened: list[Opened],
    options: ReadOptions,
) -> dict[int, Stock]:
    """A stock that cannot take a table's values gains a problem, and stays as it was."""
    names = [name for one in found for name in one.names]
    reading.joined_tables = tables = joined_tables(opened, names, options)
    room, results = MAX_VALUES, {}
    for one in (one for one in found if id(one) in stocks):
        stock, ages, is_alone = stocks[id(one)], one.draft.life_histories, len(found) == 1
        with one.draft.findings.catching():
            joining = joined(stock, tables, names=one.names, ages=ages, is_alone=is_alone)
            results[id(one)], reading.lined_up[one.name] = joining.stock, joining.lined_up
        if (room := room - values_in(results.get(id(one), stock))) < 0:
            raise too_many(MAX_VALUES, "values on the stocks' grids of years by ages")
    return results


def _default_name(reading: Reading, table: TableReading, several: bool) -> str:
    return (table.table.sheet if several else None) or PurePath(reading.file).stem


def _matching(found: list[_Found], asked: str) -> list[_Found]:
    exact = [one for one in found if one.name.casefold() == asked.casefold()]
    return exact or [one for one in found if key_of(one.name) == key_of(asked)]


def _problems(table: TableReading, drafts: list[Draft], name_sheet: bool) -> list[Problem]:
    problems = table.findings.problems + [p for draft in drafts for p in _of_stock(draft, table)]
    # A fault in the header is met again for each stock, and is told once.
    problems = sorted(dict.fromkeys(problems), key=lambda p: (p.line is None, p.line or 0))
    if name_sheet:
        sheet = quoted(table.table.sheet or "")
        return [replace(p, text=f"on the sheet {sheet}, {p.text}") for p in problems]
    return problems


def _of_stock(draft: Draft, table: TableReading) -> list[Problem]:
    """A problem that has no line is placed by its stock, where there are several."""
    if len(table.drafts) == 1:
        return draft.findings.problems
    return [
        p if p.line else replace(p, text=f"for {quoted(draft.name or '')}, {p.text}")
        for p in draft.findings.problems
    ]


def _finished(one: _Found, reading: Reading, asked: str) -> Stock:
    assert one.draft.stock
    findings = Findings(notes=one.table.findings.notes + one.draft.findings.notes)
    if not one.draft.name and not asked:
        findings.note(NAMED_AFTER_SHEET() if len(reading.tables) > 1 else NAMED_AFTER_FILE())
    if sheets := [quoted(t.sheet or "") for t in reading.ignored_sheets if t.has_numbers]:
        findings.note(IGNORED_SHEETS(sheets=sheets))
    return replace(one.draft.stock, name=checked_name(one.name), notes=tuple(findings.notes))


def _with_companions(stock: Stock, sound: list[Stock], faulty: list[str]) -> Stock:
    findings = Findings(notes=list(stock.notes))
    if faulty:
        findings.note(UNREAD_STOCKS(stocks=map(quoted, faulty)))
    others = tuple(other for other in sound if other is not stock)
    return replace(stock, companions=others, notes=tuple(findings.notes))


def _check_names(chosen: list[_Found]) -> None:
    sheets: dict[str, str | None] = {}
    for one in chosen:
        sheet = one.table.table.sheet
        if (first := sheets.setdefault(one.name.casefold(), sheet)) != sheet:
            text = (
                f"{quoted(one.name)} is on both the sheets {quoted(first or '')} and "
                f"{quoted(sheet or '')}. Choose one with --sheet."
            )
            raise InputError(Problem(text, option="sheet"))
