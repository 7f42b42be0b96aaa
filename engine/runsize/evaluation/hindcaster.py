"""Fitting models to past years. The real forecast is the last of those fits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from runsize.evaluation.history import narrowed
from runsize.facts.kinds.reasons import FIT_FAILED
from runsize.models.base import Fit, Fits, Model, Sampling, Unsuitable
from runsize.schema.posterior import Posterior
from runsize.settings import Settings
from runsize.stock.by_brood import completed_by_brood
from runsize.stock.stock import Stock


@dataclass
class Hindcaster:
    """Hands each model only what was known before a year, and remembers the answer."""

    stock: Stock
    sampling: Sampling
    _pasts: dict[int, Stock] = field(default_factory=dict)
    _fits: dict[Model, dict[int, Fits]] = field(default_factory=dict)

    @classmethod
    def of(cls, stock: Stock, settings: Settings) -> "Hindcaster":
        return cls(narrowed(stock, settings), Sampling(settings.seed, settings.draws))

    def past(self, year: int) -> Stock:
        if year not in self._pasts:
            self._pasts[year] = completed_by_brood(self.stock.before(year))
        return self._pasts[year]

    def fits(self, model: Model, years: Sequence[int]) -> list[Fits]:
        by_year = self._fits.setdefault(model, {})
        if new := [year for year in years if year not in by_year]:
            fitted = model.fit([self.past(year) for year in new], self.sampling)
            for year, fits in zip(new, fitted, strict=True):
                by_year[year] = {age: _checked(fit) for age, fit in fits.items()}
        return [by_year[year] for year in years]

    def posterior(self, model: Model, year: int) -> Posterior | None:
        by_year = self._fits[model]
        earlier = {other: fits for other, fits in by_year.items() if other < year}
        return model.posterior(self.past(year), by_year[year], self.sampling, earlier)


def _checked(fit: Fit | Unsuitable) -> Fit | Unsuitable:
    if isinstance(fit, Fit) and not math.isfinite(fit.point):
        return Unsuitable(FIT_FAILED())
    return fit
