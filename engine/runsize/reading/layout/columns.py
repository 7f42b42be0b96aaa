"""Settling what each column is for, from its heading, its cells and the other columns."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from runsize.errors import InputError, Problem
from runsize.facts.wording import short_listing
from runsize.limits import MAX_COVARIATES
from runsize.reading.cells.header import (
    PLACES,
    YEARS,
    Column,
    Header,
    Role,
    key_of,
    measure_key,
    names_parents,
    names_share,
    role_of,
)
from runsize.reading.cells.numerals import is_date, is_number, year_in
from runsize.reading.cells.table import Row, Table, quoted, text_of, too_many
from runsize.reading.findings import Findings
from runsize.reading.layout.overruling import without_overruled
from runsize.reading.layout.picking import with_rows_picked
from runsize.reading.layout.shape import Layout, is_empty, is_numeric
from runsize.reading.layout.year_kind import with_year_kind
from runsize.reading.options import ReadOptions

_UNREAD_AGE = re.compile(r"age\D{0,6}\d")
_WINTERS = tuple(
    re.compile(f"({water})(water)?age|age({water})(water)?")
    for water in ("fresh|fw", "ocean|sea|salt|sw|marine")
)


def lay_out(table: Table, header: Header, options: ReadOptions, findings: Findings) -> Layout:
    layout = with_rows_picked(_with_every_column(table, header), options.where, findings)
    layout = _with_winters_joined(without_overruled(layout))
    dated = [row for row in layout.body if layout.is_dated(row)] or layout.body
    if not dated:
        raise InputError(Problem("there are no rows below the header.", layout.header.line))
    layout = _without_idle_columns(layout, dated)
    layout = _without_repeats(layout, dated, findings)
    layout = with_year_kind(layout, dated, options.year_kind, findings)
    if not layout.only(Role.AGE):
        _refuse_dates_for_ages(layout, dated)
    if layout.is_wide:
        layout = _as_wide(layout, dated, findings)
    elif layout.by_brood and not layout.only(Role.AGE):
        text = (
            "the table has brood years but no ages, so the year in which its fish returned is "
            "unknown. Add an Age or Run_Year column, or a column for each age, such as Age 4."
        )
        raise InputError(Problem(text, layout.header.line))
    if layout.by_brood or not layout.is_wide:
        parents = [c for c in layout.having(Role.IGNORED) if names_parents(c.heading)]
        layout = layout.recast([c for c in parents if is_numeric(c, dated)], Role.PREDICTOR)
    if len(layout.having(Role.COVARIATE, Role.PREDICTOR)) > MAX_COVARIATES:
        raise too_many(MAX_COVARIATES, "covariates and predictors")
    return layout


def _with_every_column(table: Table, header: Header) -> Layout:
    top, body = table.rows[header.position], table.rows[header.position + 1 :]
    columns = list(header.columns)
    if _has_row_names(header, body):
        top = Row(top.line, ("", *top.cells))
        columns = [Column(0, "", Role.IGNORED, "")]
        columns += [replace(column, index=column.index + 1) for column in header.columns]
    width = max((len(row.cells) for row in body), default=0)
    columns += [Column(index, "", Role.IGNORED, "") for index in range(len(columns), width)]
    return Layout(tuple(columns), table.rows[: header.position], top, body)


def _has_row_names(header: Header, body: Sequence[Row]) -> bool:
    """R's write.table numbers the rows, and gives those numbers no heading."""
    longer = all(len(row.cells) == len(header.columns) + 1 for row in body)
    firsts = [text_of(row.at(0)) for row in body]
    numbered = all(map(str.isdecimal, firsts)) and len(set(firsts)) == len(firsts)
    return bool(body) and longer and numbered and not year_in(firsts[0])


def _with_winters_joined(layout: Layout) -> Layout:
    """A freshwater age of 1 beside an ocean age of 2 becomes the European age 1.2."""
    found = [c for water in _WINTERS for c in layout.columns if water.fullmatch(key_of(c.heading))]
    if len(found) != 2 or layout.only(Role.AGE):
        return layout
    fresh, ocean = found

    def joined(row: Row) -> Row:
        if not is_number(row.at(ocean.index)):
            return row
        age = f"{text_of(row.at(fresh.index))}.{text_of(row.at(ocean.index))}"
        return row.with_cell(ocean.index, age)

    layout = layout.recast([fresh], Role.FRESHWATER_AGE).recast([ocean], Role.AGE)
    return replace(layout, body=tuple(map(joined, layout.body)))


def _without_idle_columns(layout: Layout, rows: Sequence[Row]) -> Layout:
    optional = layout.having(Role.COVARIATE, Role.PREDICTOR, Role.AGE, Role.AGE_COUNT, *YEARS)
    idle = [column for column in optional if is_empty(column, rows)]
    if all(column in idle for column in layout.years):
        raise InputError(Problem("no row has a year.", column=layout.years[0].label))
    layout = layout.recast(idle, Role.IGNORED)
    ages = layout.having(Role.AGE_COUNT)
    is_long = layout.only(Role.AGE) and (len(ages) < 2 or _has_rows_by_age(layout, rows))
    unused = ages if is_long or _merely_numbered(ages) else layout.having(Role.AGE)
    layout = layout.recast(unused, Role.IGNORED)
    places = [c for c in layout.having(Role.STOCK) if key_of(c.heading) in PLACES]
    if len(places) == len(layout.having(Role.STOCK)):
        # Of a system and its rivers, the stocks are the finer division.
        places = sorted(places, key=lambda c: len({row.at(c.index) for row in rows}))[:-1]
    return layout.recast(places, Role.IGNORED)


def _has_rows_by_age(layout: Layout, rows: Sequence[Row]) -> bool:
    """If not, an Age beside Age 3 and Age 4 is a mean, or belongs to a table at the side."""
    years = {row.at(layout.years[0].index) for row in rows}
    return layout.only(Role.COUNT) is not None and len(years) < len(rows)


def _merely_numbered(ages: list[Column]) -> bool:
    """Headings such as X1 and X2, or a lone 5, which are not ages after all."""
    worded = any(re.search("age|y", key_of(column.heading)) for column in ages)
    codes = {column.name for column in ages}
    return not worded and (len(codes) == 1 or ("1" in codes and "." not in "".join(codes)))


def _without_repeats(layout: Layout, rows: Sequence[Row], findings: Findings) -> Layout:
    """Of columns that mean the same, one is kept. They must then say the same."""
    named = (Role.AGE_COUNT, Role.COUNT, Role.COVARIATE, Role.PREDICTOR)
    alike = defaultdict(list)
    for column in layout.columns:
        if column.role != Role.IGNORED:
            name = measure_key(column.name) if column.role == Role.COUNT else column.name.lower()
            alike[column.role, name if column.role in named else ""].append(column)
    for columns in (group for group in alike.values() if len(group) > 1):
        kept, *others = [c for c in columns if not is_empty(c, rows)] or columns
        if any(row.at(c.index) != row.at(kept.index) for c in others for row in rows):
            both = short_listing(
                (f"{c.index + 1} ({quoted(c.heading)})" for c in (kept, *others)), 10
            )
            findings.refuse(
                f"columns {both} stand for the same thing but differ. Keep one, add them up "
                "in one, or give each a sheet of its own.",
                layout.header.line,
            )
        layout = layout.recast([c for c in columns if c is not kept], Role.IGNORED)
    return layout


def _refuse_dates_for_ages(layout: Layout, rows: Sequence[Row]) -> None:
    """Left alone, they would pass as columns of no use, and their fish would be lost."""
    dates = [c for c in layout.having(Role.IGNORED) if is_date(c.heading) and is_numeric(c, rows)]
    if dates:
        text = (
            "the heading is a date, which Excel can make of an age such as 1.2. Type it again "
            "as Age 1.2, or rename the column if it holds no age."
        )
        raise InputError(*(Problem(text, layout.header.line, column.label) for column in dates))


def _as_wide(layout: Layout, rows: Sequence[Row], findings: Findings) -> Layout:
    for column in layout.having(Role.IGNORED):
        looks_like_age = _UNREAD_AGE.match(key_of(column.heading))
        is_repeat = role_of(column.heading) == Role.AGE_COUNT
        if (
            looks_like_age
            and not is_repeat
            and not names_share(column.heading)
            and is_numeric(column, rows)
        ):
            findings.refuse(
                "this looks like the counts of an age, but not of which. Head it like Age 4 or "
                "Age 1.2, or rename it so that it does not begin with Age.",
                layout.header.line,
                column.label,
            )
    others = layout.having(Role.COUNT)
    totals = [
        column
        for column in others
        if re.fullmatch("(grand)?total|(total)?(run|return|recruit)", measure_key(column.heading))
        and is_numeric(column, rows)
    ]
    parents = [c for c in others if "escapement" in key_of(c.heading) and layout.by_brood]
    layout = layout.recast(others, Role.IGNORED).recast(totals[:1], Role.TOTAL)
    return layout.recast(parents, Role.PREDICTOR)
