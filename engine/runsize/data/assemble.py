"""From one table to its stocks."""

import re
from dataclasses import dataclass, field

import numpy as np

from runsize.arrays import Floats
from runsize.data.body import Body, sift
from runsize.data.columns import lay_out
from runsize.data.details import Details, details_of, rows_by_stock, shared_details
from runsize.data.duplicates import without_duplicates
from runsize.data.entries import EntryReader
from runsize.data.findings import Findings, lines_named, some
from runsize.data.grid import Grid, grid_of, pooled, trimmed
from runsize.data.header import Column, Header, Role, names_share
from runsize.data.layout import Layout, is_empty, is_numeric
from runsize.data.numerals import is_number
from runsize.data.options import DecimalMark, ReadOptions
from runsize.data.padding import without_padded_parents, without_padding
from runsize.data.source import Source
from runsize.data.spelling import Spelling, spelling_of
from runsize.data.stock import Stock
from runsize.data.table import Table, quoted, too_many
from runsize.data.totals import check_totals
from runsize.errors import InputError
from runsize.limits import MAX_VALUES, MAX_YEARS

_FISH = re.compile(r"^(jack|adult|other|unaged|unknown)|(?<![a-z])age\D{0,6}\d", re.IGNORECASE)


@dataclass
class Draft:
    """A stock as far as it could be read. Its name is settled once the whole file is known."""

    name: str | None
    findings: Findings = field(default_factory=Findings)
    details: Details | None = None
    stock: Stock | None = None


@dataclass
class TableReading:
    """All that was learnt of a table, up to the first problem that stopped the reading."""

    table: Table
    header: Header
    findings: Findings = field(default_factory=Findings)
    layout: Layout | None = None
    body: Body | None = None
    decimal: DecimalMark | None = None
    drafts: list[Draft] = field(default_factory=list)

    @property
    def values(self) -> int:
        stocks = (draft.stock for draft in self.drafts if draft.stock)
        return sum(map(_values, stocks))


def read_table(
    table: Table, header: Header, source: Source, options: ReadOptions, room: int
) -> TableReading:
    """`room` is how many more values the file's stocks may hold."""
    reading = TableReading(table, header, Findings(notes=list(table.notes)))
    findings = reading.findings
    with findings.catching():
        reading.layout = layout = lay_out(table, header, options, findings)
        reading.body = body = sift(table, layout, findings)
        shared = shared_details(layout, body.rows)
        for name, rows in rows_by_stock(layout, body.rows).items():
            reading.drafts.append(draft := Draft(name))
            with draft.findings.catching():
                draft.details = details_of(layout, rows, shared, options, draft.findings)
        reading.layout = _with_counts_chosen(layout, reading.drafts)
        spelling = spelling_of(reading.layout, body.rows, table.separator, options, findings)
        reading.decimal = spelling.decimal
        _note_ignored(reading.layout, body, findings)
        for draft in reading.drafts:
            if draft.details:
                with draft.findings.catching():
                    draft.stock = _stock(
                        layout, spelling, draft.details, source, options, draft.findings
                    )
            room -= _values(draft.stock) if draft.stock else 0
            if room < 0:
                raise too_many(MAX_VALUES, "values on the stocks' grids of years by ages")
    return reading


def _values(stock: Stock) -> int:
    return stock.counts.size * (1 + len(stock.covariates) + len(stock.predictors))


def _with_counts_chosen(layout: Layout, drafts: list[Draft]) -> Layout:
    chosen = [draft.details.count for draft in drafts if draft.details and draft.details.count]
    if not chosen:
        return layout
    return layout.recast(layout.having(Role.COUNT), Role.IGNORED).recast(chosen, Role.COUNT)


def _note_ignored(layout: Layout, body: Body, findings: Findings) -> None:
    unused = [c for c in layout.having(Role.IGNORED) if not is_empty(c, body.rows)]
    if unused:
        names = some(quoted(c.heading) if c.heading else c.label for c in unused)
        text = f"The column{'s' * (len(unused) > 1)} {names} "
        text += "were not used." if len(unused) > 1 else "was not used."
        if any(c.heading and is_numeric(c, body.rows) for c in unused):
            text += " A covariate's heading must begin with Cov_, and a predictor's with Pred_."
        findings.note("ignored-columns", text)
    for column in unused if layout.is_wide else ():
        names_fish = _FISH.search(column.heading) and not names_share(column.heading)
        if names_fish and is_numeric(column, body.rows):
            findings.warn(
                "fish-without-age",
                f"The fish in the column {quoted(column.heading)} are left out, because its "
                "heading is not that of an age. To count them, head it like Age 3.",
            )
    if lines := [row.line for row in body.ignored if any(map(is_number, row.cells))]:
        findings.note(
            "ignored-rows",
            f"The numbers on {lines_named(lines)} look like a summary, and were not used.",
        )


def _stock(
    layout: Layout,
    spelling: Spelling,
    details: Details,
    source: Source,
    options: ReadOptions,
    findings: Findings,
) -> Stock | None:
    reader = EntryReader(layout, spelling, details, findings)
    entries = without_duplicates(reader.read(), options.sum_duplicates, findings)
    if findings.problems and all(np.isnan(entry.number) for entry in entries):
        return None
    check_totals(entries, layout.by_brood, findings)
    grid = grid_of(entries, layout.by_brood)
    grid = without_padding(grid, details.year, layout.by_brood, findings)
    if layout.by_brood:
        names = [c.name if c.role == Role.PREDICTOR else None for c in reader.extras]
        grid = without_padded_parents(grid, names, findings)
    if options.pool_ages:
        grid = pooled(grid, findings)
    if not grid.counted_years:
        raise InputError("no year has a count for all the ages that were to be pooled.")
    grid = trimmed(grid)
    grid.counts.flags.writeable = grid.extras.flags.writeable = False
    return Stock(
        name="",
        species=details.species,
        measure=details.measure,
        year=_forecast_year(grid, details.year, findings),
        ages=grid.ages,
        first_year=grid.first_year,
        counts=grid.counts,
        source=source,
        covariates=_extras(grid, reader.extras, Role.COVARIATE),
        predictors=_extras(grid, reader.extras, Role.PREDICTOR),
    )


def _extras(grid: Grid, columns: list[Column], role: Role) -> dict[str, Floats]:
    found: dict[str, Floats] = {}
    for column, values in zip(columns, grid.extras, strict=True):
        if column.role == role and np.isfinite(values).any():
            # Pred_Spawners and Spawners may both be there.
            found[f"{column.name} {column.index + 1}" if column.name in found else column.name] = (
                values
            )
    return found


def _forecast_year(grid: Grid, stated: int | None, findings: Findings) -> int:
    first, last = grid.counted_years[0], grid.counted_years[-1]
    if stated is None:
        findings.note(
            "guessed-year",
            f"The file gives no forecast year, so it is {last + 1}, the year after the last count.",
        )
    elif not first < stated <= first + MAX_YEARS:
        findings.refuse(
            f"{stated} cannot be forecast from counts for {first} to {last}. Correct the "
            "forecast year, or set it with --year.",
            option="year",
        )
    return stated or last + 1
