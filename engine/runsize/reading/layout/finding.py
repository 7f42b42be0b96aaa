"""Finding, among a file's sheets, the tables that hold counts, and their headers."""

from collections.abc import Sequence

from runsize.errors import InputError, Problem
from runsize.reading.cells.block import block_of, cropped
from runsize.reading.cells.declared import declared_header
from runsize.reading.cells.header import YEARS, Header, find_header
from runsize.reading.cells.table import Table, text_of
from runsize.reading.cells.turning import with_years_down
from runsize.reading.options import ReadOptions

NO_HEADER = "no-header"
"""The kind of the problem that no row names a column of years."""


def tables_of_counts(
    tables: Sequence[Table], options: ReadOptions
) -> tuple[list[tuple[Table, Header]], list[Table]]:
    """Those that hold counts, and the others. Raises InputError if there are none."""
    headed: dict[int, tuple[Table, Header]] = {}
    errors = []
    for position, table in enumerate(tables):
        try:
            if found := _headed(table, options):
                headed[position] = found
        except InputError as error:
            errors.append(error)
    # A sheet of covariates or remarks may have a Year heading too.
    naming_counts = {place: pair for place, pair in headed.items() if pair[1].names_counts}
    chosen = naming_counts or ({} if errors else headed)
    if not chosen:
        raise errors[0] if errors else InputError(_why_no_table(tables, options))
    return list(chosen.values()), [t for place, t in enumerate(tables) if place not in chosen]


def _headed(table: Table, options: ReadOptions) -> tuple[Table, Header] | None:
    table = with_years_down(cropped(table, block_of(options.range)) if options.range else table)
    if not options.columns:
        header = find_header(table.rows)
        return (table, header) if header else None
    found = declared_header(table, options.columns)
    return found if found and any(column.role in YEARS for column in found[1].columns) else None


def _why_no_table(tables: Sequence[Table], options: ReadOptions) -> Problem:
    first = next((row for table in tables for row in table.rows), None)
    if first is None:
        return Problem("the file is empty.")
    if text_of(first.at(0)).startswith("<"):
        return Problem(
            "this is a web page or XML, whatever its name. Open it in Excel and save it as an "
            "Excel Workbook (.xlsx) or as CSV."
        )
    within = f" in the range {options.range}" if options.range else ""
    return Problem(
        f"no header was found{within}. One row must name the columns, with Return Year or Brood "
        "Year among them, beside the counts (such as Escapement, or Age 3 and Age 4). Daily "
        "counts are for 'reportgen update'.",
        kind=NO_HEADER,
    )
