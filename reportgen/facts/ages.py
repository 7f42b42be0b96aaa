"""Which ages the reports show on their own."""

from dataclasses import dataclass
from typing import Self

from runsize.schema.data import StockData
from runsize.stock.age import TOTAL


@dataclass(frozen=True)
class AgeGroups:
    """Labels, youngest first. All are empty for a stock without ages."""

    main: tuple[str, ...]
    rare: tuple[str, ...]
    """Forecast and counted in the total, but shown together as "other ages"."""
    excluded: tuple[str, ...]

    @classmethod
    def of(cls, stock: StockData) -> Self:
        ages = stock.ages if stock.has_ages else ()
        return cls(
            main=tuple(age.label for age in ages if not age.rare and not age.excluded),
            rare=tuple(age.label for age in ages if age.rare and not age.excluded),
            excluded=tuple(age.label for age in ages if age.excluded),
        )

    @property
    def several(self) -> bool:
        """Whether the total is a sum, and so differs from each of its ages."""
        return len(self.main) + len(self.rare) > 1

    @property
    def modelled(self) -> tuple[str, ...]:
        """The series that models are fitted to and that reports follow."""
        return self.main or (TOTAL,)

    @property
    def shown(self) -> tuple[str, ...]:
        """The main ages and then their total, unless that would repeat a lone age."""
        return (*self.main, TOTAL) if self.several else self.modelled
