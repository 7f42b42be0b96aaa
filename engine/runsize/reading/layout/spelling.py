"""How one table writes its numbers and ages, judged from all of its rows."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from runsize.errors import InputError, Problem
from runsize.facts.kinds.reading_notes import AGES_SHOWN_AS, GILBERT_RICH, GUESSED_DECIMAL
from runsize.facts.wording import short_listing
from runsize.reading.cells.age_labels import AgeNotation, age_code, ages_of, notation_of
from runsize.reading.cells.header import Column, Role
from runsize.reading.cells.numerals import (
    LARGEST,
    MISSING_CODES,
    DecimalMark,
    decimal_mark,
    is_date,
    is_missing,
    is_number,
    marks_shown,
    number_in,
    reads_either_way,
    year_in,
)
from runsize.reading.cells.table import Cell, Row, quoted, text_of
from runsize.reading.findings import Findings
from runsize.reading.layout.shape import Layout
from runsize.reading.options import ReadOptions
from runsize.stock.age import TOTAL, Age


@dataclass(frozen=True)
class Spelling:
    decimal: DecimalMark
    ages: Mapping[str, Age]
    """By code."""

    def number(self, cell: Cell, *, is_count: bool) -> float:
        """NaN where the cell is missing. Raises ValueError with the cause and the cure."""
        if is_missing(cell):
            return math.nan
        percent = not is_count and isinstance(cell, str) and cell.endswith("%")
        number = number_in(text_of(cell)[:-1].strip() if percent else cell, self.decimal)
        if number is None:
            raise ValueError(self._why_no_number(cell))
        if number in MISSING_CODES:
            return math.nan
        if abs(number) > LARGEST:
            raise ValueError(f"{quoted(cell)} is too large to be right. Correct it.")
        if is_count and number < 0:
            raise ValueError(
                f"{quoted(cell)} is negative, which a count cannot be. Correct it, or leave "
                "the cell empty if the count is unknown."
            )
        # Adding zero turns a rounded -0.0 into 0.0.
        return (number / 100 if percent else number) + 0.0

    def age(self, cell: Cell) -> Age:
        """Raises ValueError with the cause and the cure."""
        code = age_code(cell)
        if code and code in self.ages:
            return self.ages[code]
        if code:
            raise ValueError(
                f"{quoted(cell)} does not fit the table's other ages. Write them all as total "
                "ages (4) or all as European ages (1.2)."
            )
        if is_date(cell):
            raise ValueError(
                f"{quoted(cell)} is a date, which Excel can make of an age such as 1.2. Format "
                "the column as Text and type the ages again."
            )
        raise ValueError(f"{quoted(cell)} is not an age. Write it like 4, 1.2 or Total.")

    def _why_no_number(self, cell: Cell) -> str:
        if text_of(cell).startswith("="):
            return (
                f"the formula {quoted(cell)} has no saved result. Open the file in Excel and "
                "save it again."
            )
        if re.fullmatch(r"#[A-Z/0]+[!?]", text_of(cell)):
            return (
                f"{quoted(cell)} is the error of a formula. Correct the formula, or empty the "
                "cell if the value is unknown."
            )
        if text_of(cell).endswith("%") and is_number(text_of(cell)[:-1].strip()):
            return f"{quoted(cell)} is a share. Multiply it by the total to give a number of fish."
        if is_number(cell):
            return (
                f"{quoted(cell)} is not a number in a table whose decimal mark is "
                f"'{self.decimal}'. Write it as the others are written."
            )
        return (
            f"{quoted(cell)} is not a number. Keep only the number in the cell, and put any "
            "remark in a column of its own. Leave the cell empty if the value is unknown."
        )


def spelling_of(
    layout: Layout,
    rows: Sequence[Row],
    separator: str | None,
    options: ReadOptions,
    findings: Findings,
) -> Spelling:
    return Spelling(
        decimal=options.decimal or _decimal(layout, rows, separator, findings),
        ages=_ages(layout, rows, options.age_notation, findings),
    )


def _decimal(
    layout: Layout, rows: Sequence[Row], separator: str | None, findings: Findings
) -> DecimalMark:
    counts = layout.having(Role.COUNT, Role.AGE_COUNT, Role.TOTAL, Role.WHOLE)
    columns = counts + layout.having(Role.COVARIATE, Role.PREDICTOR)
    cells = [[row.at(column.index) for row in rows] for column in columns]
    if mark := decimal_mark(cells, separator):
        _note_fractional_counts(cells[: len(counts)], mark, findings)
        return mark
    row, column = next((r, c) for r in rows for c in columns if reads_either_way(r.at(c.index)))
    text = text_of(row.at(column.index))
    whole, fraction = re.split("[.,]", text)
    same, other = (",", ".") if "," in text else (".", ",")
    findings.refuse(
        f"'{text}' could be {whole}{fraction}, or {whole} and a fraction, and the other numbers "
        f'do not settle it. Give the decimal mark: --decimal "{other}" for the first, or '
        f'--decimal "{same}" for the second.',
        row.line,
        column.label,
        "decimal",
    )
    return "."


def _note_fractional_counts(
    counts: list[list[Cell]], mark: DecimalMark, findings: Findings
) -> None:
    cells = [cell for column in counts for cell in column]
    doubtful = next((c for c in cells if reads_either_way(c) and mark in text_of(c)), None)
    if doubtful and not marks_shown(cells)[mark]:
        other = "," if mark == "." else "."
        findings.warn(GUESSED_DECIMAL(count=doubtful, mark=other))


def _ages(
    layout: Layout, rows: Sequence[Row], asked: AgeNotation | None, findings: Findings
) -> dict[str, Age]:
    uses = Counter(column.name for column in layout.having(Role.AGE_COUNT))
    spans: dict[str, int] = {}
    if column := layout.only(Role.AGE):
        uses.update(code for row in rows if (code := age_code(row.at(column.index))))
        spans = _usual_spans(layout, rows, column)
    notation = asked or notation_of(uses, spans)
    if notation is None:
        text = (
            f"the ages {short_listing(sorted(set(uses) - {TOTAL}), 10)} can be read in more than "
            "one way. Say how with --age-notation: european (32 or 3.2 is total age 6), "
            "gilbert-rich (it is total age 3) or total."
        )
        raise InputError(Problem(text, layout.header.line, option="age_notation"))
    ages = ages_of(uses, notation)
    converted = [c for c in ages if c != TOTAL and (notation == "gilbert-rich" or "sub" in c)]
    if converted:
        pairs = (AGES_SHOWN_AS(ages=[code], age=ages[code].label) for code in sorted(converted))
        findings.note(GILBERT_RICH(pairs=pairs))
    return ages


def _usual_spans(layout: Layout, rows: Sequence[Row], ages: Column) -> dict[str, int]:
    returns, broods = layout.only(Role.RETURN_YEAR), layout.only(Role.BROOD_YEAR)
    if not returns or not broods:
        return {}
    spans: dict[str, Counter[int]] = defaultdict(Counter)
    for row in rows:
        year, brood = year_in(row.at(returns.index)), year_in(row.at(broods.index))
        if year and brood and (code := age_code(row.at(ages.index))):
            spans[code][year - brood] += 1
    return {code: seen.most_common(1)[0][0] for code, seen in spans.items()}
