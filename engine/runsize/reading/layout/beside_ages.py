"""What the other columns of numbers are, in a table with a column for each age."""

import re
from dataclasses import replace

import numpy as np

from runsize.arrays import Floats
from runsize.errors import InputError, Problem
from runsize.facts.kinds.reading_notes import MEASURE_ONLY_NAMES
from runsize.facts.wording import short_listing
from runsize.reading.cells.header import (
    Column,
    Role,
    key_of,
    measure_key,
    names_share,
    role_of,
    surely_names_counts,
)
from runsize.reading.cells.hints import measure_in
from runsize.reading.cells.parents import parent_kind
from runsize.reading.cells.table import quoted
from runsize.reading.findings import Findings
from runsize.reading.layout.contents import (
    MOSTLY,
    agreement,
    are_fractions,
    numbers_in,
    sum_of,
    whole_of,
)
from runsize.reading.layout.count_column import WHICH_COUNTS, columns_named
from runsize.reading.layout.shape import Layout, is_numeric

_LIKE_AN_AGE = re.compile(r"age\D{0,6}\d")
_TOTAL = re.compile("(grand)?total|(total)?(run|return|recruit)")


def with_roles_beside_ages(layout: Layout, measure: str | None, findings: Findings) -> Layout:
    """The layout has no ages left if the measure names a column that they do not add up to."""
    rows, ages = layout.dated, layout.having(Role.AGE_COUNT)
    sums = sum_of(ages, rows)
    named = [c for c in columns_named(layout, measure) if is_numeric(c, rows)]
    if len(ages) > 1 and (whole := whole_of(sums)) and (total := _whole(layout, named, whole)):
        layout = replace(layout.recast([total], Role.WHOLE), whole=whole, measure=total.name)
    elif named and agreement(numbers_in(named[0], rows), sums, 0.05) < 0.5:
        if not layout.by_brood and not ages[0].is_declared:
            return layout.recast(ages, Role.LEFT_OUT)
        if not _TOTAL.fullmatch(measure_key(named[0].heading)):
            findings.warn(MEASURE_ONLY_NAMES(column=quoted(named[0].heading)))
    _refuse_unread_ages(layout, findings)
    others = layout.having(Role.COUNT)
    if len(ages) == 1 and not layout.by_brood and not ages[0].is_declared:
        _refuse_part_beside_whole(layout, ages[0])
    totals = [c for c in others if _TOTAL.fullmatch(measure_key(c.heading)) and is_numeric(c, rows)]
    totals = totals or [c for c in others if _dwarfs(c, sums, layout)]
    totals.sort(key=lambda column: -agreement(numbers_in(column, rows), sums))
    parents = [c for c in others if "escapement" in key_of(c.heading) and layout.by_brood]
    layout = layout.recast(others, Role.IGNORED).recast(parents, Role.PREDICTOR)
    return layout if layout.only(Role.WHOLE) else layout.recast(totals[:1], Role.TOTAL)


def _dwarfs(column: Column, sums: Floats, layout: Layout) -> bool:
    """Ages far smaller than the escapement beside them may be only the fish that were sampled."""
    excess = numbers_in(column, layout.dated) - 2 * sums
    is_run = surely_names_counts(column.heading) and not layout.by_brood
    return is_run and (excess > 0).sum() > (excess <= 0).sum()


def _whole(layout: Layout, named: list[Column], whole: int) -> Column | None:
    """The column of totals that the ages' shares divide."""
    rows = layout.dated
    offered = named or [
        column
        for column in layout.having(Role.COUNT, Role.IGNORED)
        if (surely_names_counts(column.heading) or measure_in(column.heading))
        and not (layout.by_brood and parent_kind(column.heading))
        and is_numeric(column, rows)
    ]
    of_shares = np.full(len(rows), float(whole))
    totals = [c for c in offered if agreement(numbers_in(c, rows), of_shares, 0.035) < MOSTLY]
    if len(totals) > 1:
        headings = short_listing((quoted(column.heading) for column in totals), 10)
        text = f"the ages are shares, and could be shares of any of {headings}."
        raise InputError(Problem(text, layout.header.line, kind=WHICH_COUNTS))
    return totals[0] if totals else None


def _refuse_part_beside_whole(layout: Layout, age: Column) -> None:
    """One age beside a total is more likely a remark on it than the whole run."""
    rows = layout.dated
    part = numbers_in(age, rows)
    for column in layout.having(Role.COUNT):
        excess = numbers_in(column, rows) - 1.05 * part
        if surely_names_counts(column.heading) and (excess > 0).sum() > (excess <= 0).sum():
            text = (
                f"{quoted(age.heading)} is the only column of an age, and {quoted(column.heading)} "
                "has more fish, so either could be the counts."
            )
            raise InputError(Problem(text, layout.header.line, kind=WHICH_COUNTS))


def _refuse_unread_ages(layout: Layout, findings: Findings) -> None:
    if any(column.basis != "heading" for column in layout.having(Role.AGE_COUNT)):
        return
    for column in layout.having(Role.IGNORED):
        if (
            _LIKE_AN_AGE.match(key_of(column.heading))
            and role_of(column.heading) != Role.AGE_COUNT
            and not names_share(column.heading)
            and is_numeric(column, layout.dated)
            and not is_rate(column, layout)
        ):
            findings.refuse(
                "this looks like the counts of an age, but not of which. Head it like Age 4 or "
                "Age 1.2, or rename it so that it does not begin with Age.",
                layout.header.line,
                column.label,
            )


def is_rate(column: Column, layout: Layout) -> bool:
    """Whether it holds fractions, where the counts are whole fish and not millions."""
    ages = layout.having(Role.AGE_COUNT)
    return are_fractions(column, layout.dated) and bool((sum_of(ages, layout.dated) > 200).any())
