"""What the forecast would have been in past years."""

from collections.abc import Callable, Iterable
from dataclasses import astuple, dataclass, field, fields
from typing import TYPE_CHECKING, Any

import numpy as np

from runsize.assembly.performance import hindcasts
from runsize.assembly.study import Study, specs_to_run
from runsize.errors import InputError
from runsize.evaluation.hindcaster import Hindcaster
from runsize.evaluation.history import History
from runsize.progress import Progress, Steps
from runsize.schema.method import EDITION, Method
from runsize.schema.performance import Calibration, Hindcasts
from runsize.settings import Settings
from runsize.stock.stock import Stock
from runsize.uncertainty.coverage import calibration
from runsize.uncertainty.distribution import Distribution
from runsize.uncertainty.saved import SAVED_PROBABILITIES

if TYPE_CHECKING:
    import pandas as pd

PROBABILITIES = np.array([0.1, 0.25, 0.5, 0.75, 0.9])


@dataclass(frozen=True)
class BacktestRow:
    file: str
    stock: str
    year: int
    actual: float
    point: float
    p10: float
    p25: float
    p50: float
    p75: float
    p90: float


BACKTEST_COLUMNS = tuple(column.name for column in fields(BacktestRow))


@dataclass(frozen=True)
class Basis:
    """What a group's total needs of one year's forecast."""

    quantiles: list[float]
    hindcasts: Hindcasts
    calibration: Calibration | None
    level: float


@dataclass(frozen=True)
class Backtest:
    rows: list[BacktestRow]
    skipped: dict[int, str]
    """Years that could not have been forecast, and why."""
    bases: dict[int, Basis] = field(default_factory=dict)


@dataclass(frozen=True)
class Skill:
    """Years without fish count in the coverage only."""

    years: int
    mape: float
    mean_absolute_log_error: float
    mean_log_error: float
    inside_50: float
    inside_80: float
    pinball: float
    """The mean over the five quantiles, as a share of the run."""


def backtest(stock: Stock, last: int = 10, **options: Any) -> "pd.DataFrame":
    """The total that `forecast(stock, year=...)` gives for each of the last years with a run."""
    import pandas as pd

    rows = run_backtest(stock, last, Settings.checked(**options)).rows
    return pd.DataFrame(map(astuple, rows), columns=list(BACKTEST_COLUMNS))


def run_backtest(
    stock: Stock,
    last: int,
    settings: Settings,
    progress: Progress | None = None,
    method: Callable[[int], Method] | None = None,
    for_totals: bool = False,
) -> Backtest:
    """`method` gives another method to try, from the length of the cycle.

    `for_totals` keeps each year's `Basis` too.
    """
    if last < 1:
        raise InputError(f"The number of years to backtest must be at least 1, not {last}.")
    specs_to_run(settings)
    # The analyst's figure is for one year. A figure without a year is for the year being forecast.
    own = tuple(o for o in settings.overrides if o.model or o.year)
    settings = settings.model_copy(update={"overrides": own})
    edition = method(1).edition if method else EDITION
    hindcaster = Hindcaster.of(stock, settings.in_force(0), edition)
    history = History(hindcaster.past(settings.year or stock.year))
    runs = zip(history.years.tolist(), history.actual[:, -1].tolist(), strict=True)
    known = [(year, run) for year, run in runs if np.isfinite(run)][-last:]
    rows, bases, refusals, step = [], {}, {}, Steps(progress, len(known))
    # The latest year goes first, because its hindcasts serve all the others.
    for year, run in reversed(known):
        step(f"Backtesting {stock.name}")
        tried = method(hindcaster.past(year).cycle or 1) if method else None
        try:
            with np.errstate(all="ignore"):
                study = Study.of(hindcaster, year, settings.in_force(year), method=tried)
                total = study.intervals.of_total(study.final, study.contest.now)
                point, ends = float(study.final.points[-1, -1]), total.quantiles(PROBABILITIES)
                if for_totals:
                    bases[year] = _basis(study, total)
        except InputError as refusal:
            refusals[year] = refusal
        else:
            rows.append(
                BacktestRow(stock.source.file, stock.name, year, run, point, *ends.tolist())
            )
    if not rows:
        none = InputError("No past year has a known total to test on.", file=stock.source.file)
        raise next(iter(refusals.values()), none)
    skipped = {year: str(why.problems[0]) for year, why in refusals.items()}
    return Backtest(rows[::-1], skipped, bases)


def _basis(study: Study, total: Distribution) -> Basis:
    return Basis(
        total.quantiles(SAVED_PROBABILITIES).tolist(),
        hindcasts(study.final, -1),
        calibration(study.final, study.intervals),
        study.contest.settings.level,
    )


def skill(rows: Iterable[BacktestRow]) -> Skill:
    table = np.array([astuple(row)[3:] for row in rows], dtype=float)
    run, point, quantiles = table[:, 0], table[:, 1], table[:, 2:]
    fish = run > 0
    over = quantiles[fish] / run[fish, None] - 1
    with np.errstate(all="ignore"):
        logs = np.log(point[fish] / run[fish])
    count = fish.sum() or np.nan
    return Skill(
        years=len(run),
        mape=float(np.abs(point[fish] / run[fish] - 1).sum() / count),
        mean_absolute_log_error=float(np.abs(logs).sum() / count),
        mean_log_error=float(logs.sum() / count),
        inside_50=float(((quantiles[:, 1] <= run) & (run <= quantiles[:, 3])).mean()),
        inside_80=float(((quantiles[:, 0] <= run) & (run <= quantiles[:, 4])).mean()),
        pinball=float((over * ((over > 0) - PROBABILITIES)).mean(axis=1).sum() / count),
    )
