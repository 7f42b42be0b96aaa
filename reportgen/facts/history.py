"""The past runs that a forecast is set beside, and the inputs that came with them."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import fmean
from typing import Self

from runsize.facts.wording import TOTAL
from runsize.result.result import Result
from runsize.schema.data import StockData

RECENT_YEARS = 10
FEW_INPUTS = 4
MOST_INPUTS = 8


@dataclass(frozen=True)
class Run:
    year: int
    size: float


@dataclass(frozen=True)
class History:
    runs: tuple[Run, ...]
    """The known totals, oldest first. There may be none."""
    counted_years: tuple[int, ...]
    """The years in which any age was counted."""

    @classmethod
    def of(cls, stock: StockData) -> Self:
        totals = zip(stock.years, stock.total, strict=True)
        counts = zip(stock.years, *(age.counts for age in stock.ages), strict=True)
        return cls(
            tuple(Run(year, size) for year, size in totals if size is not None),
            tuple(year for year, *row in counts if any(count is not None for count in row)),
        )

    @classmethod
    def of_line(cls, result: Result) -> Self | None:
        """Only the years of the forecast's own cycle line, if the stock has a cycle."""
        if not result.cycle:
            return None
        whole, year, length = cls.of(result.stock), result.stock.year, result.cycle.length
        runs = tuple(run for run in whole.runs if (year - run.year) % length == 0)
        return cls(runs, tuple(run.year for run in runs)) if runs else None

    @property
    def recent(self) -> tuple[Run, ...]:
        return self.runs[-RECENT_YEARS:]

    @property
    def recent_mean(self) -> float:
        return fmean(run.size for run in self.recent)

    @property
    def mean(self) -> float:
        return fmean(run.size for run in self.runs)

    @property
    def smallest(self) -> Run:
        return min(self.runs, key=lambda run: run.size)

    @property
    def largest(self) -> Run:
        return max(self.runs, key=lambda run: run.size)

    def above(self, size: float) -> int:
        return sum(run.size > size for run in self.runs)

    def below(self, size: float) -> int:
        return sum(run.size < size for run in self.runs)


@dataclass(frozen=True)
class Inputs:
    """The names of the file's covariates or predictors."""

    held: tuple[str, ...]
    used: tuple[str, ...]
    """Those that one of this year's fitted equations names."""

    @property
    def shown(self) -> tuple[str, ...]:
        """Those to plot: all of a few, and of many, the first that are used."""
        return self.held if len(self.held) <= FEW_INPUTS else self.used[:MOST_INPUTS]

    @classmethod
    def covariates(cls, result: Result) -> Self:
        return cls._of([name for age in result.stock.ages for name in age.covariates], result)

    @classmethod
    def predictors(cls, result: Result) -> Self:
        return cls._of([name for age in result.stock.ages for name in age.predictors], result)

    @classmethod
    def _of(cls, names: list[str], result: Result) -> Self:
        used = {name for model in result.models for each in model.forecasts for name in each.inputs}
        held = tuple(dict.fromkeys(names))
        return cls(held, tuple(name for name in held if name in used))


def left_out(result: Result, age: str) -> dict[int, float]:
    """By year: the fish of an age, or of the total, that were kept out of the fitting."""
    stock, fish = result.stock, defaultdict[int, float](float)
    for one in stock.ages:
        if one.label == age or (age == TOTAL and not one.excluded):
            for year, count in zip(stock.years, one.counts, strict=True):
                if count is not None and any(
                    left.covers(year, one.label) for left in result.settings.leave_out
                ):
                    fish[year] += count
    return dict(fish)
