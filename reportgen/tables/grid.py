"""The cells, columns and measures from which every table is built."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from reportgen.document.blocks import Align, Cell, Emphasis, Row, Table
from reportgen.language import numbers
from runsize.result.result import Result
from runsize.schema.performance import Measures
from runsize.settings import MEASURES

Format = Callable[[float | None], str]

OTHER_AGES = "Other ages"
BLANK = Cell(numbers.UNKNOWN)
MEASURE_NAMES = {
    "mre": "Mean raw error (MRE)",
    "mae": "Mean absolute error (MAE)",
    "mpe": "Mean percent error (MPE)",
    "mape": "Mean absolute percent error (MAPE)",
    "mase": "Mean absolute scaled error (MASE)",
    "rmse": "Root mean square error (RMSE)",
    "bias": "Bias coefficient",
}


def number(value: float | None, write: Format) -> Cell:
    return Cell(write(value), value)


def whole(value: int | None) -> Cell:
    return number(value, partial(numbers.decimal, places=0))


def tenths(value: float | None) -> Cell:
    return number(value, partial(numbers.decimal, places=1))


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


def age_column(result: Result) -> str:
    return "Age" if result.stock.has_ages else ""


def form(description: str) -> str:
    """Keeps a line from breaking after a minus sign, or inside `λ = 0.1` or `log(age 3)`."""
    signed = re.sub(r"(?<=[ (])-(?=\d)", numbers.MINUS, description)
    return re.sub(r" (?==)|(?<==) |(?<=\(age) ", "\N{NO-BREAK SPACE}", signed)


def measure_heading(name: str) -> str:
    return name.upper() if name in MEASURES else name.capitalize()


@dataclass(frozen=True)
class Cells:
    """Makes the cells whose form depends on the stock's size or the result's level."""

    result: Result
    write_fish: Format

    @classmethod
    def of(cls, result: Result) -> "Cells":
        return cls(result, numbers.fish_format(result.stock))

    @property
    def range_name(self) -> str:
        return f"{self.result.settings.level:g}% range"

    def fish(self, count: float | None) -> Cell:
        return number(count, _capped(self.write_fish, 1e9, "1 billion"))

    def measure(self, measures: Measures | None, name: str) -> Cell:
        value = getattr(measures, name) if measures else None
        if name in ("mpe", "mape"):
            return number(value, _capped(partial(numbers.percent, places=1), 1000, "100,000%"))
        if name in ("mase", "bias"):
            return number(value, _capped(numbers.decimal, 1000, "1,000"))
        return self.fish(value)


def _capped(write: Format, limit: float, name: str) -> Format:
    """One wild model's fifteen digits would otherwise set the width of every column."""

    def capped(value: float | None) -> str:
        if value is None or abs(value) <= limit:
            return write(value)
        return f">{name}" if value > 0 else f"<{numbers.MINUS}{name}"

    return capped


def zero_years_footnote(measures: Iterable[Measures | None]) -> str:
    if any(each and each.zero_years for each in measures):
        return "MPE and MAPE leave out the years with no fish."
    return ""
