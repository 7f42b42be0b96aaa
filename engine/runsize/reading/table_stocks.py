"""From one table to its stocks."""

from dataclasses import dataclass, field

import numpy as np

from runsize.arrays import Floats
from runsize.errors import InputError
from runsize.facts.kinds.reading_notes import ALL_OF_ONE_AGE, GUESSED_YEAR
from runsize.limits import MAX_VALUES, MAX_YEARS
from runsize.reading.cells.header import Column, Header, Role, words_of
from runsize.reading.cells.numerals import DecimalMark
from runsize.reading.cells.table import Table, too_many
from runsize.reading.checks.cautions import (
    note_inferred,
    note_unused,
    warn_of_codes,
    warn_of_lost_thousands,
    warn_of_stray_year,
    warn_of_units,
    warn_of_zero_years,
)
from runsize.reading.checks.totals import check_totals, refuse_repeated_totals
from runsize.reading.counts.brood_values import with_brood_values
from runsize.reading.counts.duplicates import without_duplicates
from runsize.reading.counts.entries import ALL_AGES, Entry, EntryReader
from runsize.reading.counts.grid import Grid, grid_of, pooled, trimmed
from runsize.reading.counts.last_year import without_stray_cells
from runsize.reading.counts.padding import without_padded_parents, without_padding
from runsize.reading.findings import Findings
from runsize.reading.layout.body import Body, sift
from runsize.reading.layout.columns import lay_out
from runsize.reading.layout.details import Details, details_of, rows_by_stock, shared_details
from runsize.reading.layout.merges import filled_in, refuse_merged_counts
from runsize.reading.layout.shape import Layout
from runsize.reading.layout.spelling import Spelling, spelling_of
from runsize.reading.layout.titled_stocks import with_titled_stocks
from runsize.reading.options import ReadOptions
from runsize.schema.data import DEFAULT_SPECIES
from runsize.stock.age import Age
from runsize.stock.source import Source
from runsize.stock.species import fixed_age
from runsize.stock.stock import Stock


@dataclass
class Draft:
    """A stock as far as it could be read. Its name is settled once the whole file is known."""

    name: str | None
    findings: Findings = field(default_factory=Findings)
    details: Details | None = None
    stock: Stock | None = None
    life_histories: tuple[Age, ...] = ()
    """The stock's ages, but for a pooled age its most numerous part."""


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
        return sum(map(values_in, stocks))


def read_table(
    table: Table, header: Header, source: Source, options: ReadOptions, room: int
) -> TableReading:
    """`room` is how many more values the file's stocks may hold."""
    reading = TableReading(table, header, Findings(notes=list(table.notes), origin=table.origin))
    findings = reading.findings
    with findings.catching():
        reading.layout = layout = filled_in(lay_out(table, header, options, findings), table.merges)
        reading.body = body = sift(table, layout, findings)
        layout, body = with_titled_stocks(
            layout, body, findings, adds_duplicates=options.sum_duplicates
        )
        shared = shared_details(layout, body.rows)
        for name, rows in rows_by_stock(layout, body.rows, findings).items():
            reading.drafts.append(draft := Draft(name, Findings(origin=table.origin)))
            with draft.findings.catching():
                draft.details = details_of(layout, rows, shared, options, draft.findings)
        reading.layout = _with_counts_chosen(layout, reading.drafts)
        spelling = spelling_of(reading.layout, body.rows, table.separator, options, findings)
        reading.decimal = spelling.decimal
        if any(draft.details for draft in reading.drafts):
            refuse_merged_counts(reading.layout, body.rows, table.merges, findings)
        note_inferred(reading.layout, findings)
        note_unused(reading.layout, body, findings)
        warn_of_units(layout, findings)
        for draft in reading.drafts:
            if draft.details:
                with draft.findings.catching():
                    _read_stock(draft, layout, spelling, source, options)
            room -= values_in(draft.stock) if draft.stock else 0
            if room < 0:
                raise too_many(MAX_VALUES, "values on the stocks' grids of years by ages")
    return reading


def values_in(stock: Stock) -> int:
    return stock.counts.size * (1 + len(stock.covariates) + len(stock.predictors))


def _with_counts_chosen(layout: Layout, drafts: list[Draft]) -> Layout:
    chosen = [draft.details.count for draft in drafts if draft.details and draft.details.count]
    if not chosen:
        return layout
    return layout.recast(layout.having(Role.COUNT), Role.IGNORED).recast(chosen, Role.COUNT)


def _read_stock(
    draft: Draft, layout: Layout, spelling: Spelling, source: Source, options: ReadOptions
) -> None:
    details, findings = draft.details, draft.findings
    assert details
    reader = EntryReader(layout, spelling, details, findings)
    entries = without_duplicates(reader.read(), options.sum_duplicates, findings)
    if findings.problems and all(np.isnan(entry.number) for entry in entries):
        return
    if layout.by_brood:
        entries = _with_fixed_age(entries, details.species, draft.name or source.file, findings)
    if details.count and not details.count.is_declared:
        refuse_repeated_totals(entries, details.count)
    check_totals(entries, layout, findings)
    grid = grid_of(entries, layout.by_brood)
    grid = without_padding(grid, details.year, layout.by_brood, findings)
    if details.year is None:
        grid = without_stray_cells(grid, entries, findings)
    grid = with_brood_values(grid, reader.extras, reader.ageless, layout, findings)
    if layout.by_brood:
        names = [c.name if c.role == Role.PREDICTOR else None for c in reader.extras]
        grid = without_padded_parents(grid, names, findings)
    if options.pool_ages:
        grid = pooled(grid, findings)
    if not grid.counted_years:
        raise InputError("no year has a count for all the ages that were to be pooled.")
    grid = trimmed(grid)
    grid.counts.flags.writeable = grid.extras.flags.writeable = False
    stock = Stock(
        name="",
        species=details.species,
        measure=details.measure,
        year=_forecast_year(grid, details.year, layout.by_brood, findings),
        ages=grid.ages,
        first_year=grid.first_year,
        counts=grid.counts,
        source=source,
        covariates=_extras(grid, reader.extras, Role.COVARIATE),
        predictors=_extras(grid, reader.extras, Role.PREDICTOR),
    )
    warn_of_zero_years(stock, findings)
    warn_of_codes(stock, findings)
    warn_of_lost_thousands(stock, findings)
    draft.stock, draft.life_histories = stock, grid.main_parts or grid.ages


def _with_fixed_age(
    entries: list[Entry], species: str, name: str, findings: Findings
) -> list[Entry]:
    """A brood's total is enough for a species that returns at one age."""
    years = fixed_age(species if species != DEFAULT_SPECIES else " ".join(words_of(name)))
    if not years or any(entry.age != ALL_AGES and not np.isnan(entry.number) for entry in entries):
        return entries
    findings.note(ALL_OF_ONE_AGE(age=years))
    totals = (entry for entry in entries if entry.age == ALL_AGES)
    return [entry._replace(year=entry.year + years, age=Age(str(years))) for entry in totals]


def _extras(grid: Grid, columns: list[Column], role: Role) -> dict[str, Floats]:
    found: dict[str, Floats] = {}
    for column, values in zip(columns, grid.extras, strict=True):
        if column.role == role and np.isfinite(values).any():
            # Pred_Spawners and Spawners may both be there.
            name = f"{column.name} {column.index + 1}" if column.name in found else column.name
            found[name] = values
    return found


def _forecast_year(grid: Grid, stated: int | None, by_brood: bool, findings: Findings) -> int:
    first, last = grid.counted_years[0], grid.counted_years[-1]
    if stated is None:
        findings.note(GUESSED_YEAR(year=last + 1))
        warn_of_stray_year(grid, by_brood, findings)
    elif not first < stated <= first + MAX_YEARS:
        findings.refuse(
            f"{stated} cannot be forecast from counts for {first} to {last}. Correct the "
            "forecast year, or set it with --year.",
            option="year",
        )
    return stated or last + 1
