"""The forecasts that were announced in past years, from small tables and from saved results."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile
from pathlib import Path

from reportgen.storage.archive import RESULT_SUFFIXES, open_either, saved_results
from reportgen.storage.files import PREVIOUS, REPORTS, RESULT_NAME, stem_in_any_language
from reportgen.storage.folders import DEFAULT_PARENT
from reportgen.storage.published import PUBLISHED, editions, sealed_file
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
class Announcement:
    stock: str | None
    species: str
    measure: str
    year: int
    total: float
    place: str
    standing: int = 1
    """0 for a draft, and 2 for a published forecast, or more for each revision."""

    def is_of(self, stock: Stock | Identity) -> bool:
        """One river's name often serves for several species."""
        shorter, longer = sorted(map(species_key, (self.species, stock.species)), key=len)
        return (
            (self.stock is None or key_of(self.stock) == key_of(stock.name))
            and shorter in longer
            and (not self.measure or measure_key(self.measure) == measure_key(stock.measure))
        )


def announced(
    sources: Sequence[Path],
    stock: Stock | Identity,
    before: int,
    typed: Mapping[int, float] | None = None,
) -> dict[int, float]:
    """By year. A published forecast holds, and a draft never does.

    Otherwise one that is `typed` holds, and then that of the later source.
    """
    chosen = {year: (1, total) for year, total in (typed or {}).items()}
    for source in reversed(sources):
        found = [one for one in of_stock([source], stock, before) if one.standing]
        firsts: dict[int, Announcement] = {}
        for one in sorted(found, key=lambda one: -one.standing):
            first = firsts.setdefault(one.year, one)
            is_overruled = chosen.get(one.year, (0, 0))[0] > one.standing
            if first.standing == one.standing and first.total != one.total and not is_overruled:
                raise InputError(
                    f"There are two official forecasts for {one.year}, in {first.place} and "
                    f"in {one.place}. Keep the one that was announced.",
                    file=str(source),
                )
            if one.standing > chosen.get(one.year, (0, 0))[0]:
                chosen[one.year] = one.standing, one.total
    return {year: total for year, (_, total) in sorted(chosen.items())}


def of_stock(sources: Sequence[Path], stock: Stock | Identity, before: int) -> list[Announcement]:
    """Drafts too."""
    found = (one for source in sources for one in _announcements(source))
    return [one for one in found if one.is_of(stock) and one.year < before]


def saved_beside(output: Path | None, *, published: bool) -> list[Path]:
    """The results, or only the published ones, that lie among the folders of an output."""
    fixed = list(takewhile(lambda part: "{" not in part, (output or DEFAULT_PARENT / "{}").parts))
    root = Path(*fixed).parent if output and len(fixed) == len(output.parts) else Path(*fixed)
    mark = f"{PUBLISHED}/original" if published else RESULT_NAME
    marks = (path for depth in ("*", "*/*") for path in sorted(root.glob(f"{depth}/{mark}")))
    folders = (path.parent.parent if published else path.parent for path in marks)
    return [
        f / RESULT_NAME
        for f in folders
        if not {PREVIOUS, PUBLISHED} & set(f.relative_to(root).parts)
    ]


def check_shared(inline: Mapping[int, float], sources: Sequence[Path]) -> None:
    """Refuses to give one stock's forecasts to several."""
    tables = (source for source in sources if not source.is_dir())
    if inline or any(one.stock is None for table in tables for one in _announcements(table)):
        raise InputError(
            "The official forecasts do not say which of the several stocks they are for. Give "
            "them under that stock's [[stocks]] heading, or in a table with a Stock column."
        )


def _announcements(source: Path) -> Iterator[Announcement]:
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


def _of_result(path: Path) -> list[Announcement]:
    is_ours = path.name == RESULT_NAME or stem_in_any_language(path) in REPORTS.values()
    if is_ours and (published := editions(path.parent)):
        sealed_file(published[-1], RESULT_NAME)
        path = published[-1] / RESULT_NAME
    return _opened(path.absolute(), path.stat().st_mtime_ns if path.exists() else 0)


@lru_cache(maxsize=10_000)
def _opened(path: Path, _changed: int) -> list[Announcement]:
    """Every stock of a project looks through the same folder."""
    result = open_either(path)
    if isinstance(result, Update):
        return []
    standing = 2 + len(result.publication.revisions) if result.publication else 1
    origin = str(path), 0 if result.presentation.draft else standing
    if isinstance(result, RegionResult):
        stocks = {key_of(stock.name) for stock in result.stocks}
        return [
            Announcement(group.name, t.species, t.measure, t.year, t.whole.point, *origin)
            for group in result.groups
            if (t := group.total) and key_of(group.name) not in stocks
        ]
    stock, total = result.stock, result.final.total.point
    return [Announcement(stock.name, stock.species, stock.measure, stock.year, total, *origin)]


def _of_table(path: Path) -> list[Announcement]:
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


def _rows(table: Table, rows: Sequence[Row], columns: Mapping[str, int]) -> list[Announcement]:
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
            found.append(Announcement(stock, species, "", year, total, f"line {row.line}"))
    if problems:
        raise InputError(*problems[:20])
    return found
