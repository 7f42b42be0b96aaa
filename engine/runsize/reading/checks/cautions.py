"""Notes on what a table holds that was not used, or that may not mean what it seems to."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from runsize.facts.wording import short_listing
from runsize.reading.cells.header import Column, Role, names_parents, names_share
from runsize.reading.cells.numerals import is_number
from runsize.reading.cells.table import Row, quoted, text_of
from runsize.reading.counts.grid import Grid
from runsize.reading.findings import Findings, lines_named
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
_LIKELY_CODES = (-99, -9.99, 99, 99.9, 99.99, 999, 999.9, 9999)
_TELLING_GAP = 5
"""Years without a count. A survey may miss a few, and pink salmon skip every other."""


def note_unused(layout: Layout, body: Body, findings: Findings) -> None:
    unused = [c for c in layout.having(Role.IGNORED) if not is_empty(c, body.rows)]
    if unused:
        names = short_listing(map(_named, unused), 10)
        text = f"The column{'s' * (len(unused) > 1)} {names} "
        text += "were not used." if len(unused) > 1 else "was not used."
        if any(c.heading and is_numeric(c, body.rows) for c in unused):
            text += " A covariate's heading must begin with Cov_, and a predictor's with Pred_."
        findings.note("ignored-columns", text)
    for column in unused if layout.is_wide else ():
        if _holds_fish(column, layout, body.rows):
            findings.warn(
                "fish-without-age",
                f"The fish in the column {_named(column)} are left out, because its heading is "
                "not that of an age. To count them, head it like Age 3.",
            )
    if lines := [row.line for row in body.ignored if any(map(is_number, row.cells))]:
        findings.note(
            "ignored-rows",
            f"The numbers on {lines_named(lines)} look like a summary, and were not used.",
        )


def _named(column: Column) -> str:
    return quoted(column.heading) if column.heading else column.label


def _holds_fish(column: Column, layout: Layout, rows: Sequence[Row]) -> bool:
    """Judged by its heading, or by its being the odd one out in a run of ages."""
    ages = {age.index for age in layout.having(Role.AGE_COUNT)}
    among_ages = {column.index - 1, column.index + 1} <= ages and not names_parents(column.heading)
    likely = among_ages or bool(_FISH.search(column.heading))
    return likely and not names_share(column.heading) and is_numeric(column, rows)


def warn_of_units(layout: Layout, findings: Findings) -> None:
    """A report would show 5.5 thousand as 5.5 fish, without a word."""
    texts = [text_of(cell) for row in layout.titles for cell in row.cells]
    texts += [column.heading for column in layout.having(Role.AGE_COUNT)]
    if said := next((t for t in texts if _UNITS.search(t) and not names_parents(t)), None):
        findings.warn(
            "scaled-counts",
            f"The file says {quoted(said)}. Counts are used as they are typed, so the forecast "
            "is in the same units, and a goal must be too.",
        )


def warn_of_lost_thousands(stock: Stock, findings: Findings) -> None:
    """Where the comma is the decimal mark, Excel stores a pasted 1,234 as one and a fraction."""
    counts = stock.counts[stock.counts > 0]
    whole = counts == counts.round()
    fractions = counts[~whole]
    if not len(fractions) or counts.max() >= 1000 or (counts[whole] >= 100).sum() < 2:
        return
    telling = fractions[fractions != fractions.round(2)]
    if len(telling) and fractions.min() > 1 and (fractions == fractions.round(3)).all():
        findings.warn(
            "lost-thousands",
            f"No count reaches 1,000, and some have three decimals, such as {telling[0]:.3f}. "
            f"If that should be {1000 * telling[0]:.0f}, Excel took the mark between the "
            "thousands for a decimal mark, and such counts must be typed again.",
        )


def warn_of_stray_year(grid: Grid, by_brood: bool, findings: Findings) -> None:
    """2042 typed for 2024 would move a forecast year that the file does not state."""
    years = grid.counted_years
    years_of_a_row = len(grid.ages) if by_brood else 1
    for earlier, later in pairwise(years[-1 - years_of_a_row :]):
        if later - earlier > _TELLING_GAP:
            findings.warn(
                "stray-year",
                f"The return years jump from {earlier} to {later}, which makes the forecast year "
                f"{years[-1] + 1}. Check the last year in the file. If it is right, give the "
                "forecast year in the file too.",
            )


def warn_of_codes(stock: Stock, findings: Findings) -> None:
    """-99 may be a real upwelling index, but not among temperatures."""
    for name, grid in stock.covariates.items():
        coded = np.isin(grid, _LIKELY_CODES)
        rest = np.abs(grid[np.isfinite(grid) & ~coded])
        if coded.any() and len(rest) and np.abs(code := grid[coded][0]) > 3 * rest.max():
            findings.warn(
                "likely-code",
                f"The covariate {name} has the value {code:g}, far from all its others, which "
                "was used as it stands. If it means unknown, leave the cell empty.",
            )
