"""The cells, columns and measures from which every table is built."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from reportgen.document.blocks import Align, Cell, Emphasis, Row, Table
from reportgen.facts.ages import AgeGroups
from reportgen.language.language import Language
from reportgen.language.number_formats import MINUS, UNKNOWN, Format
from reportgen.language.rounding import Rounding
from runsize.facts.wording import message
from runsize.result.result import Result
from runsize.schema.performance import Measures

BLANK = Cell(UNKNOWN)
MEASURE_NAMES = {
    "mre": message("Mean raw error (MRE)"),
    "mae": message("Mean absolute error (MAE)"),
    "mpe": message("Mean percent error (MPE)"),
    "mape": message("Mean absolute percent error (MAPE)"),
    "mase": message("Mean absolute scaled error (MASE)"),
    "rmse": message("Root mean square error (RMSE)"),
    "bias": message("Bias coefficient"),
}


def number(value: float | None, write: Format) -> Cell:
    return Cell(write(value), value)


def whole(language: Language, value: int | None) -> Cell:
    return number(value, partial(language.decimal, places=0))


def tenths(language: Language, value: float | None) -> Cell:
    return number(value, partial(language.decimal, places=1))


def year(value: int) -> Cell:
    return Cell(str(value), value)


def row(*cells: Cell | str, emphasis: Emphasis | None = None) -> Row:
    return Row(tuple(Cell(cell) if isinstance(cell, str) else cell for cell in cells), emphasis)


def group(title: str) -> Row:
    return row(title, emphasis="group")


def table(
    headings: Sequence[str],
    rows: Iterable[Row],
    footnotes: Iterable[str] = (),
    words: Sequence[int] = (0,),
    above: Sequence[Cell] = (),
) -> Table:
    """`words` are the columns of text. `above` is a row of headings that span the others."""
    align: list[Align] = ["left" if i in words else "right" for i in range(len(headings))]
    header = (row(*above), row(*headings)) if above else (row(*headings),)
    return Table(header, tuple(rows), tuple(align), " ".join(filter(None, footnotes)))


def age_column(language: Language, result: Result) -> str:
    return language.say("Age") if result.stock.has_ages else ""


def form(description: str) -> str:
    """Keeps a line from breaking after a minus sign, or inside `λ = 0.1` or `log(age 3)`."""
    signed = re.sub(r"(?<=[ (])-(?=\d)", MINUS, description)
    return re.sub(r" (?==)|(?<==) |(?<=\(\w{3}) ", "\N{NO-BREAK SPACE}", signed)


@dataclass(frozen=True)
class Cells:
    """Makes the cells whose form depends on the stock's size or the result's level."""

    language: Language
    result: Result
    write_fish: Format

    @classmethod
    def of(cls, language: Language, result: Result) -> "Cells":
        return cls(language, result, Rounding.of(result, language).cell)

    @property
    def range_name(self) -> str:
        return self.language.range_name(self.result.settings.level)

    def fish(self, count: float | None) -> Cell:
        return number(count, _capped(self.write_fish, 1e9, "1 billion"))

    def measure(self, measures: Measures | None, name: str) -> Cell:
        value = getattr(measures, name) if measures else None
        if name in ("mpe", "mape"):
            percent = self.language.percent
            return number(value, _capped(partial(percent, places=1), 1000, percent(1000)))
        if name in ("mase", "bias"):
            return number(value, _capped(self.language.decimal, 1000, self.language.number(1000)))
        return self.fish(value)


def _capped(write: Format, limit: float, name: str) -> Format:
    """One wild model's fifteen digits would otherwise set the width of every column."""

    def capped(value: float | None) -> str:
        if value is None or abs(value) <= limit:
            return write(value)
        return f">{name}" if value > 0 else f"<{MINUS}{name}"

    return capped


def zero_years_footnote(language: Language, measures: Iterable[Measures | None]) -> str:
    if any(each and each.zero_years for each in measures):
        return language.say("MPE and MAPE leave out the years with no fish.")
    return ""


def age_footnotes(language: Language, result: Result) -> list[str]:
    ages = AgeGroups.of(result.stock)
    return [
        language.say("Other ages: {ages:ages_named}.", ages=ages.rare) if ages.rare else "",
        language.say("The total leaves out {ages:ages_named}.", ages=ages.excluded)
        if ages.excluded
        else "",
    ]
