"""How numbers are written in tables, figures and prose. An unknown one is always a dash."""

import math
from collections.abc import Callable
from functools import partial

from runsize.facts.wording import Wording
from runsize.schema.data import StockData

UNKNOWN = "–"
MINUS = "−"
MILLION = 1_000_000
WHOLE_FROM = 100
"""Counts of this size and more need no decimals."""

Format = Callable[[float | None], str]


class NumberFormats(Wording):
    """The part of a Language that writes numbers."""

    def decimal(self, value: float | None, places: int = 2) -> str:
        """`1,234.57`, with a true minus sign, and none on a number that rounds to zero."""
        return self.numerals(_digits(value, places))

    def fish(self, value: float | None, like: float | None = None) -> str:
        """Whole fish from 100 up, and three figures below, where counts may be in millions.

        With `like`, the decimals are those that `like` would get, so that a column lines up.
        """
        if like is not None:
            return self.decimal(value, _places(like, 3))
        text = _digits(value, _places(value or 0, 3))
        return self.numerals(text.rstrip("0").rstrip(".") if "." in text else text)

    def fish_format(self, stock: StockData) -> Format:
        """One format for all of a stock's numbers: whole fish, unless they are small fractions.

        Those are in thousands or millions, and get a fourth figure so that the lesser ages show.
        """
        totals = [total for total in stock.total if total]
        typical = sorted(totals)[len(totals) // 2] if totals else WHOLE_FROM
        counts = (count for age in stock.ages for count in age.counts if count is not None)
        if typical >= WHOLE_FROM or all(float(count).is_integer() for count in counts):
            return partial(self.fish, like=WHOLE_FROM)
        return partial(self.fish, like=typical / 10)

    def percent(self, proportion: float | None, places: int = 0) -> str:
        """`0.318` as `32%`. A half rounds up as it does in Excel, so 1 in 8 is `13%`."""
        text = self.decimal(None if proportion is None else (100 + 1e-12) * proportion, places)
        return text if text == UNKNOWN else self.with_percent_sign(text)

    def level(self, percentage: float) -> str:
        """`80` as `80%`."""
        return self.with_percent_sign(self.figures(percentage))

    def chance(self, probability: float | None) -> str:
        """A percentage that never claims certainty: `<1%`, `37%`, `>99%`."""
        if probability is not None and probability < 0.005:
            return f"<{self.percent(0.01)}"
        if probability is not None and probability >= 0.995:
            return f">{self.percent(0.99)}"
        return self.percent(probability)

    def share(self, part: float | None) -> str:
        """Like a chance, except that a part can be exactly none or all."""
        return self.percent(part) if part in (0, 1) else self.chance(part)

    def significant(self, value: float | None, figures: int = 3) -> str:
        """For coefficients, whose size is anything: `0.00412`, `1.37`, `12,480`, `4.12e−07`."""
        if value and math.isfinite(value) and not 1e-4 <= abs(value) < 1e12:
            return self.numerals(f"{value:.{figures - 1}e}".replace("-", MINUS))
        return self.decimal(value, _places(value or 0, figures))

    def p_value(self, p: float | None) -> str:
        """`0.43`, `0.012` or `<0.001`. One just under 0.05 is never rounded up to it."""
        if p is None or p >= 0.1:
            return self.decimal(p)
        if p < 0.001:
            return f"<{self.decimal(0.001, 3)}"
        return self.decimal(min(p, 0.049) if p < 0.05 else p, 3)

    def p_equals(self, p: float) -> str:
        """`= 0.012` or `< 0.001`, to follow "p". No line breaks inside it."""
        text = self.p_value(p)
        return f"{'<' if '<' in text else '='}\N{NO-BREAK SPACE}{text.removeprefix('<')}"

    def signed(self, text: str) -> str:
        """Puts a plus sign on a formatted number above zero."""
        above_zero = text[0].isdigit() and any(digit in text for digit in "123456789")
        return f"+{text}" if above_zero else text


def _digits(value: float | None, places: int) -> str:
    if value is None or not math.isfinite(value):
        return UNKNOWN
    return f"{value:z,.{places}f}".replace("-", MINUS)


def _places(size: float, figures: int) -> int:
    """The decimals that show a number of this size to so many figures."""
    if not size or not math.isfinite(size):
        return 0
    return max(0, figures - 1 - math.floor(math.log10(abs(size))))
