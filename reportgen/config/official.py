"""The forecasts that were announced in past years, from small tables and from saved results."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from reportgen.storage.archive import RESULT_SUFFIXES, open_either, saved_results
from runsize.errors import InputError, Problem
from runsize.reading.cells.header import HEADER_DEPTH, key_of, measure_key
from runsize.reading.cells.numerals import LARGEST, decimal_mark, is_missing, number_in, year_in
from runsize.reading.cells.table import Row, Table, quoted, text_of
from runsize.reading.files.load import load
from runsize.reading.options import ReadOptions
from runsize.result.identity import Identity, species_key
from runsize.result.region import RegionResult
from runsize.result.update import Update
from runsize.stock.stock import Stock

FORECAST_HEADINGS = ("officialforecast", "forecast", "preseasonforecast", "official")
_HEADINGS = {
    "year": ("year", "returnyear", "runyear", "forecastyear", "forecastingyear"),
    "forecast": (*FORECAST_HEADINGS, "point"),
    "stock": ("stock", "stockname"),
    "species": ("species", "stockspecies"),
}


@dataclass(frozen=True)
class _Announcement:
    stock: str | None
    species: str
    measure: str
    year: int
    total: float
    place: str

    def is_of(self, stock: Stock | Identity) -> bool:
        """One river's name often serves for several species."""
        shorter, longer = sorted(map(species_key, (self.species, stock.species)), key=len)
        return (
            (self.stock is None or key_of(self.stock) == key_of(stock.name))
            and shorter in longer
            and (not self.measure or measure_key(self.measure) == measure_key(stock.measure))
        )


def announced(sources: Sequence[Path], stock: Stock | Identity, before: int) -> dict[int, float]:
    """By year. Where two sources give a year, the later one holds."""
    totals: dict[int, float] = {}
    for source in sources:
        found: dict[int, _Announcement] = {}
        for one in _announcements(source):
            if one.is_of(stock) and one.year < before:
                if (first := found.setdefault(one.year, one)).total != one.total:
                    raise InputError(
                        f"There are two official forecasts for {one.year}, in {first.place} and "
                        f"in {one.place}. Keep the one that was announced.",
                        file=str(source),
                    )
                totals[one.year] = one.total
    return totals


def check_shared(inline: Mapping[int, float], sources: Sequence[Path]) -> None:
    """Refuses to give one stock's forecasts to several."""
    tables = (source for source in sources if not source.is_dir())
    if inline or any(one.stock is None for table in tables for one in _announcements(table)):
        raise InputError(
            "The official forecasts do not say which of the several stocks they are for. Give "
            "them under that stock's [[stocks]] heading, or in a table with a Stock column."
        )


def _announcements(source: Path) -> Iterator[_Announcement]:
    if source.is_dir():
        for path in saved_results(source, of_any_kind=True):
            yield from _of_result(path)
    elif source.suffix.lower() in RESULT_SUFFIXES:
        yield from _of_result(source)
    # In a stock's first year its folder of reports has yet to be made.
    elif source.suffix or source.exists():
        try:
            yield from _of_table(source)
        except InputError as error:
            raise InputError(*error.problems, file=str(source)) from None


def _of_result(path: Path) -> list[_Announcement]:
    return _opened(path.absolute(), path.stat().st_mtime_ns if path.exists() else 0)


@lru_cache(maxsize=10_000)
def _opened(path: Path, _changed: int) -> list[_Announcement]:
    """Every stock of a project looks through the same folder."""
    result = open_either(path)
    if isinstance(result, Update):
        return []
    if isinstance(result, RegionResult):
        stocks = {key_of(stock.name) for stock in result.stocks}
        return [
            _Announcement(group.name, t.species, t.measure, t.year, t.whole.point, str(path))
            for group in result.groups
            if (t := group.total) and key_of(group.name) not in stocks
        ]
    stock, total = result.stock, result.final.total.point
    return [_Announcement(stock.name, stock.species, stock.measure, stock.year, total, str(path))]


def _of_table(path: Path) -> list[_Announcement]:
    for table in load(path, ReadOptions())[0]:
        for position, row in enumerate(table.rows[:HEADER_DEPTH]):
            if {"year", "forecast"} <= (columns := _columns(row)).keys():
                return _rows(table, table.rows[position + 1 :], columns)
    raise InputError(
        "A table of official forecasts needs columns headed Year and Forecast, and may have "
        "Stock and Species."
    )


def _columns(row: Row) -> dict[str, int]:
    headings = [key_of(text_of(cell)) for cell in row.cells]
    return {
        role: headings.index(name)
        for role, names in _HEADINGS.items()
        for name in reversed(names)
        if name in headings
    }


def _rows(table: Table, rows: Sequence[Row], columns: Mapping[str, int]) -> list[_Announcement]:
    rows = [row for row in rows if not is_missing(row.at(columns["forecast"]))]
    cells = [row.at(columns["forecast"]) for row in rows]
    if (decimal := decimal_mark([cells], table.separator)) is None:
        raise InputError("A number such as 1,234 could be read two ways. Remove its separator.")
    found, problems, stock, species = [], [], None, ""
    for row, cell in zip(rows, cells, strict=True):
        year, total = year_in(row.at(columns["year"])), number_in(cell, decimal)
        if "stock" in columns:
            stock = text_of(row.at(columns["stock"])) or stock
        if "species" in columns:
            species = text_of(row.at(columns["species"])) or species
        if year is None:
            problems.append(Problem(f"{quoted(row.at(columns['year']))} is not a year.", row.line))
        elif total is None or not 0 <= total < LARGEST:
            problems.append(Problem(f"{quoted(cell)} is not a number of fish.", row.line))
        else:
            found.append(_Announcement(stock, species, "", year, total, f"line {row.line}"))
    if problems:
        raise InputError(*problems[:20])
    return found
