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
)
from runsize.reading.cells.numerals import is_missing
from runsize.reading.cells.table import Row, quoted, text_of
from runsize.reading.layout.shape import Layout, is_empty, is_numeric


def count_column(layout: Layout, rows: Sequence[Row], measure: str | None) -> Column:
    """The column named for the measure, or else the only one that could be meant."""
    # A Pred_ or Cov_ column is never the counts; an unprefixed Spawners column may be.
    others = [c for c in layout.having(Role.IGNORED, Role.PREDICTOR) if c.name == c.heading != ""]
    known = [column for column in layout.having(Role.COUNT) if not _is_words(column, rows)]
    named = [c for c in known + others if measure and measure_key(c.name) == measure_key(measure)]
    for column in named:
        if not is_empty(column, rows):
            return column
    offered = [column for column in known if not is_empty(column, rows)]
    if not any(surely_names_counts(column.heading) for column in offered):
        # Beside a doubtful heading, spawners and smolts are still the predictors.
        rivals = [c for c in others if c.role == Role.IGNORED or not offered]
        offered += [column for column in rivals if is_numeric(column, rows)]
    if len(offered) == 1 and not named:
        (column,) = offered
        says_nothing = measure_key(column.name) in PLAIN_COUNTS
        if not known or (column in known and (measure is None or says_nothing)):
            return column
    empty = named or [column for column in known if is_empty(column, rows)]
    text = _why_no_column(measure, empty if named or not measure else [], offered)
    raise InputError(Problem(text, layout.header.line, option="measure" if offered else None))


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
    cure = f'Say which to forecast, as in --measure "{offered[0].name.replace("_", " ")}".'
    if measure:
        fault = f"its column {empty[0].label} is empty" if empty else "no column is named for it"
        return (
            f"the measure is {quoted(measure)}, but {fault}. There are counts in {choices}. {cure}"
        )
    if len(offered) == 1:
        return f"the column {empty[0].label} is empty. There are numbers in {choices}. {cure}"
    text = f"the counts could be in any of {choices}. {cure}"
    if all(re.search(r"\d|\bage|ocean|salt", column.heading.lower()) for column in offered):
        text += " If these are ages, head them like Age 4 or Age 1.2."
    return text
