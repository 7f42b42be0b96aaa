"""The Result: everything that a report needs, and nothing that it must work out."""

import datetime
from os import PathLike
from typing import TYPE_CHECKING, Literal

from runsize.record import Record
from runsize.schema.data import StockData
from runsize.schema.forecast import Final, ModelResult, Selection
from runsize.schema.judgement import Judgement, Unjudged
from runsize.schema.management import Advice, GoalView, OfficialRecord
from runsize.schema.method import Cycle, Method
from runsize.schema.presentation import Presentation
from runsize.schema.publication import Publication
from runsize.settings import Settings
from runsize.stock.notes import Note

if TYPE_CHECKING:
    import pandas as pd

SCHEMA_VERSION = 2


class Result(Record):
    """One stock's forecast for one year, with the data and settings that made it."""

    schema_version: Literal[1, 2] = 2
    date: datetime.date
    """The date that the reports bear."""
    versions: dict[str, str]
    """Of the software that computed it."""
    settings: Settings
    method: Method
    min_years: int
    """The years of data before the first hindcast, as applied."""
    stock: StockData
    notes: tuple[Note, ...]
    final: Final
    models: tuple[ModelResult, ...]
    """Those that forecast at least one age, in the order asked for."""
    selections: tuple[Selection, ...] = ()
    """Empty where only one model was run."""
    cycle: Cycle | None = None
    goal: GoalView | None = None
    advice: Advice | None = None
    """Present where there is a goal range, a harvest rule, an interception or a risk."""
    official: OfficialRecord | None = None
    judgements: tuple[Judgement, ...] = ()
    unjudged: Unjudged | None = None
    """Without any of the judgements, where there are several."""
    presentation: Presentation = Presentation()
    publication: Publication | None = None

    @property
    def name(self) -> str:
        return self.stock.name

    @property
    def year(self) -> int:
        return self.stock.year

    def model(self, spec: str) -> ModelResult:
        """The model whose SPEC was typed so. Raises KeyError if it did not run."""
        return {model.spec: model for model in self.models}[spec]

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the result as one JSON file, whole or not at all."""
        from runsize.result.storage import save_result

        save_result(self, path)

    def table(self, name: str) -> "pd.DataFrame":
        """A tidy, unrounded table, such as forecasts, hindcasts, measures, weights or drivers."""
        import pandas as pd

        from runsize.result.tidy import tidy_table

        table = tidy_table(self, name)
        return pd.DataFrame(table.rows, columns=list(table.columns))
