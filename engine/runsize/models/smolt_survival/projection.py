"""The fish still to come: the posterior predictive of the next two years' returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from runsize.arrays import Floats
from runsize.models.smolt_survival.fates import Fates
from runsize.models.smolt_survival.process import Process, residuals

if TYPE_CHECKING:
    from runsize.models.smolt_survival.density import Draw

YEARS_AHEAD = 2
MOST_SMOLTS = 1e15
LEAST_CHANCE = 1e-12


@dataclass(frozen=True, eq=False)
class Projection:
    """Its arrays run by year ahead, draw and age."""

    runs: Floats
    smolts: Floats
    chances: Floats
    """Each run is a binomial draw of so many unreturned smolts, with this chance."""

    def deviance(self, ahead: int, counts: Floats) -> float:
        """Minus twice the log likelihood of a year's known counts, averaged over the draws."""
        known = np.isfinite(counts)
        fish = counts[known]
        smolts = np.maximum(self.smolts[ahead][:, known], fish)
        chances = np.clip(self.chances[ahead][:, known], LEAST_CHANCE, 1 - LEAST_CHANCE)
        ways = -np.log1p(smolts) - special.betaln(smolts - fish + 1, fish + 1)
        likelihood = ways + fish * np.log(chances) + (smolts - fish) * np.log1p(-chances)
        return float(-2 * likelihood.sum(axis=1).mean())


@dataclass(frozen=True, eq=False)
class Projector:
    fates: Fates
    covariates: Floats
    process: Process
    draw: "Draw"
    rng: np.random.Generator

    def project(self) -> Projection:
        """Cohort by cohort, since each one's residuals bear on the next."""
        fates, p, due = self.fates, self.process, self.fates.cohorts.due
        runs, smolts, chances = np.empty((3, YEARS_AHEAD, *p.age_logits.shape))
        before = self.draw.last_residuals
        for row in range(min(due.min(), fates.rows[-1] + 1), due.max() + YEARS_AHEAD):
            regression = self._regression(row)
            if row in fates.open:
                earlier, (left, chance) = fates.counts[row], self._open(row)
            else:
                earlier, (left, chance) = 0, self._new(row, regression, before)
            left = np.minimum(left, MOST_SMOLTS).round()
            fate = self.rng.multinomial(left.astype(np.int64), np.pad(chance, ((0, 0), (0, 1))))
            before = residuals(earlier + fate[:, :-1] * 1.0, fate[:, -1], regression, p.age_logits)
            for ahead in range(YEARS_AHEAD):
                for age in np.flatnonzero(due + ahead == row):
                    runs[ahead, :, age], smolts[ahead, :, age] = fate[:, age], left
                    chances[ahead, :, age] = chance[:, age]
        return Projection(runs, smolts, chances)

    def _regression(self, row: int) -> Floats:
        """A covariate that is not yet known takes the value of a random past cohort."""
        p, table = self.process, self.covariates
        values = np.nan_to_num(table[self.rng.choice(self.fates.counted, len(p.intercept))])
        if row < len(table):
            unknown = 0 if row in self.fates.open else values  # as the sampler took it
            values = np.where(np.isfinite(table[row]), table[row], unknown)
        return p.intercept + (values * p.slopes[:, : table.shape[1]]).sum(axis=1)

    def _open(self, row: int) -> tuple[Floats, Floats]:
        place = int(np.searchsorted(self.fates.open, row))
        mean = self.draw.mean_shares[:, row - self.fates.rows[0]]
        shares = np.zeros_like(mean)
        unseen = ~self.fates.seen[row]
        shares[:, unseen] = self._shares(mean[:, unseen])
        return self.draw.unreturned[:, place], self.draw.chance[:, [place]] * shares

    def _new(
        self, row: int, regression: Floats, before: tuple[Floats, Floats]
    ) -> tuple[Floats, Floats]:
        p = self.process
        mean = regression + p.survival_ar * before[0]
        survival = self.rng.beta(*(p.survival_precision * special.expit([mean, -mean])))
        logits = p.age_logits + p.age_ar[:, None] * before[1]
        median, spread = self.fates.unreturned(row)
        smolts = median * self.rng.lognormal(0, spread, len(mean))
        return smolts, survival[:, None] * self._shares(special.softmax(logits, axis=1))

    def _shares(self, mean: Floats) -> Floats:
        """Dirichlet draws, made in logs because a rare age's gamma draw can underflow."""
        alpha = self.process.age_precision[:, None] * mean
        logs = np.log(self.rng.gamma(alpha + 1)) - self.rng.exponential(1 / alpha)
        return special.softmax(logs, axis=1)
