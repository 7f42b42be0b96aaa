"""Fitting models to past years. The real forecast is the last of those fits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from runsize.evaluation.history import narrowed
from runsize.facts.kinds.reasons import FIT_FAILED
from runsize.models.base import Fit, Fits, Model, Sampling, Unsuitable
from runsize.schema.method import EDITION
from runsize.schema.posterior import Posterior
from runsize.settings import Settings
from runsize.stock.by_brood import completed_by_brood
from runsize.stock.cycles import cycle_length
from runsize.stock.slips import without_latest_slips
from runsize.stock.stock import Stock


@dataclass
class Hindcaster:
    """Hands each model only what was known before a year, and remembers the answer."""

    stock: Stock
    sampling: Sampling
    sets_slips_aside: bool = False
    _pasts: dict[int, Stock] = field(default_factory=dict)
    _seen: dict[int, Stock] = field(default_factory=dict)
    _fits: dict[Model, dict[int, Fits]] = field(default_factory=dict)

    @classmethod
    def of(cls, stock: Stock, settings: Settings, edition: int = EDITION) -> "Hindcaster":
        """A model that the analyst chose, or a rule of ForecastR's, gets the data as they are."""
        stock = narrowed(stock, settings)
        blends = settings.select == "ensemble" and len(settings.models) != 1
        sampling = Sampling(settings.seed, settings.draws, edition)
        return cls(
            stock if edition > 1 else replace(stock, cycle=1), sampling, blends and edition > 1
        )

    def past(self, year: int) -> Stock:
        """With its cycle settled, from the years before that one."""
        if year not in self._pasts:
            past = completed_by_brood(self.stock.before(year))
            self._pasts[year] = replace(past, cycle=cycle_length(past.to_fit))
        return self._pasts[year]

    def seen(self, year: int) -> Stock:
        """The past as the models get it."""
        if year not in self._seen:
            past = self.past(year).to_fit
            self._seen[year] = without_latest_slips(past) if self.sets_slips_aside else past
        return self._seen[year]

    def fits(self, model: Model, years: Sequence[int]) -> list[Fits]:
        by_year = self._fits.setdefault(model, {})
        if new := [year for year in years if year not in by_year]:
            fitted = model.fit([self.seen(year) for year in new], self.sampling)
            for year, fits in zip(new, fitted, strict=True):
                by_year[year] = {age: _checked(fit) for age, fit in fits.items()}
        return [by_year[year] for year in years]

    def posterior(self, model: Model, year: int) -> Posterior | None:
        by_year = self._fits[model]
        earlier = {other: fits for other, fits in by_year.items() if other < year}
        return model.posterior(self.seen(year), by_year[year], self.sampling, earlier)


def _checked(fit: Fit | Unsuitable) -> Fit | Unsuitable:
    if isinstance(fit, Fit) and not math.isfinite(fit.point):
        return Unsuitable(FIT_FAILED())
    return fit
