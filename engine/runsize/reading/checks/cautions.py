"""Notes on what a table holds that was not used, or that may not mean what it seems to."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from runsize.arrays import Floats
from runsize.facts.fact import Words
from runsize.facts.kinds.reading_notes import (
    COLUMN_NUMBER,
    FISH_WITHOUT_AGE,
    IGNORED_COLUMNS,
    IGNORED_ROWS,
    LIKELY_CODE,
    LOST_THOUSANDS,
    PREFIX_NEEDED,
    READ_AS_AGE,
    READ_AS_BROOD_YEAR,
    READ_AS_COUNT,
    READ_AS_RETURN_YEAR,
    READ_AS_SMOLTS,
    READ_AS_SPAWNERS,
    READ_AS_STOCK,
    SCALED_COUNTS,
    SHARES_MULTIPLIED,
    STRAY_YEAR,
    ZERO_YEARS,
)
from runsize.reading.cells.header import Column, Role, names_parents, role_of
from runsize.reading.cells.hints import age_in, names_other_than_fish
from runsize.reading.cells.numerals import is_number
from runsize.reading.cells.parents import parent_kind
from runsize.reading.cells.table import Row, quoted, text_of
from runsize.reading.counts.grid import Grid
from runsize.reading.findings import Findings
from runsize.reading.layout.beside_ages import is_rate
from runsize.reading.layout.body import Body
from runsize.reading.layout.shape import Layout, is_empty, is_numeric
from runsize.stock.stock import Stock

_FISH = re.compile(
    r"^(jack|jill|jimm|adult|other|unaged|unknown)|(?<![a-z])age\D{0,6}\d|^age[ _-]\w+$"
    r"|^[\Wx]*\d[\W\dx]*$|^\d\.\d",  # Such as ≥6, or 1.x for an unknown ocean age.
    re.IGNORECASE,
)
_UNITS = re.compile(
    r"(\bin |\()(thousands|millions)\b|(?<![\d,.])1?[,']?000'?s\b|[x×] ?1[, ]?000\b", re.IGNORECASE
)
_READ_AS = {
    Role.STOCK: READ_AS_STOCK,
    Role.RETURN_YEAR: READ_AS_RETURN_YEAR,
    Role.BROOD_YEAR: READ_AS_BROOD_YEAR,
    Role.AGE: READ_AS_AGE,
    Role.COUNT: READ_AS_COUNT,
}
_LIKELY_CODES = (-99, -9.99, 99, 99.9, 99.99, 999, 999.9, 9999)
_MAIN_SHARE = 0.02
_FEW_FISH = 50
_TELLING_GAP = 5
"""Years without a count. A survey may miss a few, and pink salmon skip every other."""


def note_inferred(layout: Layout, findings: Findings) -> None:
    for column in layout.columns:
        if (
            column.basis == "contents"
            and column.role in _READ_AS
            and not (layout.whole and column.role == Role.COUNT)
        ):
            findings.note(_READ_AS[column.role](column=_named(column)))
        elif column.basis == "contents" and column.role == Role.PREDICTOR:
            kind = READ_AS_SMOLTS if parent_kind(column.heading) == "smolts" else READ_AS_SPAWNERS
            findings.note(kind(column=_named(column)))
    if total := layout.only(Role.WHOLE):
        findings.note(SHARES_MULTIPLIED(column=_named(total)))


def note_unused(layout: Layout, body: Body, findings: Findings) -> None:
    spare = (c for c in layout.columns if c.role in (Role.IGNORED, Role.LEFT_OUT))
    unused = [c for c in spare if not is_empty(c, body.rows) and not c.is_declared]
    if unused:
        numeric = any(
            c.role == Role.IGNORED and c.heading and is_numeric(c, body.rows) for c in unused
        )
        ignored = IGNORED_COLUMNS(columns=map(_named, unused), n=len(unused))
        findings.note(ignored, *[PREFIX_NEEDED()] * numeric)
    for column in unused if layout.is_wide else ():
        if column.role == Role.IGNORED and _holds_fish(column, layout, body.rows):
            findings.warn(FISH_WITHOUT_AGE(column=_named(column)))
    if lines := [row.line for row in body.ignored if any(map(is_number, row.cells))]:
        findings.note(IGNORED_ROWS(lines=findings.lines_named(lines)))


def _named(column: Column) -> Words:
    return quoted(column.heading) if column.heading else COLUMN_NUMBER(number=column.index + 1)


def _holds_fish(column: Column, layout: Layout, rows: Sequence[Row]) -> bool:
    """Judged by its heading, or by its being the odd one out in a run of ages."""
    ages = {age.index for age in layout.having(Role.AGE_COUNT)}
    among_ages = {column.index - 1, column.index + 1} <= ages and not names_parents(column.heading)
    likely = among_ages or bool(_FISH.search(column.heading))
    codes = {age.name for age in layout.having(Role.AGE_COUNT) if age.basis == "contents"}
    is_of_a_rival_set = (found := age_in(column.heading)) and found[1] in codes
    is_other = is_of_a_rival_set or names_other_than_fish(column.heading)
    return (
        likely
        and not is_other
        and role_of(column.heading) != Role.COUNT
        and is_numeric(column, rows)
        and not is_rate(column, layout)
    )


def warn_of_units(layout: Layout, findings: Findings) -> None:
    """A report would show 5.5 thousand as 5.5 fish, without a word."""
    texts = [text_of(cell) for row in layout.titles for cell in row.cells]
    texts += [column.heading for column in layout.having(Role.AGE_COUNT)]
    if said := next((t for t in texts if _UNITS.search(t) and not names_parents(t)), None):
        findings.warn(SCALED_COUNTS(text=quoted(said)))


def warn_of_lost_thousands(stock: Stock, findings: Findings) -> None:
    """Where the comma is the decimal mark, Excel stores a pasted 1,234 as one and a fraction."""
    counts = stock.counts[stock.counts > 0]
    whole = counts == counts.round()
    fractions = counts[~whole]
    if not len(fractions) or counts.max() >= 1000 or (counts[whole] >= 100).sum() < 2:
        return
    telling = fractions[fractions != fractions.round(2)]
    if len(telling) and fractions.min() > 1 and (fractions == fractions.round(3)).all():
        findings.warn(LOST_THOUSANDS(count=telling[0], meant=1000 * telling[0]))


def warn_of_stray_year(grid: Grid, by_brood: bool, findings: Findings) -> None:
    """2042 typed for 2024 would move a forecast year that the file does not state."""
    years = grid.counted_years
    years_of_a_row = len(grid.ages) if by_brood else 1
    for earlier, later in pairwise(years[-1 - years_of_a_row :]):
        if later - earlier > _TELLING_GAP:
            findings.warn(STRAY_YEAR(earlier=earlier, later=later, year=years[-1] + 1))


def warn_of_zero_years(stock: Stock, findings: Findings) -> None:
    """A year with no survey is often typed as zeros, in a stock that has never failed so."""
    sizes = np.nansum(stock.counts, axis=0)
    main = stock.counts[:, sizes >= _MAIN_SHARE * sizes.sum()]
    runs = np.nansum(main, axis=1)
    rows = np.flatnonzero((main == 0).all(axis=1))
    # Zeros that are common, or that lie among tiny runs, are a weak line or a collapse.
    if not 0 < len(rows) <= (runs > 0).sum() / 8:
        return

    def is_sudden(row: int) -> bool:
        sides = (runs[:row][runs[:row] > 0][-4:], runs[row:][runs[row:] > 0][:4])
        least = max(_FEW_FISH, np.median(runs) / 50) if np.median(runs) > _FEW_FISH else 0
        return all(len(side) and side.min() > least for side in sides) and _is_large(runs)

    if years := [stock.first_year + row for row in rows.tolist() if is_sudden(row)]:
        findings.warn(ZERO_YEARS(years=years))


def _is_large(runs: Floats) -> bool:
    """Fractions are thousands or millions of fish."""
    return bool(np.median(runs) > _FEW_FISH or (runs % 1).any())


def warn_of_codes(stock: Stock, findings: Findings) -> None:
    """-99 may be a real upwelling index, but not among temperatures."""
    for name, grid in stock.covariates.items():
        coded = np.isin(grid, _LIKELY_CODES)
        rest = np.abs(grid[np.isfinite(grid) & ~coded])
        if coded.any() and len(rest) and np.abs(code := grid[coded][0]) > 3 * rest.max():
            findings.warn(LIKELY_CODE(name=name, value=code))
