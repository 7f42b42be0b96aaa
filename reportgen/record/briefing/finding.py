"""Finding what a folder holds for a briefing, and passing over the rest."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import chain
from pathlib import Path

from reportgen.config.official import FORECAST_HEADINGS
from reportgen.document.languages import all_languages
from reportgen.record.briefing.ledger import BRIEFING_LEDGER, STOCK_LEDGER
from reportgen.record.briefing.manifest import MANIFEST_NAME
from reportgen.storage.archive import files_by_folder, saved_results
from reportgen.storage.files import WORKBOOK_NAME, stem_in_any_language
from runsize.errors import InputError
from runsize.in_season.reading.layout import holds_daily_counts
from runsize.reading.cells.header import HEADER_DEPTH, find_header, key_of
from runsize.reading.cells.numerals import year_in
from runsize.reading.cells.table import Table, text_of
from runsize.reading.files.load import load
from runsize.reading.options import ReadOptions

_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".txt")
_OUR_HEADINGS = (("stock", "model"), ("stock", "threshold"), ("file", "stock", "year", "actual"))


def is_package(folder: Path) -> bool:
    """Whether a briefing was written there, or at least begun."""
    return (folder / MANIFEST_NAME).is_file() or (folder / BRIEFING_LEDGER).is_file()


def results_in(folder: Path) -> list[Path]:
    """Its saved results at any depth, but for those that a briefing within it wrote."""

    def is_ours(path: Path) -> bool:
        package = path.parent.parent
        if path.parent == folder or not is_package(package):
            return False
        return package != folder or (path.parent / STOCK_LEDGER).is_file()

    return [path for path in saved_results(folder) if not is_ours(path)]


def tables_in(folder: Path, known: Collection[Path]) -> Iterator[Path]:
    """The files that may hold counts, at any depth. `known` files have some other use."""
    for path in chain.from_iterable(files_by_folder(folder)):
        # Excel keeps a lock file beside a workbook that is open.
        is_table = path.suffix.lower() in _TABLE_SUFFIXES and not path.name.startswith("~$")
        if is_table and path.resolve() not in known and not _is_our_workbook(path):
            yield path


def _is_our_workbook(path: Path) -> bool:
    is_ours = is_package(path.parent) or (path.parent / STOCK_LEDGER).is_file()
    return _english_name(path) == WORKBOOK_NAME and is_ours


def _english_name(path: Path) -> str:
    return stem_in_any_language(path) + path.suffix


def _opens_with_contents(tables: Sequence[Table]) -> bool:
    titles = {language.say_as("a sheet", "Contents") for language in all_languages()}
    return bool(tables) and tables[0].sheet in titles


def why_not_data(path: Path, options: ReadOptions) -> str | None:
    """A table that is merely damaged is still data, so that its stock is missed aloud."""
    is_text = path.suffix.lower() == ".txt"
    no_counts = "it holds no table of years and counts"
    try:
        tables = load(path, options)[0]
    except InputError:
        return no_counts if is_text else None
    if _english_name(path).endswith(WORKBOOK_NAME) and _opens_with_contents(tables):
        return "reportgen wrote it"
    if tables and all(map(_holds_forecasts, tables)):
        return "it holds forecasts, and not counts"
    if tables and all(map(holds_daily_counts, tables)):
        return "it holds daily counts, which are for 'reportgen update'"
    if any(find_header(table.rows) for table in tables):
        return None
    return no_counts if is_text or _is_about_something_else(tables) else None


def _holds_forecasts(table: Table) -> bool:
    headings = tuple(key_of(text_of(cell)) for row in table.rows[:1] for cell in row.cells)
    if any(headings[: len(ours)] == ours for ours in _OUR_HEADINGS):
        return True
    others = [heading for heading in headings if heading not in FORECAST_HEADINGS]
    only_names = all(re.search("^$|year|stock|species", heading) for heading in others)
    return only_names and len(others) < len(headings)


def _is_about_something_else(tables: tuple[Table, ...]) -> bool:
    """A real table with no years in it, such as a list of contacts."""
    rows = [row for table in tables for row in table.rows[:HEADER_DEPTH]]
    has_years = any(year_in(cell) for row in rows for cell in row.cells)
    return not has_years and sum(len(row.cells) > 1 for row in rows) > 1
