"""Whether a table's rows are return years or brood years."""

import re
from collections.abc import Sequence

from runsize.errors import InputError, Problem
from runsize.facts.kinds.reading_notes import GUESSED_BROOD_YEARS, GUESSED_RETURN_YEARS
from runsize.reading.cells.header import Role
from runsize.reading.cells.numerals import is_missing, year_in
from runsize.reading.cells.table import Row, quoted, text_of
from runsize.reading.findings import Findings
from runsize.reading.layout.shape import Layout
from runsize.reading.options import YearKind


def with_year_kind(
    layout: Layout, rows: Sequence[Row], kind: YearKind | None, findings: Findings
) -> Layout:
    """Every year column becomes a return year or a brood year."""
    if layout.only(Role.RETURN_YEAR):
        layout = layout.recast(layout.having(Role.YEAR), Role.IGNORED)
    if plain := layout.having(Role.YEAR):
        beside_brood = layout.only(Role.BROOD_YEAR)
        found = "return" if beside_brood else kind or _likely_kind(layout, rows, findings)
        layout = layout.recast(plain, Role.BROOD_YEAR if found == "brood" else Role.RETURN_YEAR)
    if layout.is_wide and len(layout.years) > 1:
        if kind is None:
            raise _which_kind("the table has both return years and brood years", layout)
        other = Role.RETURN_YEAR if kind == "brood" else Role.BROOD_YEAR
        return layout.recast(layout.having(other), Role.IGNORED)
    return layout


def _likely_kind(layout: Layout, rows: Sequence[Row], findings: Findings) -> YearKind:
    heading = quoted(layout.having(Role.YEAR)[0].heading)
    if not layout.is_wide and not layout.only(Role.AGE):
        # Recruits are counted by their brood, nearly always.
        if any("recruit" in column.heading.lower() for column in layout.having(Role.COUNT)):
            findings.warn(GUESSED_RETURN_YEARS(heading=heading))
        return "return"
    if layout.is_wide and _ends_in_steps(layout, rows):
        findings.warn(GUESSED_BROOD_YEARS(heading=heading))
        return "brood"
    words = [text_of(cell) for row in (*layout.titles, layout.header) for cell in row.cells]
    if re.search("brood|recruit|cohort", " ".join(words).lower()):
        raise _which_kind(f"{heading} could be the return year or the brood year", layout)
    findings.warn(GUESSED_RETURN_YEARS(heading=heading))
    return "return"


def _ends_in_steps(layout: Layout, rows: Sequence[Row]) -> bool:
    """Whether the newest rows each stop at a younger age, as unfinished broods do."""
    year = layout.having(Role.YEAR)[0].index
    ages = layout.having(Role.AGE_COUNT)
    # Columns may come in any order, so their age is judged by their codes.
    ages.sort(key=lambda column: sum(map(int, re.findall(r"\d", column.name))))
    reach: dict[int, int] = {}
    for row in rows:
        cells = (row.at(column.index) for column in ages)
        counted = [i for i, c in enumerate(cells) if not is_missing(c) and text_of(c) != "0"]
        if counted and (found := year_in(row.at(year))):
            reach[found] = max(reach.get(found, 0), counted[-1])
    *earlier, before, last = [0, 0] + [reach[found] for found in sorted(reach)]
    usual = sorted(earlier)[len(earlier) // 2] if earlier else 0
    return last < before < usual


def _which_kind(cause: str, layout: Layout) -> InputError:
    text = f"{cause}. Say what a row is with --year-kind return or --year-kind brood."
    return InputError(Problem(text, layout.header.line, option="year_kind"))
