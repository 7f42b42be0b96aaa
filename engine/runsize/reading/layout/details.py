"""Which rows belong to which stock, and what the file says of each."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from runsize.errors import InputError, Problem
from runsize.facts.kinds.reading_notes import ODD_STOCK_NAME, STOCK_NOT_NAMED
from runsize.facts.wording import short_listing
from runsize.limits import MAX_NAME_LENGTH, MAX_STOCKS
from runsize.reading.cells.header import (
    DETAILS,
    PLAIN_COUNTS,
    Column,
    Role,
    key_of,
    measure_key,
    stated_in,
)
from runsize.reading.cells.numerals import FIELD_CODES, PLAIN_FORMS, is_missing, is_number, year_in
from runsize.reading.cells.table import Cell, Row, quoted, text_of, tidy, too_many
from runsize.reading.findings import Findings
from runsize.reading.layout.contents import names_every_row
from runsize.reading.layout.count_column import count_column
from runsize.reading.layout.shape import Layout
from runsize.reading.options import ReadOptions
from runsize.schema.data import DEFAULT_MEASURE, DEFAULT_SPECIES


@dataclass(frozen=True)
class Details:
    """One stock's rows, and what was counted in them."""

    species: str
    measure: str
    year: int | None
    rows: Sequence[Row]
    count: Column | None
    """None in a wide table, where each age has a column."""


def rows_by_stock(
    layout: Layout, rows: Sequence[Row], findings: Findings
) -> dict[str | None, list[Row]]:
    """A name holds until the next one. None stands for a stock that has no name."""
    groups = _grouped(layout, rows, Role.STOCK, _odd_names(layout, rows, findings))
    if len(groups) > MAX_STOCKS:
        raise too_many(MAX_STOCKS, "stocks")
    if len(groups) > 1 and None in groups:
        text = "the table has several stocks, and this row names none. Fill in its stock."
        raise InputError(Problem(text, groups[None][0].line))
    return groups


def _odd_names(layout: Layout, rows: Sequence[Row], findings: Findings) -> set[Cell]:
    """Which words for nothing, such as NA or None, are used here as the name of a stock."""
    column = layout.only(Role.STOCK)
    if column is None:
        return set()
    cells = Counter(row.at(column.index) for row in rows)
    if not names_every_row(cells):
        return set()
    counts = layout.having(Role.COUNT, Role.AGE_COUNT) or layout.having(Role.IGNORED)
    odd = set()
    for cell in (
        c for c in cells if c != "" and is_missing(c) and text_of(c).lower() not in FIELD_CODES
    ):
        own = [row for row in rows if row.at(column.index) == cell]
        counted = [row for row in own if any(is_number(row.at(c.index)) for c in counts)]
        years = {row.at(layout.years[0].index) for row in counted}
        lines = findings.lines_named(row.line for row in counted or own)
        if len(years) > 2 or (len(own) == 1 and 2 * cells[""] > len(rows)):
            odd.add(cell)
            findings.note(ODD_STOCK_NAME(name=quoted(cell), lines=lines))
        elif counted:
            findings.warn(STOCK_NOT_NAMED(name=quoted(cell), lines=lines))
    return odd


def shared_details(layout: Layout, rows: Sequence[Row]) -> dict[Role, str | None]:
    """What the table says just once holds for each stock that does not say otherwise."""
    groups = {role: list(_grouped(layout, rows, role)) for role in DETAILS}
    return {role: values[0] if len(values) == 1 else None for role, values in groups.items()}


def details_of(
    layout: Layout,
    rows: Sequence[Row],
    shared: Mapping[Role, str | None],
    options: ReadOptions,
    findings: Findings,
) -> Details:
    species, rows = _one_of(layout, rows, Role.SPECIES, options.species)
    stated, rows = _one_of(layout, rows, Role.MEASURE, options.measure)
    species, stated = species or shared[Role.SPECIES], stated or shared[Role.MEASURE]
    year = options.year or _forecast_year(layout, rows, findings)
    measure = tidy(options.measure or "") or stated
    count = None if layout.is_wide else count_column(layout, rows, measure)
    heading = count.name if count else layout.measure
    is_renamed = count is None or count.is_declared or count.basis == "contents"
    if heading and measure_key(heading) not in PLAIN_COUNTS:
        is_overruled = (options.measure and not is_renamed) or not measure
        measure = heading if is_overruled else measure
    return Details(
        species=checked_name(tidy(options.species or "") or species or DEFAULT_SPECIES),
        measure=checked_name(_in_words(measure or "") or DEFAULT_MEASURE),
        year=year or year_in(shared[Role.FORECAST_YEAR] or ""),
        rows=rows,
        count=count,
    )


def _in_words(measure: str) -> str:
    """terminal_run and TERMINAL RUN are both Terminal Run."""
    words = tidy(measure.translate(PLAIN_FORMS).replace("_", " ")).removesuffix(".")
    shouted = words.isupper() and len(words) > 4
    return words.title() if words.islower() or shouted else words


def checked_name(name: str) -> str:
    if len(name) > MAX_NAME_LENGTH:
        raise InputError(f"{quoted(name)} is too long. A name may have {MAX_NAME_LENGTH} letters.")
    return name


def _grouped(
    layout: Layout, rows: Sequence[Row], role: Role, odd_names: Collection[Cell] = ()
) -> dict[str | None, list[Row]]:
    column = layout.only(role)
    if column is None:
        return {stated_in(layout.titles, role): list(rows)}
    groups: dict[str | None, list[Row]] = {}
    spellings: dict[str, str] = {}
    current = None
    for row in rows:
        cell = row.at(column.index)
        if cell in odd_names or (
            names_stock(cell, row) if role == Role.STOCK else not is_missing(cell)
        ):
            text = text_of(cell)
            current = spellings.setdefault(text.casefold().replace("_", " "), text)
        groups.setdefault(current, []).append(row)
    if len(spellings) > 1:
        return groups
    # Sorting a ForecastR file moves its first row, with the details, anywhere.
    return {current or stated_in(layout.titles, role): list(rows)}


def names_stock(cell: Cell, row: Row) -> bool:
    """As a count NS means not surveyed, but as a stock it may be the North Santiam."""
    is_initials = text_of(cell).lower() in FIELD_CODES and row.cells.count(cell) == 1
    return is_initials or not is_missing(cell)


def _one_of(
    layout: Layout, rows: Sequence[Row], role: Role, asked: str | None
) -> tuple[str | None, Sequence[Row]]:
    """A stock's species or measure. Where its rows have several, the option picks the rows."""
    groups = _grouped(layout, rows, role)
    for value, group in groups.items():
        if len(groups) == 1 or (asked and value and key_of(asked) == key_of(value)):
            return value, group
    found = short_listing(
        (f"{quoted(value)} (line {rows[0].line})" for value, rows in groups.items() if value), 10
    )
    text = f"one stock has more than one {role}: {found}. Choose one with --{role}."
    raise InputError(Problem(text, option=role.value))


def _forecast_year(layout: Layout, rows: Sequence[Row], findings: Findings) -> int | None:
    column = layout.only(Role.FORECAST_YEAR)
    stated = [(row.at(column.index), row.line) for row in rows] if column else []
    stated = [(cell, line) for cell, line in stated if not is_missing(cell)]
    if not stated:
        titles = ((stated_in([row], Role.FORECAST_YEAR), row.line) for row in layout.titles)
        stated = [(text, line) for text, line in titles if text]
    if not stated:
        return None
    first = year_in(stated[0][0])
    for cell, line in stated:
        if first is None or year_in(cell) != first:
            cause = f"is not the {first} given above" if first else "is not a year"
            findings.refuse(
                f"{quoted(cell)} {cause}. Correct it, or set the forecast year with --year.",
                line,
                column.label if column else None,
                "year",
            )
            break
    return first
