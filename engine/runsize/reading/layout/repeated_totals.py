"""In a table with a row for each age, telling each age's count from a total repeated beside it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from runsize.arrays import Floats
from runsize.errors import InputError, Problem
from runsize.facts.kinds.reading_notes import REPEATED_TOTAL, REPEATED_TOTAL_USED
from runsize.reading.cells.age_labels import age_code
from runsize.reading.cells.header import Column, Role, names_parents, surely_names_counts
from runsize.reading.cells.hints import measure_in
from runsize.reading.cells.numerals import year_in
from runsize.reading.cells.parents import parent_kind
from runsize.reading.cells.table import Row, quoted
from runsize.reading.findings import Findings
from runsize.reading.layout.contents import (
    MOST_TOTALS,
    MOSTLY,
    Groups,
    agreement,
    numbers_in,
    stock_keys,
    whole_of,
)
from runsize.reading.layout.count_column import WHICH_COUNTS, columns_named
from runsize.reading.layout.shape import Layout, is_numeric
from runsize.stock.age import TOTAL, Age

Period = Literal["return", "brood"]


class AgeRows:
    """A table's rows of single ages, grouped by their return year and by their brood."""

    def __init__(self, layout: Layout) -> None:
        ages = layout.only(Role.AGE)
        dated = zip(layout.dated, stock_keys(layout, layout.dated), strict=True)
        pairs = [(r, key) for r, key in dated if not ages or age_code(r.at(ages.index)) != TOTAL]
        self.rows = [row for row, _ in pairs]
        years = [(key, *_years(row, layout), row.line) for row, key in pairs]
        self.groups: dict[Period, Groups] = {
            "return": Groups((key, year or -line) for key, year, _, line in years),
            "brood": Groups((key, brood or -line) for key, _, brood, line in years),
        }

    def numbers(self, column: Column) -> Floats:
        return numbers_in(column, self.rows)

    def period_of(self, column: Column) -> Period | None:
        """What the column's values belong to, if they repeat on each of its ages."""
        values = self.numbers(column)
        return next((p for p, groups in self.groups.items() if groups.repeat(values)), None)

    def whole_of(self, column: Column) -> int | None:
        """1 or 100, if the column holds shares of a year's or a brood's fish."""
        wholes = (whole_of(groups.sums(self.numbers(column))) for groups in self.groups.values())
        return next(filter(None, wholes), None)


def _years(row: Row, layout: Layout) -> tuple[int | None, int | None]:
    """The return year and the brood year, as far as they can be told before the ages are read."""
    returns, broods = layout.only(Role.RETURN_YEAR), layout.only(Role.BROOD_YEAR)
    year = year_in(row.at(returns.index)) if returns else None
    brood = year_in(row.at(broods.index)) if broods else None
    ages = layout.only(Role.AGE)
    code = (age_code(row.at(ages.index)) if ages and not (year and brood) else None) or ""
    age = Age(code).years if code.replace(".", "", 1).isdecimal() and len(code) != 2 else None
    if age:
        return year or (brood and brood + age), brood or (year and year - age)
    return year, brood


def with_counts_of_ages(layout: Layout, measure: str | None, findings: Findings) -> Layout:
    table = AgeRows(layout)
    numeric = [c for c in layout.having(Role.COUNT, Role.IGNORED) if is_numeric(c, table.rows)]
    periods = {column: period for column in numeric if (period := table.period_of(column))}
    if declared := [column for column in layout.having(Role.COUNT) if column.is_declared]:
        if declared[0] in periods:
            findings.warn(REPEATED_TOTAL_USED(column=quoted(declared[0].label)))
        return _with_brood_parents(layout, periods)
    named = [column for column in columns_named(layout, measure) if column in numeric]
    if named and named[0] not in periods:
        return _with_brood_parents(layout, periods)
    by_age = [c for c in numeric if c not in periods and not names_parents(c.heading)]
    totals = named or [c for c in periods if c.role == Role.COUNT or measure_in(c.heading)]
    layout = _with_brood_parents(layout, {c: p for c, p in periods.items() if c not in named})
    totals = [c for c in totals if layout.columns[c.index].role != Role.PREDICTOR]
    layout = layout.recast(totals, Role.LEFT_OUT)
    is_settled = not named and any(surely_names_counts(c.heading) for c in by_age)
    if not is_settled:
        layout = _with_parts(
            layout, table, by_age, {c: periods[c] for c in totals[:MOST_TOTALS]}, bool(named)
        )
    if misleading := [column for column in totals if column.role == Role.COUNT or named]:
        if not any(is_numeric(c, table.rows) or layout.whole for c in layout.having(Role.COUNT)):
            raise repeated_total(misleading[0], layout.header.line)
        if not layout.whole:
            findings.note(REPEATED_TOTAL(column=quoted(misleading[0].label)))
    return layout


def repeated_total(column: Column, line: int | None = None) -> InputError:
    text = (
        f"{quoted(column.label)} has the same number on each age's row, so it is a total, and "
        "not the count of each age."
    )
    return InputError(Problem(text, line, kind=WHICH_COUNTS))


def _with_brood_parents(layout: Layout, periods: dict[Column, Period]) -> Layout:
    """Spawners under an unfamiliar heading are believed if each brood has just one number."""
    of_broods = [column for column, period in periods.items() if period == "brood"]
    parents = [c for c in of_broods if parent_kind(c.heading) and not c.is_declared]
    return layout.recast(parents, Role.PREDICTOR)


def _with_parts(
    layout: Layout,
    table: AgeRows,
    by_age: list[Column],
    totals: dict[Column, Period],
    is_named: bool,
) -> Layout:
    """The counts are what adds up to a total; else a share of it; else what is headed as fish."""
    shares = [column for column in layout.having(Role.IGNORED) if table.whole_of(column)]
    by_age = [column for column in by_age if column not in shares]
    for total, period in totals.items():
        groups, numbers = table.groups[period], table.numbers(total)
        sums = {column: groups.sums(table.numbers(column)) for column in by_age}
        parts = [c for c in by_age if agreement(sums[c], groups.largest(numbers), 0.1) >= MOSTLY]
        if found := _the_one(parts, table):
            name = (
                total.name if is_named else measure_in(found.heading) or measure_in(total.heading)
            )
            return _with_count(layout, found, name)
    fish = [c for c in by_age if measure_in(c.heading) not in (None, "Catch")]
    if not is_named and (found := _the_one(fish, table)):
        return _with_count(layout.recast(shares, Role.LEFT_OUT), found, measure_in(found.heading))
    divided = [
        (share, total, whole)
        for total, period in totals.items()
        for share in shares
        if (whole := whole_of(table.groups[period].sums(table.numbers(share))))
    ]
    if len(divided) == 1:
        share, total, whole = divided[0]
        layout = _with_count(layout.recast([total], Role.WHOLE), share, total.name)
        return replace(layout, whole=whole)
    return layout.recast(shares, Role.LEFT_OUT)


def _with_count(layout: Layout, column: Column, name: str | None) -> Layout:
    layout = layout.recast(layout.having(Role.COUNT), Role.IGNORED)
    return layout.inferring(column, Role.COUNT, name)


def _the_one(columns: Sequence[Column], table: AgeRows) -> Column | None:
    """The fullest of them, if they all say the same."""
    if not columns:
        return None
    fullest = max(columns, key=lambda column: np.isfinite(table.numbers(column)).sum())
    alike = (agreement(table.numbers(c), table.numbers(fullest)) >= 0.95 for c in columns)
    return fullest if all(alike) else None
