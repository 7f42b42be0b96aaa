"""Which column holds the counts, in a table that has no column for each age."""

from collections.abc import Sequence

from runsize.data.findings import some
from runsize.data.header import PLAIN_COUNTS, Column, Role, measure_key
from runsize.data.layout import Layout, is_empty, is_numeric
from runsize.data.table import Row, quoted
from runsize.errors import InputError, Problem


def count_column(layout: Layout, rows: Sequence[Row], measure: str | None) -> Column:
    # A Pred_ or Cov_ column is never the counts; an unprefixed Spawners column may be.
    others = [c for c in layout.having(Role.IGNORED, Role.PREDICTOR) if c.name == c.heading != ""]
    known = layout.having(Role.COUNT)
    filled = [column for column in known if not is_empty(column, rows)]
    named = [c for c in known + others if measure and measure_key(c.name) == measure_key(measure)]
    for column in named:
        if not is_empty(column, rows):
            return column
    offered = filled or [column for column in others if is_numeric(column, rows)]
    if len(offered) == 1 and not named:
        says_nothing = measure_key(offered[0].name) in PLAIN_COUNTS or not known
        if measure is None or says_nothing:
            return offered[0]
    raise InputError(_no_count_column(measure, named, offered, layout.header.line))


def _no_count_column(
    measure: str | None, named: list[Column], offered: list[Column], line: int
) -> Problem:
    if not offered:
        return Problem(
            "no column holds counts. Put them under a heading such as Escapement or "
            "Terminal Run, or in a column for each age, such as Age 4.",
            line,
        )
    choices = some(column.label for column in offered)
    if measure is None:
        cause = f"the counts could be in any of {choices}"
    else:
        fault = f"its column {named[0].label} is empty" if named else "no column is named for it"
        cause = f"the measure is {quoted(measure)}, but {fault}. There are counts in {choices}"
    example = offered[0].name.replace("_", " ")
    text = f'{cause}. Say which to forecast, as in --measure "{example}".'
    return Problem(text, line, option="measure")
