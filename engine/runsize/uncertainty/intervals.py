"""The distribution that each interval method gives to a model, or to a blend of models."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from runsize.arrays import Floats
from runsize.evaluation.contest import Contest
from runsize.evaluation.selection import Choice, one_model
from runsize.facts.kinds.forecast_notes import FAILED_DRAWS, INTERVAL_METHODS, NO_DRAWS
from runsize.models.base import Fit, Unsuitable
from runsize.stock.notes import Note
from runsize.uncertainty.bootstrap import resampler
from runsize.uncertainty.calibrated import calibrated, calibrated_jointly, retrospective
from runsize.uncertainty.distribution import Distribution, LogT, Sample
from runsize.uncertainty.following import ErrorRecord, Shift, following

PAST_DRAWS = 400
PAST_RESELECTIONS = 100
FEWEST_DRAWS = 20
LINE_YEARS = 20


@dataclass(frozen=True)
class Spread:
    """One year's distributions, by column. None where there is no forecast."""

    columns: list[Distribution | None]
    failed_draws: int = 0
    notes: tuple[Note, ...] = ()

    def at(self, column: int) -> Distribution:
        distribution = self.columns[column]
        assert distribution is not None
        return distribution


@dataclass
class Intervals:
    contest: Contest
    _draws: dict[tuple[int, int, int], Floats] = field(default_factory=dict)
    _of_models: dict[int, Spread] = field(default_factory=dict)

    @cached_property
    def alone(self) -> list[Choice]:
        """Each model as a choice of its own."""
        return [one_model(self.contest, model) for model in range(len(self.contest.tracks))]

    def of(self, choice: Choice, row: int) -> Spread:
        """From what was known before the year in that row."""
        settings = self.contest.settings
        if self.from_draws(choice, row):
            return self._drawn(choice, row)
        forecast, actual = self._record(choice, row)
        margins = [
            self._calibrated(choice, row, column) if is_made else None
            for column, is_made in enumerate(np.isfinite(forecast[-1]))
        ]
        columns = calibrated_jointly(margins, forecast, actual, self._rng(row), self._count(row))
        if settings.interval == "retrospective":
            for column in np.flatnonzero(np.isfinite(forecast[-1])).tolist():
                columns[column] = self._retrospective(choice, row, column)
        return Spread(columns)

    def of_model(self, model: int) -> Spread:
        """One model's own, for the real forecast."""
        if model not in self._of_models:
            self._of_models[model] = self.of(self.alone[model], self.contest.now)
        return self._of_models[model]

    def of_total(self, choice: Choice, row: int) -> Distribution:
        """The last column of `of`, without the cost of the others."""
        if self.from_draws(choice, row):
            return self._drawn(choice, row).at(-1)
        if self.contest.settings.interval == "retrospective":
            return self._retrospective(choice, row, -1)
        return self._calibrated(choice, row, -1)

    def width(self, model: int, row: int, column: int) -> float:
        """For breaking ties. Past years make do with the calibrated interval, which is quick."""
        if row == self.contest.now:
            own = self.of_model(model).at(column)
        else:
            own = self._calibrated(self.alone[model], row, column)
        lower, upper = own.central(self.contest.settings.level)
        return upper - lower

    def error_years(self, choice: Choice) -> int:
        known = choice.tested
        if self.contest.settings.interval == "retrospective":
            known = known & self.contest.windows.counted[:, -1]
        return int(known.sum())

    def _record(self, choice: Choice, row: int) -> tuple[Floats, Floats]:
        actual = self.contest.history.actual[: row + 1].copy()
        actual[row] = np.nan
        return choice.points[: row + 1], actual

    def shift(self, choice: Choice) -> Shift:
        """In the latest errors of the total."""
        return Shift.of(self._errors(choice, self.contest.now, -1).errors)

    def _errors(self, choice: Choice, row: int, column: int) -> ErrorRecord:
        return ErrorRecord.of(*self._record(choice, row), column, self.contest.cycles[: row + 1])

    def _doubt(self, choice: Choice, row: int) -> tuple[float, float]:
        """Past errors say too little of a forecast above all past runs, or one without an input."""
        runs = self.contest.history.actual[:row, -1]
        beyond = np.log(choice.points[row, -1] / np.fmax.reduce(runs, initial=0))
        line = runs[row % (step := self.contest.cycles[row]) :: step]
        lacks = row == self.contest.now and self.contest.lacks_an_input and (line > 0).sum() > 2
        spread = float(np.log(line[line > 0][-LINE_YEARS:]).std()) if lacks else 0.0
        return math.hypot(spread, beyond if 0 < beyond < np.inf else 0), spread

    def _calibrated(self, choice: Choice, row: int, column: int) -> LogT:
        forecast, actual = self._record(choice, row)
        is_total = column in (-1, forecast.shape[1] - 1)
        if self.contest.method.edition == 1:
            return calibrated(forecast[:, column], actual[:, column], is_total)
        record = self._errors(choice, row, column)
        return following(float(forecast[-1, column]), record, is_total, self._doubt(choice, row))

    def _retrospective(self, choice: Choice, row: int, column: int) -> Distribution:
        """Two errors are needed for a standard deviation; until then it is calibrated."""
        forecast, actual = self._record(choice, row)
        counted = np.where(self.contest.windows.counted[: row + 1], actual, np.nan)
        own = retrospective(forecast[:, column], counted[:, column])
        return own or self._calibrated(choice, row, column)

    def from_draws(self, choice: Choice, row: int) -> bool:
        """Whether the models give the distribution, and not their past errors."""
        method = self.contest.settings.interval
        if method != "calibrated":
            return method != "retrospective"
        used = np.flatnonzero(choice.weights[:, row].any(axis=1))
        return len(used) == 1 and self.contest.tracks[used[0]].model.bayesian

    def _rng(self, row: int, *more: int) -> np.random.Generator:
        """Keyed by year and age, so that no draw depends on what else is run, or in what order."""
        year = int(self.contest.history.years[row])
        return np.random.default_rng([self.contest.settings.seed, year, *more])

    def _count(self, row: int) -> int:
        settings = self.contest.settings
        past = PAST_RESELECTIONS if settings.reselect else PAST_DRAWS
        return settings.draws if row == self.contest.now else min(past, settings.draws)

    def _drawn(self, choice: Choice, row: int) -> Spread:
        """The total is the sum of the ages' draws. A draw that failed for any age is dropped."""
        ages = [self._blended(choice, row, column) for column in range(choice.weights.shape[2])]
        columns: list[Distribution | None] = []
        for column, draws in enumerate([*ages, np.sum(ages, axis=0)]):
            good = draws[np.isfinite(draws)]
            if np.isnan(choice.points[row, column]):
                columns.append(None)
            elif len(good) < FEWEST_DRAWS:
                columns.append(self._calibrated(choice, row, column))
            else:
                columns.append(Sample(good))
        made = [draws for draws, column in zip(ages, columns, strict=False) if column]
        failed = int((~np.isfinite(made)).any(axis=0).sum())
        return Spread(columns, failed, self._failure_notes(failed, self._count(row)))

    def _failure_notes(self, failed: int, draws: int) -> tuple[Note, ...]:
        if draws - failed < FEWEST_DRAWS:
            method = INTERVAL_METHODS[self.contest.settings.interval]()
            return (Note.of(NO_DRAWS(method=method), level="warning"),)
        return (Note.of(FAILED_DRAWS(failed=failed, draws=draws)),) if failed else ()

    def _blended(self, choice: Choice, row: int, column: int) -> Floats:
        """The members' quantiles are averaged as their points are, in the heaviest one's order."""
        members = choice.members(row, column)
        if not members:
            return np.full(self._count(row), np.nan)
        leader = self._model_draws(members[0][0], row, column)
        factor = 1 if choice.factors is None else choice.factors[row, column]
        if row == self.contest.now and column in choice.given:
            modelled = choice.modelled[row, column]
            factor *= choice.given[column] / modelled if modelled else np.nan
        if len(members) == 1:
            return leader * factor
        floor = self.contest.log_floors[row, column]
        good = np.isfinite(leader)
        grid = np.linspace(0, 1, good.sum())
        logs, weights = [], []
        for model, weight in members:
            draws = self._model_draws(model, row, column)
            if len(draws := draws[np.isfinite(draws)]) >= FEWEST_DRAWS:
                logs.append(np.log(Sample(draws).quantiles(grid) + floor))
                weights.append(weight)
        blended = leader.copy()
        if logs:
            order = np.flatnonzero(good)[np.argsort(leader[good], kind="stable")]
            blended[order] = np.maximum(np.exp(np.average(logs, 0, weights)) - floor, 0)
        return blended * factor

    def _model_draws(self, model: int, row: int, column: int) -> Floats:
        track = self.contest.tracks[model]
        fit = track.fits.get((row, column))
        if fit is None:
            return np.full(self._count(row), track.ages[row, column])
        key = (id(fit), row, column)
        if key not in self._draws:
            self._draws[key] = np.maximum(self._fit_draws(fit, row, column), 0)
        return self._draws[key]

    def _fit_draws(self, fit: Fit, row: int, column: int) -> Floats:
        settings, count = self.contest.settings, self._count(row)
        rng = self._rng(row, column + 1)
        try:
            if settings.interval in ("meboot", "stlboot"):
                return fit.bootstrap(resampler(settings.interval, rng, count, settings.reselect))
            return fit.predict(rng, count)
        except (Unsuitable, np.linalg.LinAlgError):
            return np.full(count, np.nan)
