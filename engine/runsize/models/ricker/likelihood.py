"""A spawner-recruit curve by maximum likelihood, which is least squares on logs."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import scipy

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Fact
from runsize.facts.kinds.forms import ON_OWN_LINE
from runsize.facts.wording import message
from runsize.models.base import Fit, Fits, Push, Resampler, Unsuitable
from runsize.models.regression.design import ONE, Covariate, Design, Siblings
from runsize.models.regression.effects import effects
from runsize.models.regression.equations import inverse, variance_at
from runsize.models.regression.family import Errors
from runsize.models.regression.influence import influence, variance_inflation
from runsize.models.residuals import fit_detail
from runsize.models.ricker.recruits import Recruits
from runsize.models.ricker.shapes import RICKER
from runsize.models.scale import Scale
from runsize.record import finite
from runsize.schema.fit import Coefficient, Effect, FitDetail
from runsize.schema.forecast import Statistic
from runsize.stock.notes import Note


def fits(data: Recruits, statistic: Statistic = "mean", cycle: int = 1) -> Fits:
    """With a `cycle`, each age gets the curve of its own brood's line."""
    whole = RickerCurve(data, statistic)

    def fit(column: int) -> Fit | Unsuitable:
        try:
            own = RickerCurve(data.on_line_of(column, cycle), statistic) if cycle > 1 else whole
        except Unsuitable as refusal:
            return refusal.with_traceback(None)
        return data.refusal(column) or RickerFit(own, column, cycle > 1)

    return dict(zip(data.broods.past.targets, map(fit, data.broods.targets), strict=True))


@dataclass(frozen=True, eq=False)
class RickerCurve:
    data: Recruits
    statistic: Statistic = "mean"

    @property
    def correction(self) -> float:
        """What raises a forecast in logs from the median to the mean."""
        return self.mse / 2 if self.statistic == "mean" else 0

    @cached_property
    def inverse(self) -> Floats:
        """(X'X)⁻¹"""
        design = self.data.design[self.data.rows]
        return inverse(design.T @ design)

    @cached_property
    def estimates(self) -> Floats:
        return self.inverse @ self.data.design[self.data.rows].T @ self.data.productivity

    @cached_property
    def residuals(self) -> Floats:
        return self.data.productivity - self.data.design[self.data.rows] @ self.estimates

    @property
    def freedom(self) -> int:
        return len(self.residuals) - len(self.estimates)

    @property
    def mse(self) -> float:
        return float(np.mean(self.residuals**2))

    @property
    def variance(self) -> float:
        return float(np.sum(self.residuals**2)) / self.freedom

    @cached_property
    def errors(self) -> Errors:
        return Errors(np.ones(len(self.residuals)), self.residuals, self.residuals, self.freedom)

    @cached_property
    def expected(self) -> Floats:
        """The expected return of every brood, at each age."""
        data = self.data
        productivity = data.design @ self.estimates + self.correction
        return np.outer(data.recruits(productivity, np.arange(len(productivity))), data.shares)


@dataclass
class RickerFit(Fit):
    curve: RickerCurve
    column: int
    on_line: bool = False

    def __post_init__(self) -> None:
        self.row = int(self.curve.data.broods.due[self.column])
        self.point = float(self.curve.expected[self.row, self.column])

    @property
    def statistic(self) -> Statistic:
        return self.curve.statistic

    def describe(self) -> Fact:
        form = self.curve.data.shape.form(terms=self.curve.data.inputs)
        return ON_OWN_LINE(form=form) if self.on_line else form

    def detail(self) -> FitDetail:
        """The commonest age shows the regression itself. The others show their own errors."""
        curve, data = self.curve, self.curve.data
        years = data.broods.years[data.rows] + data.broods.lags[self.column]
        observed = data.broods.counts[data.rows, self.column]
        fitted = curve.expected[data.rows, self.column]
        statistics = {
            message("MSE"): curve.mse,
            message("Share of brood"): data.shares[self.column],
        }
        if self.column != data.broods.leading:
            median = fitted * np.exp(-curve.correction)
            scale = Scale.of(np.concatenate([observed, median]))
            own = scale.apply(observed) - scale.apply(median)
            return fit_detail(years, observed, fitted, own, scale.name, statistics)
        design = data.design[data.rows]
        leverage = variance_at(design.T, curve.inverse)
        return fit_detail(
            years,
            np.nan_to_num(observed),
            fitted,
            curve.residuals,
            "log",
            statistics,
            coefficients=self._coefficients(),
            influence=influence(years, design @ curve.estimates, leverage, curve.errors, True)
            if data.shape.slopes
            else None,
            effects=self._effects(years) if data.shape is RICKER else (),
        )

    def _coefficients(self) -> tuple[Coefficient, ...]:
        curve, data = self.curve, self.curve.data
        errors = np.sqrt(curve.variance * np.diag(curve.inverse))
        p_values = 2 * scipy.special.stdtr(
            curve.freedom, -np.abs(curve.estimates) / np.where(errors > 0, errors, np.nan)
        )
        slopes = data.design[data.rows, 1:].T
        several = len(slopes) > 1
        inflation = variance_inflation(slopes, curve.errors.weights) if several else np.empty(0)
        return tuple(
            Coefficient(
                name=name,
                estimate=curve.estimates[i] / data.units[i],
                standard_error=errors[i] / data.units[i],
                p_value=finite(p_values[i]),
                inflation=finite(inflation[i - 1]) if i and several else None,
            )
            for i, name in enumerate((*data.shape.coefficients, *data.names))
        )

    def _effects(self, years: Integers) -> tuple[Effect, ...]:
        curve, data = self.curve, self.curve.data
        rows, past = np.append(data.rows, self.row), data.broods.past
        spawners = Siblings(data.spawner_name, data.spawners[rows], Scale())
        covariates = (Covariate(n, data.broods.value(past.covariates[n])[rows]) for n in data.names)
        design = Design(years, data.totals, True, (spawners,), tuple(covariates))
        terms = np.array([(number, ONE) for number in (ONE, *range(len(design.variables)))])
        units = data.units.copy()
        units[1] *= -1  # The displays take the slope on spawners, which is -b.
        covariance = curve.variance * curve.inverse / np.outer(units, units)
        return effects(design, terms, curve.estimates / units, covariance, curve.errors)

    def predict(self, rng: np.random.Generator, draws: int) -> Floats:
        """The regression's Student-t, times the age's share in one of the recent broods."""
        curve, data = self.curve, self.curve.data
        x = data.design[self.row]
        spread = np.sqrt(curve.variance * (1 + x @ curve.inverse @ x))
        productivity = x @ curve.estimates + spread * rng.standard_t(curve.freedom, draws)
        shares = rng.choice(data.recent_shares[:, self.column], draws)
        return data.recruits(productivity, np.array([self.row])) * shares

    def bootstrap(self, resample: Resampler) -> Floats:
        """Recruits and spawners are resampled. Earlier broods, covariates and shares are held."""
        data = self.curve.data
        rows = np.append(data.rows, self.row)
        recruits, spawners = resample(data.totals), resample(data.spawners[rows])
        design = np.repeat(data.design[None, rows], len(spawners), axis=0)
        with np.errstate(divide="ignore", invalid="ignore"):
            if data.shape.slopes:
                design[:, :, 1] = np.log(spawners) if data.shape.is_power else -spawners / data.unit
            sound = np.isfinite(design).all(axis=(1, 2))
            design[~sound], spawners = 0, data.shape.per(spawners)
            productivity = data.scale.apply(recruits) - np.log(spawners[:, :-1])
            estimates = np.linalg.pinv(design[:, :-1]) @ productivity[:, :, None]
            fitted = (design @ estimates)[:, :, 0]
            mse = np.mean((productivity - fitted[:, :-1]) ** 2, axis=1)
        correction = mse / 2 if self.statistic == "mean" else 0
        brood = spawners[:, -1] * np.exp(fitted[:, -1] + correction) - data.scale.offset
        return np.where(sound, brood, np.nan) * data.shares[self.column]

    def drivers(self, years: Integers) -> list[Push]:
        data, past = self.curve.data, self.curve.data.broods.past
        usual = np.isin(data.broods.years[: self.row] + data.broods.lags[self.column], years)

        def point_with(spawners: Floats, covariates: Floats) -> float:
            changed = replace(data, spawners=spawners, covariates=covariates)
            productivity = changed.design[self.row] @ self.curve.estimates + self.curve.correction
            return float(
                changed.recruits(productivity, np.array(self.row)) * data.shares[self.column]
            )

        def at_spawners(value: float) -> float:
            spawners = data.spawners.copy()
            spawners[self.row] = value
            return point_with(spawners, data.covariates)

        def at_covariate(number: int, raw: Floats, value: float) -> float:
            covariates = data.covariates.copy()
            covariates[self.row, number] += (value - raw[-1]) / raw[data.rows].std(ddof=1)
            return point_with(data.spawners, covariates)

        pushes = [
            Push.of(
                data.spawner_name, data.spawners[: self.row + 1], usual, self.point, at_spawners
            )
        ]
        for number, name in enumerate(data.names):
            raw = data.broods.value(past.covariates[name])[: self.row + 1]
            pushes.append(Push.of(name, raw, usual, self.point, partial(at_covariate, number, raw)))
        return pushes

    def notes(self) -> list[Note]:
        return self.curve.data.notes(self.column)
