"""Telling stocks apart, and telling which are alike."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

from runsize.reading.cells.header import key_of
from runsize.schema.data import StockData

if TYPE_CHECKING:
    from runsize.stock.stock import Stock


def species_key(species: str) -> str:
    """`Chinook` and `Chinook salmon` are one species, and `Salmon` alone names none."""
    return key_of(species).removesuffix("salmon")


@dataclass(frozen=True)
class Identity:
    name: str
    species: str
    measure: str
    year: int
    file: str

    @classmethod
    def of(cls, stock: "Stock | StockData") -> Self:
        return cls(stock.name, stock.species, stock.measure, stock.year, stock.source.file)

    @property
    def species_key(self) -> str:
        return species_key(self.species)

    @property
    def quantity(self) -> tuple[str, int]:
        """Equal for forecasts that can be added. A unit in brackets is part of the measure."""
        return key_of(self.measure).removesuffix("s"), self.year

    @property
    def key(self) -> tuple[str, str, str, int]:
        """Equal for two forecasts of the same thing."""
        words = "".join(letter for letter in self.name.casefold() if letter.isalnum())
        return words or self.name, self.species_key, *self.quantity


_DETAILS: tuple[Callable[[Identity], str], ...] = (
    lambda stock: stock.species,
    lambda stock: stock.measure,
    lambda stock: str(stock.year),
    lambda stock: stock.file,
)


def labels(stocks: Sequence[Identity]) -> list[str]:
    """Each stock's name, with whatever sets it apart from others of that name."""
    namesakes = defaultdict(list)
    for stock in stocks:
        namesakes[stock.name.casefold()].append(stock)
    plain = [_label(stock, namesakes[stock.name.casefold()]) for stock in stocks]
    counts, seen = Counter(plain), Counter[str]()
    numbered = []
    for label in plain:
        seen[label] += 1
        numbered.append(f"{label} ({seen[label]})" if counts[label] > 1 else label)
    return numbered


def _label(stock: Identity, namesakes: list[Identity]) -> str:
    details = []
    for detail in _DETAILS:
        alike = [other for other in namesakes if detail(other) == detail(stock)]
        if len(alike) < len(namesakes) and detail(stock):
            details.append(detail(stock))
        namesakes = alike
    return f"{stock.name} ({', '.join(details)})" if details else stock.name
