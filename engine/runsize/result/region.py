"""A region's result: the totals of its groups, and every stock that they came from."""

import datetime
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal

from pydantic import Field, SerializerFunctionWrapHandler, field_serializer

from runsize.record import Record
from runsize.result.result import Result
from runsize.schema.management import Advice
from runsize.schema.presentation import Presentation
from runsize.schema.publication import Publication
from runsize.schema.region import (
    Failure,
    Group,
    GroupPath,
    GroupSettings,
    Outlook,
    OutsideForecast,
)

if TYPE_CHECKING:
    import pandas as pd

REGION_EDITION = 2
"""Of the way in which stocks are joined. Release 1's briefings have edition 1."""


class Brood(Record):
    """The brood that gives the largest part of a stock's forecast."""

    year: int
    spawners: float
    column: str
    """The predictor that counts them."""


class RegionStock(Record):
    name: str
    """Made unique in the region."""
    group: GroupPath
    species: str
    measure: str
    year: int
    level: float
    total: Outlook
    by_age: dict[str, float]
    """The point forecasts, under the region's labels for the ages."""
    brood: Brood | None = None
    advice: Advice | None = None
    """Under its own plan, with any interception of its groups."""
    result: Result | None = None
    """With its data and settings, but without its curves or the separate models' forecasts."""
    outside: OutsideForecast | None = None
    """In place of `result`."""

    @field_serializer("result", mode="wrap")
    def _as_first_saved(self, result: Result | None, usual: SerializerFunctionWrapHandler) -> Any:
        """A field that release 1 never had must not look like one that it computed."""
        if result and result.schema_version == 1:
            return result.model_dump(exclude_unset=True)
        return usual(result)


class RegionResult(Record):
    """Many stocks' forecasts for one meeting, and their totals at every level."""

    schema_version: Literal[2] = 2
    kind: Literal["region"] = "region"
    edition: int = Field(default=REGION_EDITION, ge=1)
    title: str | None = None
    date: datetime.date
    versions: dict[str, str]
    stocks: tuple[RegionStock, ...]
    group_settings: tuple[GroupSettings, ...] = ()
    groups: tuple[Group, ...]
    """Each before those within it."""
    failures: tuple[Failure, ...] = ()
    presentation: Presentation = Presentation()
    publication: Publication | None = None

    @property
    def name(self) -> str:
        """That of its widest group if it has just one, and otherwise its title."""
        widest = [group.name for group in self.groups if len(group.path) == 1]
        return widest[0] if len(widest) == 1 else self.title or "Region"

    @property
    def year(self) -> int:
        return max(stock.year for stock in self.stocks)

    def stock(self, name: str) -> RegionStock:
        """Raises KeyError if there is no such stock."""
        return {stock.name: stock for stock in self.stocks}[name]

    def group(self, name: str) -> Group:
        """Raises KeyError if there is no such group."""
        return {group.name: group for group in self.groups}[name]

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the result as one JSON file, whole or not at all."""
        from runsize.result.storage import save_result

        save_result(self, path)

    def table(self, name: str) -> "pd.DataFrame":
        """A tidy, unrounded table: totals, advice, decisions or total-hindcasts."""
        import pandas as pd

        from runsize.result.region_tidy import region_table

        table = region_table(self, name)
        return pd.DataFrame(table.rows, columns=list(table.columns))
