"""What a Bayesian model learned."""

from bisect import bisect_left

from pydantic import Field

from runsize.facts.worded import Worded
from runsize.record import Numbers, Record
from runsize.schema.fit import Band, Candidate, Curve

PERCENTILES = range(1, 100)
MOST_R_HAT = 1.01
ROUGH_R_HAT = 1.05
LEAST_EFFECTIVE_SIZE = 400
MOST_DIVERGENT = 0.005
"""The share of a sampler's draws that may diverge."""


class Parameter(Worded):
    name: str
    covariate: str | None = None
    """The covariate whose effect it is, if it is one."""
    median: float
    lower: float
    upper: float
    """`lower` and `upper` bound the central 95%."""
    density: Curve
    prior: Curve | None = None
    """Its density. Absent where the prior is flat without end."""
    r_hat: float | None = None
    effective_size: float | None = None
    traces: tuple[Numbers, ...] = ()
    """Each chain, thinned. Exact draws have no chains, R-hat or effective size."""


class Convergence(Record):
    """A sampler's record. R-hat and effective size are the worst of all that it sampled."""

    chains: int
    draws: int
    """In all the chains together."""
    divergences: int
    r_hat: float
    effective_size: float
    unconverged_years: tuple[int, ...] = ()
    """Hindcasts whose own fit did not converge."""

    @property
    def reached(self) -> bool:
        return (
            self.r_hat <= MOST_R_HAT
            and self.effective_size >= LEAST_EFFECTIVE_SIZE
            and self.divergences <= MOST_DIVERGENT * self.draws
        )

    @property
    def roughly_reached(self) -> bool:
        """Well enough for a median, which is all that a side trial gives."""
        return self.r_hat <= ROUGH_R_HAT


class Outlook(Worded):
    """The posterior predictive distribution of a number of fish."""

    label: str
    percentiles: Numbers = Field(min_length=len(PERCENTILES), max_length=len(PERCENTILES))
    """The 1st to the 99th."""
    year: int
    """The last return year that it covers."""
    runs: int
    """How many of this stock's yearly runs it adds up: 0 for a harvest, or for other stocks."""

    def percentile(self, rank: int) -> float:
        return self.percentiles[rank - 1]

    def chance_below(self, fish: float) -> float:
        """Beyond the saved percentiles it is 0 or 1, which is right to within 1%."""
        under = bisect_left(self.percentiles, fish)
        if under in (0, len(self.percentiles)):
            return float(under > 0)
        low, high = self.percentiles[under - 1 : under + 1]
        return (under + (fish - low) / (high - low)) / 100


class PastOutlooks(Worded):
    """The distributions that past years were given, against the runs that came."""

    label: str
    years: tuple[int, ...]
    """The last return year that each one covers."""
    actual: Numbers
    median: Numbers
    lower: Numbers
    upper: Numbers
    """`lower` and `upper` bound the central 80%."""
    quantile: Numbers
    """Where the run fell in its own distribution, from 0 to 1."""
    rmse: float
    """Over every draw of every year, so it counts a distribution's width as well as its miss."""
    deviance: float | None = None
    """The posterior predictive deviance of the counts by age, summed over the years."""

    @property
    def inside_80(self) -> int:
        cases = zip(self.lower, self.actual, self.upper, strict=True)
        return sum(lower <= run <= upper for lower, run, upper in cases)


class SingleFit(Record):
    """A Ricker curve by maximum likelihood, with one covariate or none."""

    covariate: str | None
    mse: float
    run: float


class RickerFindings(Record):
    spawner_name: str
    covariates: tuple[str, ...]
    broods: Curve
    """Recruits (y) against spawners (x)."""
    curve: Band
    """The median recruits, with the covariates at their means."""
    single_fits: tuple[SingleFit, ...]
    harvest_rate: float | None


class SurvivalFindings(Record):
    smolt_name: str
    covariates: tuple[str, ...]
    survival_ar: bool
    ages_ar: bool
    cohort_year: str
    """What dates a cohort: `ocean entry`, `brood` or `return`."""
    observed: Curve
    """Smolt-to-adult survival of the complete cohorts, by that year."""
    expected: Band
    """Its mean in each cohort, given the covariates and the cohort before."""
    screening: tuple[Candidate, ...]
    """The best ten beta regressions at most."""
    screened: int
    dic: float
    unknown_smolt_ages: tuple[str, ...]
    """Ages whose forecast for the second year rests on a smolt count that is not yet known."""


class CovariatePair(Record):
    freshwater: str | None
    marine: str | None
    mape: float
    run: float
    """The median forecast with this pair."""
    converged: bool


class PriorTrial(Worded):
    """The posterior medians under one choice of priors."""

    label: str
    fecundity: float
    freshwater_survival: float
    marine_survival: float
    run: float
    converged: bool


class LifeCycleFindings(Record):
    stocks: tuple[str, ...]
    freshwater: str | None
    marine: str | None
    marine_survival: Band
    """By year of ocean entry."""
    pairs: tuple[CovariatePair, ...]
    """Lowest MAPE first."""
    compared_years: tuple[int, ...]
    priors: tuple[PriorTrial, ...]
    """The priors in use come first."""


class Posterior(Record):
    parameters: tuple[Parameter, ...]
    outlooks: tuple[Outlook, ...]
    """This stock's run in the forecast year comes first."""
    past: tuple[PastOutlooks, ...]
    """In the order of the first few `outlooks`."""
    convergence: Convergence | None = None
    """Absent where the draws are exact."""
    ricker: RickerFindings | None = None
    survival: SurvivalFindings | None = None
    life_cycle: LifeCycleFindings | None = None

    @property
    def converged(self) -> bool:
        return self.convergence is None or self.convergence.reached
