"""Settling what each column is for, from its heading, its cells and the other columns."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from runsize.errors import InputError, Problem
from runsize.facts.wording import plural, short_listing
from runsize.limits import MAX_COVARIATES
from runsize.reading.cells.age_labels import age_code
from runsize.reading.cells.header import (
    PLACES,
    YEARS,
    Column,
    Header,
    Role,
    key_of,
    measure_key,
    names_parents,
)
from runsize.reading.cells.numerals import is_date, year_in
from runsize.reading.cells.parents import parent_kind, predictor_named
from runsize.reading.cells.table import Row, Table, letter_of, quoted, text_of, too_many
from runsize.reading.findings import Findings
from runsize.reading.layout.age_columns import with_age_columns
from runsize.reading.layout.beside_ages import with_roles_beside_ages
from runsize.reading.layout.overruling import without_overruled
from runsize.reading.layout.picking import with_rows_picked
from runsize.reading.layout.repeated_totals import with_counts_of_ages
from runsize.reading.layout.row_keys import (
    repeats_in,
    with_keys_inferred,
    with_winters_joined,
    with_years_inferred,
)
from runsize.reading.layout.shape import Layout, is_empty, is_numeric
from runsize.reading.layout.year_kind import with_year_kind
from runsize.reading.options import ReadOptions

SAME_HEADING = "same-heading"
"""The kind of the problem that two columns stand for the same thing."""


def lay_out(table: Table, header: Header, options: ReadOptions, findings: Findings) -> Layout:
    layout = with_rows_picked(_with_every_column(table, header), options.where, findings)
    if not layout.body:
        raise InputError(Problem("there are no rows below the header.", layout.header.line))
    layout = _without_idle_columns(with_winters_joined(without_overruled(layout)))
    layout = with_years_inferred(with_age_columns(layout, options.measure, findings))
    layout = _without_repeats(layout, findings)
    layout = with_keys_inferred(layout, adds_duplicates=options.sum_duplicates)
    layout = with_year_kind(layout, layout.dated, options.year_kind, findings)
    if not layout.only(Role.AGE):
        _refuse_dates_for_ages(layout, layout.dated)
    if layout.is_wide:
        layout = with_roles_beside_ages(layout, options.measure, findings)
    elif layout.has_rows_by_age:
        layout = with_counts_of_ages(layout, options.measure, findings)
    layout = _with_parents(layout)
    if len(layout.having(Role.COVARIATE, Role.PREDICTOR)) > MAX_COVARIATES:
        raise too_many(MAX_COVARIATES, "covariates and predictors")
    return layout


def _with_parents(layout: Layout) -> Layout:
    """In a table of return years by ages, a row's spawners are not its fish's parents."""
    if layout.is_wide and not layout.by_brood:
        return layout
    is_brood_table = layout.by_brood and not layout.has_rows_by_age
    spare = layout.having(Role.IGNORED, *[Role.COUNT] * is_brood_table)
    parents = [
        column
        for column in spare
        if (names_parents(column.heading) or (is_brood_table and parent_kind(column.heading)))
        and not column.is_declared
        and is_numeric(column, layout.dated)
    ]
    layout = layout.recast(parents, Role.PREDICTOR)
    for column in layout.having(Role.PREDICTOR):
        kind = parent_kind(column.heading) if column.name == column.heading else None
        if kind and (name := predictor_named(column.name, kind)) != column.name:
            layout = layout.inferring(column, Role.PREDICTOR, name)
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
    titles = table.rows[: header.position]
    return Layout(tuple(columns), titles, top, body, above=titles[-1] if titles else None)


def _has_row_names(header: Header, body: Sequence[Row]) -> bool:
    """R's write.table numbers the rows, and gives those numbers no heading."""
    longer = all(len(row.cells) == len(header.columns) + 1 for row in body)
    firsts = [text_of(row.at(0)) for row in body]
    numbered = all(map(str.isdecimal, firsts)) and len(set(firsts)) == len(firsts)
    return bool(body) and longer and numbered and not year_in(firsts[0])


def _without_idle_columns(layout: Layout) -> Layout:
    rows = layout.dated
    optional = layout.having(Role.COVARIATE, Role.PREDICTOR, Role.AGE, Role.AGE_COUNT, *YEARS)
    idle = [column for column in optional if is_empty(column, rows)]
    if all(column in idle for column in layout.years):
        raise InputError(Problem("no row has a year.", column=layout.years[0].label))
    layout = layout.recast(idle, Role.IGNORED)
    places = [
        c for c in layout.having(Role.STOCK) if key_of(c.heading) in PLACES and not c.is_declared
    ]
    if len(places) == len(layout.having(Role.STOCK)):
        # Of a system and its rivers, the stocks are the finer division.
        places = sorted(places, key=lambda c: len({row.at(c.index) for row in rows}))[:-1]
    layout = layout.recast(places, Role.IGNORED)
    ages = layout.having(Role.AGE_COUNT)
    is_long = layout.only(Role.AGE) and (len(ages) < 2 or _has_rows_by_age(layout))
    if is_long or _merely_numbered(ages):
        return layout.recast(ages, Role.IGNORED)
    return layout.recast(layout.having(Role.AGE), Role.IGNORED)


def _has_rows_by_age(layout: Layout) -> bool:
    """If not, an Age beside Age 3 and Age 4 is a mean or a remark, or is of a table at the side."""
    ages = layout.having(Role.AGE)
    are_ages = 2 * sum(bool(age_code(row.at(ages[0].index))) for row in layout.dated) > len(
        layout.dated
    )
    tells_apart = repeats_in(layout) < repeats_in(layout.recast(ages, Role.IGNORED))
    return layout.only(Role.COUNT) is not None and are_ages and tells_apart


def _merely_numbered(ages: list[Column]) -> bool:
    """Headings such as X1 and X2, or a lone 5, which are not ages after all."""
    worded = any(re.search("age|y", key_of(c.heading)) or c.is_declared for c in ages)
    codes = {column.name for column in ages}
    return not worded and (len(codes) == 1 or ("1" in codes and "." not in "".join(codes)))


def _without_repeats(layout: Layout, findings: Findings) -> Layout:
    """Of columns that mean the same, one is kept. They must then say the same."""
    named = (Role.AGE_COUNT, Role.COUNT, Role.COVARIATE, Role.PREDICTOR)
    rows, alike, clashes = layout.dated, defaultdict(list), []
    # Beside ages, totals are only a check. Ages that were declared twice are duplicate rows.
    passed = (Role.IGNORED, Role.LEFT_OUT, *[Role.COUNT] * layout.is_wide)
    for column in layout.columns:
        if column.role not in passed and not (column.role == Role.AGE_COUNT and column.is_declared):
            name = measure_key(column.name) if column.role == Role.COUNT else column.name.lower()
            alike[column.role, name if column.role in named else ""].append(column)
    for columns in (group for group in alike.values() if len(group) > 1):
        kept, *others = [c for c in columns if not is_empty(c, rows)] or columns
        if any(row.at(c.index) != row.at(kept.index) for c in others for row in rows):
            clashes.append((kept, *others))
        layout = layout.recast([c for c in columns if c is not kept], Role.LEFT_OUT)
    if clashes:
        both = short_listing(
            (f"{letter_of(c.index)} ({quoted(c.heading)})" for c in clashes[0]), 10
        )
        more = (
            f", and so do those of {plural(len(clashes) - 1, 'more heading')}"
            if clashes[1:]
            else ""
        )
        text = f"columns {both} stand for the same thing but differ{more}."
        findings.refuse(text, layout.header.line, kind=SAME_HEADING)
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
