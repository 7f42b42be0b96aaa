"""Automatic exponential smoothing."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar, Literal

import numpy as np

from runsize.arrays import Floats
from runsize.facts.fact import Fact
from runsize.facts.kinds.forms import (
    INITIAL_LEVEL,
    INITIAL_TREND,
    LEVEL_SMOOTHING,
    TREND_DAMPING,
    TREND_SMOOTHING,
)
from runsize.facts.kinds.titles import ETS_SUMMARY, ETS_TITLE
from runsize.models.time_series import Explanation, KernelFits, Term, TimeSeriesModel

if TYPE_CHECKING:
    from runsize.kernels.ets import Form


class Ets(TimeSeriesModel):
    """y = level + φ·trend + e, where each error moves the level by α and the trend by β.

    AICc chooses among no, plain and damped trend, with additive or relative errors. Needs ten
    years of counts. Source: Hyndman et al. 2008, as used by Vélez-Espino et al. 2019.
    """

    name: ClassVar[str] = "ets"
    summary: ClassVar[Fact] = ETS_SUMMARY()
    abbreviation: ClassVar[Fact] = ETS_TITLE()

    def run_kernel(self, rows: Floats, form: "Form | Sequence[Form] | None") -> KernelFits:
        from runsize.kernels import ets

        return ets.fit(rows, form, true_zero=not self.boxcox)

    def explain(self, series: Floats, form: "Form") -> Explanation:
        from runsize.kernels import ets

        fits = ets.fit(series[np.newaxis], form)
        fitted = fits.fitted[0]
        kinds: dict[int, Literal["level", "change"]] = {ets.LEVEL: "level", ets.TREND: "change"}
        names = {
            ets.ALPHA: LEVEL_SMOOTHING,
            ets.LEVEL: INITIAL_LEVEL,
            ets.BETA: TREND_SMOOTHING,
            ets.TREND: INITIAL_TREND,
            ets.PHI: TREND_DAMPING,
        }
        return Explanation(
            fitted=fitted,
            residuals=(series - fitted) / (fitted if form.multiplicative else 1.0),
            terms=tuple(
                Term(names[column](), fits.coefficients[0, column], kinds.get(column, "ratio"))
                for column in form.terms.values()
            ),
            arma_parameters=sum(column not in kinds for column in form.terms.values()),
            relative=form.multiplicative,
        )
