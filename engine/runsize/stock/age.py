"""Age classes, and which is whose younger sibling."""

from dataclasses import dataclass
from functools import cached_property

from runsize.facts.wording import TOTAL as TOTAL


@dataclass(frozen=True)
class Age:
    """A total age (`4`), a European age (`1.2`), or `Total` for a stock without ages.

    European `1.2` is one winter in fresh water and two at sea: total age 4.
    """

    label: str

    @cached_property
    def winters(self) -> tuple[int, int] | None:
        """Winters in fresh water and at sea, for a European age."""
        fresh, dot, ocean = self.label.partition(".")
        return (int(fresh), int(ocean)) if dot else None

    @cached_property
    def years(self) -> int | None:
        """Return year minus brood year."""
        if self.winters:
            return sum(self.winters) + 1
        return None if self.label == TOTAL else int(self.label)

    @cached_property
    def younger(self) -> "Age | None":
        """The fish of the same brood and freshwater history that returned a year earlier."""
        if self.winters:
            fresh, ocean = self.winters
            return Age(f"{fresh}.{ocean - 1}") if ocean else None
        return Age(str(self.years - 1)) if self.years else None

    @property
    def sort_key(self) -> tuple[int, str]:
        return self.years or 0, self.label

    def __str__(self) -> str:
        return "the total" if self.label == TOTAL else f"age {self.label}"
