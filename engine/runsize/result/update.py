"""An in-season update's result: the counts, the preseason forecast, and what they give."""

import datetime
from os import PathLike
from typing import Literal

from runsize.record import Record
from runsize.schema.in_season import (
    DailyData,
    DateRecord,
    GivenPreseason,
    Pace,
    PastRun,
    Span,
    Today,
    Track,
    UpdateSettings,
)
from runsize.schema.management import Advice
from runsize.schema.method import Method
from runsize.schema.presentation import Presentation
from runsize.stock.notes import Note
from runsize.stock.season import Season

UPDATE_EDITION = 1
"""Of the way in which counts and a preseason forecast are joined."""


class Update(Record):
    """One run's forecast on one day of its season, with the data and settings that made it."""

    schema_version: Literal[2] = 2
    kind: Literal["update"] = "update"
    edition: int = UPDATE_EDITION
    date: datetime.date
    """The date that the report bears."""
    versions: dict[str, str]
    settings: UpdateSettings
    methods: dict[int, Method]
    """Those that forecast the yearly totals where `given` does not, by the length of the cycle."""
    daily: DailyData
    given: GivenPreseason | None
    notes: tuple[Note, ...]
    preseason: Span
    """Of the season's count."""
    today: Today
    whole_run: Span | None
    """In the measure of `given`, where the counts are only a share of that."""
    pace: Pace
    track: Track
    first_day: int
    """The day of the season on which the curves of `recent` begin."""
    recent: tuple[PastRun, ...]
    record: DateRecord | None
    advice: Advice | None
    """For `whole_run` where there is one, and otherwise for the season's count."""
    presentation: Presentation = Presentation()

    @property
    def name(self) -> str:
        return self.daily.name

    @property
    def season(self) -> Season:
        return Season.parse(self.daily.season)

    @property
    def year(self) -> int:
        return self.daily.first_year + len(self.daily.counts) - 1

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the result as one JSON file, whole or not at all."""
        from runsize.result.storage import save_result

        save_result(self, path)
