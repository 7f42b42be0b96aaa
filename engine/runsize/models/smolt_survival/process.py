"""How survival and ages vary from cohort to cohort (Buhle et al., equations 3 to 5).

The sampler and the forecast both use these equations, so they take JAX's arrays or NumPy's.
"""

from typing import Any, NamedTuple

from runsize.models.sampling.summaries import Normal

INTERCEPT, SURVIVAL_PRECISION, SURVIVAL_AR, AGE_PRECISION, AGE_AR, AGE_LOGITS = range(6)
"""Places in the vector of parameters. The ages' logits are followed by the covariates' slopes."""

INTERCEPT_PRIOR = Normal(-4, 3)
SURVIVAL_PRECISION_PRIOR = Normal(5, 3)
AGE_PRECISION_PRIOR = Normal(3, 2)
AGE_LOGIT_PRIOR = Normal(0, 3)
SLOPE_PRIOR = Normal(0, 1)
HALF_FISH = 0.5


class Switches(NamedTuple):
    """1 where a term is in the model and 0 where it is not."""

    survival_ar: Any
    ages_ar: Any
    ages: Any
    """0 for the age to which the others' log ratios refer."""


class Process(NamedTuple):
    """One draw, or a draw in each row."""

    intercept: Any
    slopes: Any
    survival_precision: Any
    survival_ar: Any
    age_logits: Any
    age_precision: Any
    age_ar: Any


def process_at(parameters: Any, switches: Switches) -> Process:
    xp = parameters.__array_namespace__()
    first_slope = AGE_LOGITS + len(switches.ages)
    return Process(
        intercept=parameters[..., INTERCEPT],
        slopes=parameters[..., first_slope:],
        survival_precision=xp.exp(parameters[..., SURVIVAL_PRECISION]),
        survival_ar=xp.tanh(parameters[..., SURVIVAL_AR]) * switches.survival_ar,
        age_logits=parameters[..., AGE_LOGITS:first_slope] * switches.ages,
        age_precision=xp.exp(parameters[..., AGE_PRECISION]),
        age_ar=xp.tanh(parameters[..., AGE_AR]) * switches.ages_ar,
    )


def residuals(counts: Any, deaths: Any, regression: Any, age_logits: Any) -> tuple[Any, Any]:
    """How far a cohort's logit survival and its ages' log shares lay from their means.

    They are read from the cohort's counts, which all but fix its survival and shares. That is
    what lets those be integrated out. Half a fish keeps a zero finite, and a cohort of no fish
    says nothing.
    """
    xp = counts.__array_namespace__()
    returns = xp.sum(counts, axis=-1)
    odds = (returns + HALF_FISH) / (deaths + HALF_FISH * xp.exp(-regression))
    weight = (returns / (returns + 1))[..., None]
    return xp.log(odds) - regression, weight * (xp.log(counts + HALF_FISH) - age_logits)
