"""The input data as a result holds it."""

from runsize.facts.wording import message
from runsize.record import Record, Values
from runsize.stock.age import TOTAL
from runsize.stock.source import Source

DEFAULT_SPECIES = message("Salmon")
DEFAULT_MEASURE = message("Return")
"""For a file that does not say. These are our words, so a report translates them."""


def counts_spawners(measure: str) -> bool:
    """Whether a measure is of the fish that are left after the harvest."""
    return any(word in measure.casefold() for word in ("escape", "spawn", "échapp", "géniteur"))


class AgeData(Record):
    """One age's columns. Each has a value for every one of the stock's `years`."""

    label: str
    counts: Values
    covariates: dict[str, Values]
    predictors: dict[str, Values]
    share: float
    """Its part of all the fish counted."""
    rare: bool
    """So small a part that reports give it no panels or tables of its own."""
    excluded: bool
    """Used by the models, but not forecast and not part of the total."""


class StockData(Record):
    """The stock as it stood before the forecast year, with that year's predictors."""

    name: str
    species: str
    measure: str
    year: int
    source: Source
    years: tuple[int, ...]
    """Every return year up to the forecast year, whose counts are all unknown."""
    ages: tuple[AgeData, ...]
    """Youngest first. A stock without ages has one, labelled `Total`."""
    total: Values
    """Unknown in a year when an age that matters is unknown."""
    companions: tuple["StockData", ...] = ()
    """Other stocks of its file or region, kept if a model fitted them jointly with this one."""
    whole: "StockData | None" = None
    """The record from its start, kept only if `first-year` cut years off it."""

    @property
    def counts_spawners(self) -> bool:
        return counts_spawners(self.measure)

    @property
    def has_ages(self) -> bool:
        return self.ages[0].label != TOTAL
