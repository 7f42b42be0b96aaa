"""Automatic ARIMA."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from runsize.arrays import Floats
from runsize.facts.fact import Fact, Words
from runsize.facts.kinds.forms import MEAN_TERM, WITH_ZERO_MEAN
from runsize.facts.kinds.titles import ARIMA_SUMMARY, ARIMA_TITLE
from runsize.models.time_series import Explanation, KernelFits, Term, TimeSeriesModel

if TYPE_CHECKING:
    from runsize.kernels.arima import Form


class Arima(TimeSeriesModel):
    """φ(B)(1 - B)^d (y - μ) = θ(B)e, with d from KPSS tests, and p and q by AICc. No drift.

    Needs ten years of counts. Source: Hyndman and Khandakar 2008, as used by Vélez-Espino et al.
    2019.
    """

    name: ClassVar[str] = "arima"
    summary: ClassVar[Fact] = ARIMA_SUMMARY()
    abbreviation: ClassVar[Fact] = ARIMA_TITLE()

    def run_kernel(self, rows: Floats, form: "Form | Sequence[Form] | None") -> KernelFits:
        from runsize.kernels import arima

        return arima.fit(rows, form, true_zero=not self.boxcox)

    def named(self, form: "Form") -> Words:
        orders = f"ARIMA({form.p},{form.d},{form.q})"
        return orders if form.mean or form.d else WITH_ZERO_MEAN(form=orders)

    def explain(self, series: Floats, form: "Form") -> Explanation:
        from runsize.kernels import arima

        fits = arima.fit(series[np.newaxis], form)
        estimates = fits.coefficients[0]
        ahead = arima.one_step(series, form, estimates)
        errors = arima.standard_errors(series, form, estimates)
        return Explanation(
            fitted=ahead.forecast,
            residuals=(series - ahead.forecast) / np.sqrt(ahead.variance_ratio),
            terms=tuple(
                Term(MEAN_TERM(), estimates[column], "level", error)
                if column == arima.MEAN
                else Term(name, estimates[column], "ratio", error)
                for (name, column), error in zip(form.terms.items(), errors, strict=True)
            ),
            arma_parameters=form.p + form.q,
            differences=form.d,
        )
