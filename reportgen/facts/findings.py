"""What a model's fit to each age shows."""

from dataclasses import dataclass
from statistics import StatisticsError, correlation

from reportgen.facts.ages import AgeGroups
from runsize.record import Numbers
from runsize.result.result import Result
from runsize.schema.fit import Band, Coefficient, FitDetail
from runsize.schema.forecast import ModelResult

SIGNIFICANT = 0.05
HIGH_INFLATION = 5.0
CLOSE_AICC = 2.0
"""Forms within this much of the best have about as much support (Burnham and Anderson 2002)."""


@dataclass(frozen=True)
class Finding:
    """One model's fit to one age."""

    age: str
    description: str
    stand_in: bool
    """Whether another model forecast this age in its place."""
    fit: FitDetail
    inputs: tuple[str, ...]
    """The predictors and covariates that it used."""

    @property
    def correlation(self) -> float | None:
        """Of the fitted counts with the observed. Unknown where either never varies."""
        pair = self.fit.fitted, self.fit.observed
        if any(map(_constant, pair)):
            return None
        try:
            return correlation(*pair)
        except StatisticsError:
            return None

    @property
    def level(self) -> bool:
        """Whether every year has the same fitted count."""
        return _constant(self.fit.fitted)

    @property
    def worst_year(self) -> int | None:
        """The year whose fitted count is furthest from the observed, unless all are exact."""
        rows = zip(self.fit.observed, self.fit.fitted, self.fit.years, strict=True)
        gap, year = max((abs(observed - fitted), year) for observed, fitted, year in rows)
        return year if gap > 1e-9 * max(self.fit.observed) else None

    @property
    def ljung_box(self) -> float | None:
        """The smallest p-value over the lags tested."""
        tested = self.fit.checks.ljung_box if self.fit.checks else ()
        return min((p for p in tested if p is not None), default=None)

    @property
    def correlated(self) -> bool:
        return self.ljung_box is not None and self.ljung_box < SIGNIFICANT

    @property
    def spikes(self) -> bool:
        """Whether any single autocorrelation, or partial one, is beyond its limits."""
        checks = self.fit.checks
        return bool(checks and any(abs(r) > checks.bound for r in checks.acf + checks.pacf))

    @property
    def normality(self) -> float | None:
        return self.fit.checks.normality_p if self.fit.checks else None

    @property
    def not_normal(self) -> bool:
        return self.normality is not None and self.normality < SIGNIFICANT

    @property
    def regression(self) -> bool:
        return bool(self.fit.influence or self.fit.effects or self.fit.intercept)

    @property
    def collinear(self) -> tuple[Coefficient, ...]:
        return tuple(c for c in self.fit.coefficients if (c.inflation or 0) > HIGH_INFLATION)

    @property
    def unclear_effects(self) -> tuple[str, ...]:
        """The terms whose slope is not significant, as the table of estimates would say."""
        return tuple(effect.term for effect in self.fit.effects if not _slopes(effect.line))

    @property
    def drift(self) -> tuple[int, int] | None:
        """The years of the lowest and the highest intercept, if it clearly moved."""
        path = self.fit.intercept
        if not path or _may_be_flat(path):
            return None
        by_height = sorted(zip(path.y, path.x, strict=True))
        return int(by_height[0][1]), int(by_height[-1][1])

    @property
    def searched(self) -> bool:
        """Whether the model chose among several forms."""
        return len(self.fit.candidates) > 1

    @property
    def close_rivals(self) -> int:
        """How many of the other forms listed fit about as well as the chosen one."""
        forms = self.fit.candidates
        return sum(form.aicc - forms[0].aicc < CLOSE_AICC for form in forms[1:])


def _constant(values: Numbers) -> bool:
    return max(values) - min(values) <= 1e-9 * abs(max(values))


def _may_be_flat(band: Band) -> bool:
    return max(band.lower) <= min(band.upper)


def _slopes(band: Band) -> bool:
    """The square of a line's margin is a parabola, led by the square of the slope's margin."""
    ends = 0, len(band.x) // 2, -1
    (x0, x1, x2), (m0, m1, m2) = (
        [band.x[i] for i in ends],
        [(band.upper[i] - band.y[i]) ** 2 for i in ends],
    )
    if not x0 < x1 < x2:
        return not _may_be_flat(band)
    squared_margin = ((m2 - m1) / (x2 - x1) - (m1 - m0) / (x1 - x0)) / (x2 - x0)
    return ((band.y[-1] - band.y[0]) / (x2 - x0)) ** 2 > squared_margin


def findings(result: Result, model: ModelResult) -> tuple[Finding, ...]:
    """For each main age to which the model has a fit."""
    forecasts = (model.at(age) for age in AgeGroups.of(result.stock).modelled)
    return tuple(
        Finding(
            forecast.age,
            forecast.description,
            bool(forecast.stand_in),
            forecast.fit,
            forecast.inputs,
        )
        for forecast in forecasts
        if forecast and forecast.fit and forecast.fit.years
    )
