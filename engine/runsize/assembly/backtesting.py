"""What the forecast would have been in past years."""

from collections.abc import Callable, Iterable
from dataclasses import astuple, dataclass, fields
from typing import TYPE_CHECKING, Any

import numpy as np

from runsize.assembly.study import Study, specs_to_run
from runsize.errors import InputError
from runsize.evaluation.hindcaster import Hindcaster
from runsize.evaluation.history import History
from runsize.progress import Progress, Steps
from runsize.schema.method import EDITION, Method
from runsize.settings import Settings
from runsize.stock.stock import Stock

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


BACKTEST_COLUMNS = tuple(field.name for field in fields(BacktestRow))


@dataclass(frozen=True)
class Backtest:
    rows: list[BacktestRow]
    skipped: dict[int, str]
    """Years that could not have been forecast, and why."""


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
) -> Backtest:
    """`method` gives another method to try, from the length of the cycle."""
    if last < 1:
        raise InputError(f"The number of years to backtest must be at least 1, not {last}.")
    specs_to_run(settings)
    hindcaster = Hindcaster.of(stock, settings, method(1).edition if method else EDITION)
    history = History(hindcaster.past(settings.year or stock.year))
    runs = zip(history.years.tolist(), history.actual[:, -1].tolist(), strict=True)
    known = [(year, run) for year, run in runs if np.isfinite(run)][-last:]
    rows, refusals, step = [], {}, Steps(progress, len(known))
    # The latest year goes first, because its hindcasts serve all the others.
    for year, run in reversed(known):
        step(f"Backtesting {stock.name}")
        try:
            rows.append(
                BacktestRow(
                    stock.source.file,
                    stock.name,
                    year,
                    run,
                    *_total(
                        hindcaster,
                        year,
                        settings,
                        method and method(hindcaster.past(year).cycle or 1),
                    ),
                )
            )
        except InputError as refusal:
            refusals[year] = refusal
    if not rows:
        none = InputError("No past year has a known total to test on.", file=stock.source.file)
        raise next(iter(refusals.values()), none)
    return Backtest(rows[::-1], {year: str(why.problems[0]) for year, why in refusals.items()})


def _total(
    hindcaster: Hindcaster, year: int, settings: Settings, method: Method | None
) -> list[float]:
    with np.errstate(all="ignore"):
        study = Study.of(hindcaster, year, settings, method=method)
        total = study.intervals.of_total(study.final, study.contest.now)
        return [float(study.final.points[-1, -1]), *total.quantiles(PROBABILITIES).tolist()]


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
