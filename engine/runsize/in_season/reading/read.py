"""Reading daily counts from a text file, a workbook or a DataFrame."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import PurePath

from runsize.errors import InputError, Problem
from runsize.facts.kinds import season_notes
from runsize.facts.wording import short_listing
from runsize.in_season.counts import DailyCounts
from runsize.in_season.reading import columns, seasons
from runsize.in_season.reading.entries import (
    DatedRow,
    Entry,
    column_entries,
    dated_rows,
    table_decimal_mark,
)
from runsize.in_season.reading.layout import Layout, find_layout, rows_with_counts, year_named
from runsize.in_season.reading.options import DailyOptions
from runsize.in_season.reading.running_totals import are_running_totals, steps_of
from runsize.limits import MAX_NAME_LENGTH, MAX_STOCKS
from runsize.reading.cells.header import Role, key_of, stated_in
from runsize.reading.cells.table import Table, quoted, text_of, too_many
from runsize.reading.files.load import Data, load, name_of
from runsize.reading.findings import Findings
from runsize.reading.options import ReadOptions
from runsize.schema.data import DEFAULT_SPECIES
from runsize.schema.in_season import DEFAULT_COUNT
from runsize.stock.season import Season, is_leap_day
from runsize.stock.source import Source

_MOST_PROBLEMS = 10
_NO_TABLE = (
    "no daily counts were found. Give a row for each day, with a heading such as Date over the "
    "dates and Count over the counts; or the days down the first column and the years across."
)


@dataclass
class _Run:
    """What the tables hold of one stock and species."""

    measure: str = ""
    counts: list[Entry] = field(default_factory=list)
    covariates: dict[str, list[Entry]] = field(default_factory=lambda: defaultdict(list))


_Runs = dict[tuple[str, str], _Run]


def read_daily(
    data: Data, reading: ReadOptions | None = None, options: DailyOptions | None = None
) -> tuple[DailyCounts, ...]:
    """Every run of a file, or those that `reading` names. Raises InputError."""
    reading, options = reading or ReadOptions(), options or DailyOptions()
    season = Season.parse(options.season) if options.season else None
    file, findings = name_of(data), Findings()
    found: list[DailyCounts] = []
    with findings.catching():
        tables, digest = load(data, reading, rows_with_counts)
        runs = _chosen(_runs(tables, reading, options, findings), reading)
        source = Source(file=file, sha256=digest, sheet=reading.sheet)
        for (stock, species), run in runs.items() if not findings.problems else ():
            own = Findings(findings.problems, list(findings.notes))
            name = stock or PurePath(file).stem
            if sum(other == stock for other, _ in runs) > 1:
                name = f"{name} {species}"
            daily = _daily(run, source, season, reading, options, own)
            found.append(replace(daily, name=name, species=species or DEFAULT_SPECIES))
    if problems := list(dict.fromkeys(findings.problems)):
        if (more := len(problems) - _MOST_PROBLEMS) > 0:
            problems[_MOST_PROBLEMS:] = [Problem(f"and {more:,} more.")]
        raise InputError(*problems, file=file)
    return tuple(found)


def _runs(
    tables: tuple[Table, ...], reading: ReadOptions, options: DailyOptions, findings: Findings
) -> _Runs:
    """Sheets that are named for years are one run. Any others are a stock each."""
    laid_out = [(table, layout) for table in tables if (layout := find_layout(table))]
    runs: _Runs = defaultdict(_Run)
    for table, layout in laid_out:
        known_problems = len(findings.problems)
        findings.notes += table.notes
        with findings.catching():
            _add_table(runs, table, layout, len(laid_out) > 1, reading, options, findings)
        if len(laid_out) > 1:
            findings.problems[known_problems:] = [
                replace(problem, text=f"on the sheet {quoted(table.sheet or '')}, {problem.text}")
                for problem in findings.problems[known_problems:]
            ]
    runs = {key: run for key, run in runs.items() if run.counts}
    if not runs and not findings.problems:
        raise InputError(_NO_TABLE)
    return runs


def _add_table(
    runs: _Runs,
    table: Table,
    layout: Layout,
    one_of_several: bool,
    reading: ReadOptions,
    options: DailyOptions,
    findings: Findings,
) -> None:
    sheet_year = year_named(table.sheet or "")
    rows = dated_rows(layout, options.date_order, sheet_year, findings)
    covariates = columns.covariate_columns(layout, options.covariate)
    indexes = list(layout.years_across)
    measure = reading.measure or stated_in(layout.titles, Role.MEASURE) or DEFAULT_COUNT
    if not indexes:
        indexes = [columns.count_column(layout, reading.measure, list(covariates.values()))]
        heading = layout.heading(indexes[0])
        measure = measure if key_of(heading) in ("count", "dailycount", "daily") else heading
    unused = [i for i in columns.conditions(layout) if i not in (*covariates.values(), *indexes)]
    if unused:
        findings.note(season_notes.UNUSED_CONDITIONS(names=map(layout.label, unused)))
    mark = reading.decimal or table_decimal_mark(layout, indexes, table.separator)
    sheet_name = table.sheet if one_of_several and not sheet_year else None
    for key, own_rows in _by_run(layout, rows, sheet_name or "").items():
        run = runs[key]
        run.measure = measure[:MAX_NAME_LENGTH]
        for index in indexes:
            run.counts += column_entries(layout, own_rows, index, mark, findings)
        for name, index in covariates.items():
            own_mark = reading.decimal or table_decimal_mark(layout, [index], table.separator)
            run.covariates[name] += column_entries(layout, own_rows, index, own_mark, findings)
    if len(runs) > MAX_STOCKS:
        raise too_many(MAX_STOCKS, "stocks")


def _by_run(
    layout: Layout, rows: list[DatedRow], sheet_name: str
) -> dict[tuple[str, str], list[DatedRow]]:
    """By stock and species. A name that is given once holds for the rows under it."""
    stock = stated_in(layout.titles, Role.STOCK) or sheet_name
    species = stated_in(layout.titles, Role.SPECIES) or ""
    stock_columns, species_columns = layout.having(Role.STOCK), layout.having(Role.SPECIES)
    spellings: dict[str, str] = {}

    def named(one: DatedRow, indexes: list[int]) -> str:
        name = text_of(one.row.at(indexes[0]))[:MAX_NAME_LENGTH] if indexes else ""
        return spellings.setdefault(name.casefold(), name)

    grouped = defaultdict(list)
    for one in rows:
        stock, species = named(one, stock_columns) or stock, named(one, species_columns) or species
        grouped[stock, species].append(one)
    return grouped


def _chosen(runs: _Runs, reading: ReadOptions) -> _Runs:
    """An option picks among several names, and otherwise gives the name."""
    for place, (option, asked) in enumerate(
        (("stock", reading.stock), ("species", reading.species))
    ):
        names = list(dict.fromkeys(key[place] for key in runs))
        if asked and len(names) > 1:
            runs = {key: run for key, run in runs.items() if key_of(key[place]) == key_of(asked)}
            if not runs:
                choices = short_listing(map(quoted, names), 30)
                text = f"there is no {option} {quoted(asked)}. The file has {choices}."
                raise InputError(Problem(text, option=option))
        elif asked:
            runs = {(key[0], asked) if place else (asked, key[1]): r for key, r in runs.items()}
    return runs


def _daily(
    run: _Run,
    source: Source,
    season: Season | None,
    reading: ReadOptions,
    options: DailyOptions,
    findings: Findings,
) -> DailyCounts:
    entries = seasons.without_codes(run.counts, findings)
    entries = seasons.one_a_day(entries, reading.sum_duplicates, findings)
    if not entries:
        raise InputError(_NO_TABLE)
    if options.counts:
        cumulative = options.counts == "cumulative"
    else:
        is_named_so = columns.names_running_total(run.measure)
        cumulative = is_named_so or are_running_totals(entries, findings)
    if cumulative:
        findings.note(season_notes.CUMULATIVE())
        entries = list(steps_of(entries, season))
    season = season or seasons.natural_season(entries)
    if not (entries := seasons.within(entries, season)):
        text = f"no count falls within the season {season}. Give its days as month-day:month-day."
        raise InputError(Problem(text, option="season"))
    if season.crosses_new_year:
        findings.note(season_notes.CROSSES_NEW_YEAR())
    years = seasons.checked_years(entries, season, cumulative, findings)
    covariates = {
        name: seasons.grid_of(seasons.without_codes(values, Findings()), season, years)
        for name, values in run.covariates.items()
    }
    return DailyCounts(
        name="",
        species="",
        measure=run.measure,
        source=source,
        season=season,
        first_year=years[0],
        counts=seasons.grid_of(entries, season, years),
        leap_days={season.place(e.date)[0]: e.value for e in entries if is_leap_day(e.date)},
        cumulative=cumulative,
        covariates=covariates,
        notes=tuple(dict.fromkeys(findings.notes)),
    )
