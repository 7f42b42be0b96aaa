"""Which column holds the counts, in a table that has no column for each age."""

import re
from collections.abc import Sequence

from runsize.errors import InputError, Problem
from runsize.facts.wording import short_listing
from runsize.reading.cells.header import (
    PLAIN_COUNTS,
    Column,
    Role,
    measure_key,
    surely_names_counts,
    words_of,
    year_role,
)
from runsize.reading.cells.hints import hints_at_age, measure_in, winters_in
from runsize.reading.cells.numerals import is_missing
from runsize.reading.cells.table import Row, quoted, text_of
from runsize.reading.layout.shape import Layout, is_empty, is_numeric

WHICH_COUNTS = "which-counts"
"""The kind of the problem that it is not clear which column holds the counts."""


def columns_named(layout: Layout, measure: str | None) -> list[Column]:
    """Those that could be counts, and are headed as the measure is called."""
    return [
        column
        for column in layout.having(Role.COUNT) + _unclaimed(layout)
        if measure and measure_key(measure) in map(measure_key, (column.name, column.heading))
    ]


def _unclaimed(layout: Layout) -> list[Column]:
    """A Pred_ or Cov_ column is never the counts; an unprefixed Spawners column may be."""
    columns = layout.having(Role.IGNORED, Role.PREDICTOR)
    return [c for c in columns if c.name == c.heading != "" and not c.is_declared]


def count_column(layout: Layout, rows: Sequence[Row], measure: str | None) -> Column:
    """The column named for the measure, or else the only one that could be meant."""
    if declared := [column for column in layout.having(Role.COUNT) if column.is_declared]:
        return declared[0]
    others = _unclaimed(layout)
    known = [column for column in layout.having(Role.COUNT) if not _is_words(column, rows)]
    named = [c for c in columns_named(layout, measure) if c in known or c in others]
    for column in named:
        if not is_empty(column, rows):
            return column
    offered = [column for column in known if not is_empty(column, rows)]
    if not any(surely_names_counts(c.heading) or c.basis == "contents" for c in offered):
        # Beside a doubtful heading, spawners and smolts are still the predictors.
        rivals = [c for c in others if c.role == Role.IGNORED or not offered]
        offered += [column for column in rivals if could_be_counts(column, rows)]
    if len(offered) == 1 and not named:
        (column,) = offered
        says_nothing = measure_key(column.name) in PLAIN_COUNTS or column.basis == "contents"
        if not known or (column in known and (measure is None or says_nothing)):
            return column
    empty = named or [column for column in known if is_empty(column, rows)]
    text = _why_no_column(measure, empty if named or not measure else [], offered)
    raise InputError(Problem(text, layout.header.line, kind=WHICH_COUNTS))


def could_be_counts(column: Column, rows: Sequence[Row]) -> bool:
    """A column of years or ages is not offered, whatever else there is."""
    is_other = year_role(column.heading) or winters_in(column.heading) or _heads_ages(column)
    return not is_other and is_numeric(column, rows)


def _heads_ages(column: Column) -> bool:
    return (
        hints_at_age(column.heading)
        and words_of(column.heading)[-1] == "age"
        and not measure_in(column.heading)
    )


def _is_words(column: Column, rows: Sequence[Row]) -> bool:
    """A column headed Run may say Spring or Fall."""
    cells = (cell for row in rows if not is_missing(cell := row.at(column.index)))
    worded = all(text_of(cell).replace(" ", "").isalpha() for cell in cells)
    return worded and not is_empty(column, rows)


def _why_no_column(measure: str | None, empty: list[Column], offered: list[Column]) -> str:
    if not offered:
        return (
            "no column holds counts. Put them under a heading such as Escapement or "
            "Terminal Run, or in a column for each age, such as Age 4."
        )
    choices = short_listing((column.label for column in offered), 10)
    if measure:
        fault = f"its column {empty[0].label} is empty" if empty else "no column is named for it"
        return f"the measure is {quoted(measure)}, but {fault}. There are counts in {choices}."
    if len(offered) == 1:
        return f"the column {empty[0].label} is empty. There are numbers in {choices}."
    text = f"the counts could be in any of {choices}."
    if all(re.search(r"\d|\bage|ocean|salt", column.heading.lower()) for column in offered):
        text += " If these are ages, head them like Age 4 or Age 1.2."
    return text
