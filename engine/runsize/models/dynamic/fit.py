"""What the dynamic and the tracking regressions report of a fit."""

from abc import abstractmethod
from dataclasses import replace
from functools import partial

import numpy as np

from runsize.arrays import Floats, Integers
from runsize.facts.fact import Fact, Kind, Words
from runsize.facts.kinds.forms import LOG_OF, SO_MANY_COVARIATES
from runsize.facts.worded import worded
from runsize.models.base import Fit, Push
from runsize.models.dynamic.drift import DriftingRegression
from runsize.models.dynamic.terms import SLIGHT_SLOPE, Term
from runsize.models.extrapolation import extrapolation_notes
from runsize.models.residuals import fit_detail
from runsize.schema.fit import Band, Coefficient, FitDetail
from runsize.schema.forecast import Statistic
from runsize.stock.notes import Note


class DriftingFit(Fit):
    years: Integers
    """The fitted years, and then the forecast year."""
    counts: Floats
    rows: Integers
    terms: list[Term]

    @property
    @abstractmethod
    def regression(self) -> DriftingRegression: ...

    @abstractmethod
    def fitted_fish(self, scaled: Floats) -> Floats:
        """For each of the fitted years."""

    @abstractmethod
    def point_moved(self, change: float) -> float:
        """The forecast, had the regression's been so much higher."""

    @abstractmethod
    def statistics(self) -> dict[str, float]: ...

    @property
    def statistic(self) -> Statistic:
        return "median"

    def design(self) -> tuple[Floats, Floats, Floats]:
        """A column for each term, then the means and the spreads of their priors."""
        columns = np.array([term.centred(self.rows) for term in self.terms])
        return (
            columns.reshape(-1, len(self.years)).T,
            np.array([term.mean for term in self.terms]),
            np.array([term.spread for term in self.terms]),
        )

    def form(self, alone: Kind, with_terms: Kind) -> Fact:
        names = [term.name for term in self.terms if term.logged]
        if covariates := [term.name for term in self.terms if not term.logged]:
            names += covariates if len(covariates) < 2 else [SO_MANY_COVARIATES(n=len(covariates))]
        return with_terms(terms=names) if names else alone()

    def detail(self) -> FitDetail:
        fit, years = self.regression, self.years[:-1]
        fitted = np.append(np.nan, fit.one_step[1:-1])
        level, deviation = fit.levels()
        return fit_detail(
            years,
            self.counts,
            np.maximum(self.fitted_fish(fitted), 0),
            fit.response - fitted,
            "log",
            self.statistics(),
            coefficients=tuple(
                Coefficient(**worded(name=_term_name(term)), estimate=slope, standard_error=error)
                for term, slope, error in zip(self.terms, *fit.slopes(), strict=True)
            ),
            intercept=Band(
                x=years.tolist(),
                y=level.tolist(),
                lower=(level - 1.96 * deviation).tolist(),
                upper=(level + 1.96 * deviation).tolist(),
            ),
        )

    def drivers(self, years: Integers) -> list[Push]:
        def point_at(term: Term, slope: float, value: float) -> float:
            usual = replace(term, raw=np.append(term.raw[:-1], value))
            if term.floor is not None:
                usual = replace(
                    usual,
                    floor=np.append(term.floor[:-1], _median_in(term.floor, years, self.years[-1])),
                )
            return self.point_moved(
                slope * (usual.centred(self.rows) - term.centred(self.rows))[-1]
            )

        def push(term: Term, slope: float) -> Push:
            usual = np.isin(np.arange(1 - len(term.raw), 0) + self.years[-1], years)
            return Push.of(term.name, term.raw, usual, self.point, partial(point_at, term, slope))

        return list(map(push, self.terms, self.regression.slopes()[0])) if self.terms else []

    def notes(self) -> list[Note]:
        notes = []
        for term in (term for term in self.terms if term.mean > SLIGHT_SLOPE):
            values = np.append(term.raw[self.rows], term.raw[-1])
            notes += extrapolation_notes(term.name, values[np.isfinite(values)])
        return notes


def _median_in(series: Floats, years: Integers, last_year: int) -> float:
    values = series[years - last_year - 1]
    return float(np.nanmedian(values if np.isfinite(values).any() else series))


def _term_name(term: Term) -> Words:
    return LOG_OF(term=term.name) if term.logged else term.name
