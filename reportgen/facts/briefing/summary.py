"""What a briefing says of one stock that was forecast from its data."""

import datetime
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Self

from reportgen.facts.briefing.identity import identity_of
from reportgen.facts.history import History
from reportgen.facts.options import options
from reportgen.facts.record import LastYear
from reportgen.facts.rewording import reworded
from reportgen.language.language import ENGLISH, Language
from runsize.result.identity import Identity
from runsize.result.result import Result
from runsize.result.tidy import TidyTable, tidy_table
from runsize.schema.forecast import Interval
from runsize.schema.management import GoalView
from runsize.settings import BOOTSTRAPS
from runsize.stock.source import Source

TIDY_NAMES = ("forecasts", "measures", "hindcasts")


@dataclass(frozen=True, eq=False)
class Summary:
    label: str
    """Its name, made unique in the briefing."""
    group: str | None
    stock: Identity
    date: datetime.date
    point: float
    interval: Interval
    level: float
    bootstrap: bool
    counts_spawners: bool
    goal: GoalView | None
    mape: float | None
    last_year: LastYear | None
    last_run: float | None
    recent: tuple[float, ...]
    """The last ten known totals at most: of its own cycle line, if it has a cycle."""
    is_cyclic: bool
    excluded: tuple[str, ...]
    has_warnings: bool
    fish: Callable[[float | None], str]
    source: Source
    options: tuple[str, ...]
    versions: tuple[tuple[str, str], ...]
    tidy: Mapping[str, TidyTable]
    """The final forecast's rows, for the workbook."""

    @classmethod
    def of(
        cls,
        result: Result,
        label: str,
        group: str | None,
        language: Language = ENGLISH,
    ) -> Self:
        finals = reworded(result.model_copy(update={"models": ()}), language)
        total, settings = result.final.total, result.settings
        return cls(
            label=label,
            group=group,
            stock=identity_of(finals.stock, language),
            date=result.date,
            point=total.point,
            interval=total.interval,
            level=settings.level,
            bootstrap=settings.interval in BOOTSTRAPS,
            counts_spawners=result.stock.counts_spawners,
            goal=result.goal and result.goal.model_copy(update={"records": ()}),
            mape=total.measures.mape if total.measures else None,
            last_year=LastYear.of(result),
            last_run=result.stock.total[-2] if len(result.stock.total) > 1 else None,
            recent=tuple(
                run.size for run in (History.of_line(result) or History.of(result.stock)).recent
            ),
            is_cyclic=History.of_line(result) is not None,
            excluded=tuple(age.label for age in result.stock.ages if age.excluded),
            has_warnings=any(note.level == "warning" for note in result.notes),
            fish=language.fish_format(result.stock),
            source=result.stock.source,
            options=options(result, language),
            versions=tuple(result.versions.items()),
            tidy={name: _final_rows(finals, name, label) for name in TIDY_NAMES},
        )

    @property
    def recent_mean(self) -> float | None:
        return sum(self.recent) / len(self.recent) if self.recent else None

    @property
    def change(self) -> float | None:
        """From the recent mean to the forecast, as a proportion."""
        return self.point / self.recent_mean - 1 if self.recent_mean else None

    @property
    def p_below(self) -> float | None:
        """The chance of missing the goal, which a bootstrap cannot give."""
        return self.goal.p_below if self.goal and not self.bootstrap else None


def _final_rows(result: Result, name: str, label: str) -> TidyTable:
    """Hindcasts by age are many, and are left to the stock's own workbook."""
    table = tidy_table(result, name)
    age = table.columns.index("age")
    kept = (row for row in table.rows if name != "hindcasts" or row[age] == "Total")
    return replace(table, rows=[(label, *row[1:]) for row in kept])
