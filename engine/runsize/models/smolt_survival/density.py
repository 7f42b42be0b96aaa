"""The posterior density (Buhle et al., equations 1 and 2), with the conjugate layers summed out.

A counted cohort's survival and shares integrate to a beta-binomial times a
Dirichlet-multinomial, so it has no latent values. An open cohort has three: the part of its
smolts that came back at the ages seen, the part of the rest that comes back at the other ages,
and its smolts if they were not counted.
"""

from typing import Any, NamedTuple

import jax.numpy as jnp
import numpy as np
from jax.nn import log_sigmoid, sigmoid, softmax, softplus
from scipy import special

from runsize.arrays import Floats
from runsize.models.sampling.gamma import log_gamma
from runsize.models.sampling.nuts import Chains, Position, log_prior, sample
from runsize.models.sampling.preparation import padded, room_for
from runsize.models.smolt_survival import process
from runsize.models.smolt_survival.fates import Fates
from runsize.models.smolt_survival.process import HALF_FISH, Process, Switches

LEAST_COHORTS, LEAST_OPEN, LEAST_COVARIATES = 32, 8, 4


class Open(NamedTuple):
    """A place for each open cohort. A spare place has neither kind of age."""

    at: Any
    """A row for each place, with a 1 at its cohort."""
    has_seen: Any
    has_unseen: Any
    unreturned: Any
    smolt_spread: Any
    guess: Any
    """The logit of the chance of returning at an unseen age, roughly."""


class Data(NamedTuple):
    counts: Any
    seen: Any
    counted: Any
    deaths: Any
    """Zero for a cohort that is not counted."""
    covariates: Any
    last: Any
    open: Open
    switches: Switches


class Draw(NamedTuple):
    mean_survival: Any
    mean_shares: Any
    unreturned: Any
    chance: Any
    """That one of an open cohort's unreturned smolts comes back."""
    last_residuals: tuple[Any, Any]
    log_likelihood: Any
    """Of the counted cohorts, less a constant."""


def sample_posterior(
    fates: Fates, covariates: Floats, switches: Switches, rng: np.random.Generator
) -> Chains[Draw]:
    data = padded_data(fates, covariates, switches)
    shares = fates.counts[fates.counted].sum(axis=0) + 1
    slopes = padded(np.ones(covariates.shape[1]), data.covariates.shape[1])
    survival = float(np.mean(fates.survival))
    start = [special.logit(survival), -np.log(survival) + 1, 0, 3, 0]
    logits = np.log(shares / shares[switches.ages == 0])
    used = [1, 1, switches.survival_ar, len(shares) > 1, switches.ages_ar, *switches.ages, *slopes]
    latents = np.concatenate([data.open.has_seen, data.open.has_unseen, data.open.smolt_spread > 0])
    return sample(
        log_density,
        data,
        Position(np.concatenate([start, logits, 0 * slopes]), np.zeros(len(latents))),
        Position(np.array(used, dtype=bool), latents),
        rng,
    )


def padded_data(fates: Fates, covariates: Floats, switches: Switches) -> Data:
    rows, seen = fates.rows, fates.seen[fates.open]
    size, places = room_for(len(rows), LEAST_COHORTS), room_for(len(seen), LEAST_OPEN)
    counted = np.isin(rows, fates.counted)
    smolts = np.reshape([fates.unreturned(row) for row in fates.open], (-1, 2))
    to_come = np.maximum(~seen @ fates.cohorts.shares, 1e-3) * np.median(fates.survival)
    each_open = Open(
        at=padded((fates.open[:, None] == rows).astype(float), len(seen), size),
        has_seen=seen.any(axis=1),
        has_unseen=~seen.all(axis=1),
        unreturned=smolts[:, 0],
        smolt_spread=smolts[:, 1],
        guess=special.logit(to_come),
    )
    return Data(
        counts=padded(fates.counts[rows], size),
        seen=padded(fates.seen[rows].astype(float), size),
        counted=padded(counted.astype(float), size),
        deaths=padded(np.where(counted, (fates.smolts - fates.returns)[rows], 0), size),
        covariates=padded(
            np.nan_to_num(covariates[rows]), size, room_for(covariates.shape[1], LEAST_COVARIATES)
        ),
        last=len(rows) - 1,
        open=Open(*(padded(part, places) for part in each_open)),
        switches=switches,
    )


class _Fate(NamedTuple):
    """The logs of an open cohort's chances, and of the Jacobian that leads to them."""

    seen: Any
    not_seen: Any
    unseen: Any
    death: Any
    unreturned: Any
    jacobian: Any


def log_density(position: Position, data: Data) -> tuple[Any, Draw]:
    p = process.process_at(position.parameters, data.switches)
    latents, at = position.latents.reshape(3, -1), data.open.at
    returns = data.counts.sum(axis=1)
    fate = _fate(latents, at @ returns, data.open)
    chance = jnp.where(data.open.has_unseen, jnp.exp(fate.unseen - fate.not_seen), 0)
    mean, shares, last_residuals = _means(p, data, fate.unreturned, chance)

    a, b = p.survival_precision * sigmoid(mean), p.survival_precision * sigmoid(-mean)
    alpha = p.age_precision * shares
    seen_alpha = jnp.where(data.seen.any(axis=1), (alpha * data.seen).sum(axis=1), 1)
    survivors = returns * data.counted
    # The beta-binomial and Dirichlet-multinomial are products of terms Γ(shape + fish) / Γ(shape),
    # with the last two as divisors. One call for them all is much quicker than one for each.
    shapes = jnp.column_stack([alpha, a, b, seen_alpha, a + b])
    fish = jnp.column_stack([data.counts, survivors, data.deaths, returns, survivors + data.deaths])
    rising = log_gamma(jnp.stack([shapes + fish, shapes]))
    likelihood = (rising[0] - rising[1]) @ np.repeat([1.0, -1.0], [alpha.shape[1] + 2, 2])

    unseen_alpha = (alpha * (1 - data.seen)).sum(axis=1)
    open_shapes = at @ jnp.column_stack([a, b, seen_alpha, unseen_alpha])
    total = likelihood.sum() + _open(fate, at @ returns, open_shapes.T, data.open)
    total += _priors(position.parameters, data) - _standard(latents, data.open)
    counted = likelihood @ data.counted
    return total, Draw(sigmoid(mean), shares, fate.unreturned, chance, last_residuals, counted)


def _fate(latents: Any, returns: Any, each: Open) -> _Fate:
    """The first latent is in standard errors about the counts, which pin it down."""
    unreturned = each.unreturned * jnp.exp(each.smolt_spread * latents[2])
    u, u_slope = _stretched(latents[0] / jnp.sqrt(returns + 1))
    u += jnp.log((returns + HALF_FISH) / (unreturned + HALF_FISH))
    v, v_slope = _stretched(latents[1])
    v += each.guess
    seen, not_seen = log_sigmoid(u), each.has_seen * log_sigmoid(-u)
    unseen, death = not_seen + log_sigmoid(v), not_seen + each.has_unseen * log_sigmoid(-v)
    jacobian = each.has_seen * (seen + not_seen + u_slope)
    jacobian += each.has_unseen * (unseen + death - not_seen + v_slope)
    return _Fate(seen, not_seen, unseen, death, unreturned, jacobian)


def _stretched(z: Any) -> tuple[Any, Any]:
    """Reaches far down the long lower tail of a rare age's logit. Also gives the log slope."""
    depth = softplus(-z - 1)
    return z - depth**2 / 3, jnp.log1p(2 / 3 * depth * sigmoid(-z - 1))


def _means(p: Process, data: Data, unreturned: Any, chance: Any) -> tuple[Any, Any, Any]:
    """Each cohort's mean logit survival and mean shares, and the last cohort's residuals.

    An open cohort's residuals take its unseen fish to divide by the long-run shares.
    """
    regression = p.intercept + data.covariates @ p.slopes
    weights = softmax(p.age_logits) * (1 - data.seen)
    weights /= weights.sum(axis=1, keepdims=True) + data.seen.all(axis=1, keepdims=True)
    counts = data.counts + ((unreturned * chance) @ data.open.at)[:, None] * weights
    deaths = data.deaths + (unreturned * (1 - chance)) @ data.open.at
    survival, ages = process.residuals(counts, deaths, regression, p.age_logits)
    mean = regression + p.survival_ar * jnp.pad(survival[:-1], (1, 0))
    shares = softmax(p.age_logits + p.age_ar * jnp.pad(ages[:-1], ((1, 0), (0, 0))))
    return mean, shares, (survival[data.last], ages[data.last])


def _open(fate: _Fate, returns: Any, shapes: Any, each: Open) -> Any:
    """Survival is beta, so is the seen ages' part of it, and their count is binomial."""
    a, b, seen_alpha, unseen_alpha = jnp.where(shapes > 0, shapes, 1)
    both = each.has_seen & each.has_unseen
    one_kind = jnp.where(each.has_seen, fate.seen, fate.unseen)
    survival = jnp.where(both, jnp.logaddexp(fate.seen, fate.unseen), one_kind)
    shapes = [a, b, a + b, seen_alpha, unseen_alpha, seen_alpha + unseen_alpha]
    gammas = log_gamma(jnp.stack([*shapes, fate.unreturned + 1 + returns, fate.unreturned + 1]))
    density = (a - 1) * survival + (b - 1) * fate.death + gammas[2] - gammas[0] - gammas[1]
    split = (seen_alpha - 1) * (fate.seen - survival)
    split += (unseen_alpha - 1) * (fate.unseen - survival)
    split += gammas[5] - gammas[3] - gammas[4]
    count = returns * fate.seen + fate.unreturned * fate.not_seen + gammas[6] - gammas[7]
    density += both * (split - survival) + count + fate.jacobian
    return jnp.where(each.has_seen | each.has_unseen, density, 0).sum()


def _standard(latents: Any, each: Open) -> Any:
    """The smolts' latent is standard normal, and so is any that is only padding."""
    padding = ~each.has_seen * latents[0] ** 2 + ~each.has_unseen * latents[1] ** 2
    return (padding + latents[2] ** 2).sum() / 2


def _priors(parameters: Any, data: Data) -> Any:
    first_slope = process.AGE_LOGITS + len(data.switches.ages)
    correlations = parameters[jnp.array([process.SURVIVAL_AR, process.AGE_AR])]
    uniform = log_sigmoid(2 * correlations) + log_sigmoid(-2 * correlations)  # on their tanh
    return (
        log_prior(process.INTERCEPT_PRIOR, parameters[process.INTERCEPT])
        + log_prior(process.SURVIVAL_PRECISION_PRIOR, parameters[process.SURVIVAL_PRECISION])
        + log_prior(process.AGE_PRECISION_PRIOR, parameters[process.AGE_PRECISION])
        + log_prior(process.AGE_LOGIT_PRIOR, parameters[process.AGE_LOGITS : first_slope])
        + log_prior(process.SLOPE_PRIOR, parameters[first_slope:])
        + uniform.sum()
    )
